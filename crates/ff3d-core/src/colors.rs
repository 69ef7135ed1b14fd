use ff3d_scene::Look;

use crate::fault::Fault;
use crate::ranges::check_share;

pub fn check_color(color: [i64; 3]) -> Result<[u8; 3], Fault> {
    match color.map(u8::try_from) {
        [Ok(red), Ok(green), Ok(blue)] => Ok([red, green, blue]),
        _ => Err(Fault::BadColor(color)),
    }
}

pub fn named_color(name: &str) -> Result<[i64; 3], Fault> {
    Ok(ff3d_colors::parse(name).ok_or_else(|| Fault::BadColorName(name.to_owned()))?.map(i64::from))
}

/// From 0 to 1 to what a look holds.
pub fn opacity_steps(opacity: f64) -> u16 {
    (f64::from(Look::FULL) * opacity).round() as u16
}

pub fn hsv(hue: f64, saturation: f64, value: f64) -> Result<[i64; 3], Fault> {
    if !hue.is_finite() {
        return Err(Fault::BadHue(hue));
    }
    let (saturation, value) = (check_share("the saturation", saturation)?, check_share("the value", value)?);
    let sector = if (0.0..360.0).contains(&hue) { hue } else { hue.rem_euclid(360.0) } / 60.0;
    // A channel is full within one sector of its own hue, and fades to nothing over the next.
    let channel = |own_sector: f64| {
        let apart = (sector - own_sector).abs();
        let fading = (apart.min(6.0 - apart) - 1.0).clamp(0.0, 1.0);
        (255.0 * value * (1.0 - saturation * fading) + 0.5) as i64
    };
    Ok([0.0, 2.0, 4.0].map(channel))
}
