use ff3d_scene::Look;

use crate::abi::Site;
use crate::ending::fail;
use crate::faults::Fault;

pub fn check_color([red, green, blue]: [i64; 3]) -> Result<[u8; 3], Fault> {
    match [red, green, blue].map(u8::try_from) {
        [Ok(red), Ok(green), Ok(blue)] => Ok([red, green, blue]),
        _ => Err(bad_color(red, green, blue)),
    }
}

/// From 0 to 1 to what a look holds.
pub fn opacity_steps(opacity: f64) -> u16 {
    (f64::from(Look::FULL) * opacity).round() as u16
}

fn bad_color(red: i64, green: i64, blue: i64) -> Fault {
    Fault(format!("the colour is ({red}, {green}, {blue}), but each part of a colour runs from 0 to 255"))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_color(red: i64, green: i64, blue: i64, site: Site) -> ! {
    bad_color(red, green, blue).raise(site)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_hsv(
    result: &mut std::mem::MaybeUninit<[i64; 3]>,
    hue: f64,
    saturation: f64,
    value: f64,
    site: Site,
) {
    if !hue.is_finite() {
        fail(site, &format!("the hue is {hue:?}, but it must be a finite number"));
    }
    for (name, share) in [("saturation", saturation), ("value", value)] {
        if !(0.0..=1.0).contains(&share) {
            fail(site, &format!("the {name} is {share:?}, but it runs from 0.0 to 1.0"));
        }
    }
    let sector = if (0.0..360.0).contains(&hue) { hue } else { hue.rem_euclid(360.0) } / 60.0;
    // A channel is full within one sector of its own hue, and fades to nothing over the next.
    let channel = |own_sector: f64| {
        let apart = (sector - own_sector).abs();
        let fading = (apart.min(6.0 - apart) - 1.0).clamp(0.0, 1.0);
        (255.0 * value * (1.0 - saturation * fading) + 0.5) as i64
    };
    result.write([0.0, 2.0, 4.0].map(channel));
}
