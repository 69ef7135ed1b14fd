//! From looks to materials.

use std::sync::LazyLock;

use crate::{Finish, Look};

/// Linear red, green and blue, and opacity, as a vertex holds them.
pub type VertexColor = [u16; 4];

/// What one material stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Material {
    Plain(Look),
    /// The vertices hold the colour. They cannot hold a glow, so that is rounded to one of a few.
    VertexColored {
        is_translucent: bool,
        glow: [u8; 3],
        finish: Finish,
    },
}

static LINEAR: LazyLock<[f32; 256]> = LazyLock::new(|| {
    let decode =
        |encoded: f64| if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) };
    std::array::from_fn(|channel| decode(channel as f64 / 255.0) as f32)
});

pub fn linear(rgb: [u8; 3]) -> [f32; 3] {
    rgb.map(|channel| LINEAR[usize::from(channel)])
}

pub fn srgb(linear: u16) -> f32 {
    let linear = f32::from(linear) / 65535.0;
    if linear <= 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
}

pub fn share(amount: u16) -> f32 {
    f32::from(amount) / f32::from(Look::FULL)
}

pub fn vertex_color(look: Look) -> VertexColor {
    Material::Plain(look).color().map(|channel| (channel * 65535.0 + 0.5) as u16)
}

/// Glow, metal, roughness and a zero, as a vertex holds them.
pub fn vertex_finish(look: Look) -> [u16; 4] {
    let [metal, roughness] = look.finish().shares();
    [share(look.glow()), metal, roughness, 0.0].map(|part| (part * 65535.0 + 0.5) as u16)
}

pub fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

impl Material {
    pub fn vertex_colored(look: Look) -> Material {
        const STEP: f32 = 51.0;
        let brightness = share(look.glow()).sqrt();
        let glow = look.rgb.map(|channel| (f32::from(channel) * brightness / STEP + 0.5) as u8 * STEP as u8);
        Material::VertexColored { is_translucent: !look.is_opaque(), glow, finish: look.finish() }
    }

    /// Linear, with opacity.
    pub fn color(self) -> [f32; 4] {
        let Material::Plain(look) = self else { return [1.0; 4] };
        let [red, green, blue] = linear(look.rgb);
        [red, green, blue, share(look.opacity())]
    }

    pub fn emission(self) -> [f32; 3] {
        match self {
            Material::Plain(look) => linear(look.rgb).map(|channel| channel * share(look.glow())),
            Material::VertexColored { glow, .. } => linear(glow),
        }
    }

    pub fn finish(self) -> Finish {
        match self {
            Material::Plain(look) => look.finish(),
            Material::VertexColored { finish, .. } => finish,
        }
    }

    pub fn is_translucent(self) -> bool {
        match self {
            Material::Plain(look) => !look.is_opaque(),
            Material::VertexColored { is_translucent, .. } => is_translucent,
        }
    }

    /// Different for each material.
    pub fn name(self) -> String {
        let note = |is_needed: bool, text: String| if is_needed { text } else { String::new() };
        let [metal, roughness] = self.finish().shares();
        let finish = note(self.finish() != Finish::MATT, format!(" metal {metal} roughness {roughness}"));
        match self {
            Material::Plain(look) => {
                let opacity = note(self.is_translucent(), format!(" opacity {}", share(look.opacity())));
                hex(look.rgb) + &opacity + &note(look.glow() > 0, format!(" glow {}", share(look.glow()))) + &finish
            }
            Material::VertexColored { is_translucent, glow, .. } => {
                let glow = note(glow != [0; 3], format!(" glow {}", hex(glow)));
                format!("vertex colours{}{glow}{finish}", note(is_translucent, " translucent".to_owned()))
            }
        }
    }
}

#[test]
fn every_channel_survives_the_trip_through_a_vertex() {
    assert!((linear([128; 3])[0] - 0.2159).abs() < 1e-4);
    for channel in 0..=255 {
        assert_eq!((srgb(vertex_color(Look::opaque([channel; 3]))[0]) * 255.0).round() as u8, channel);
    }
}
