//! PNG and JPEG, as a viewer shows them over white.

use std::io::{Cursor, ErrorKind};

use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::{Asset, Error, Format, MOST_PIXELS};

/// As it is stored.
struct Picture {
    width: usize,
    height: usize,
    /// Red, green and blue.
    pixels: Vec<u8>,
    exif: Option<Vec<u8>>,
}

/// Gives an `Ff3dImage`.
pub fn decode_image(file: &[u8]) -> Result<Asset, Error> {
    let picture = match Format::of(file)? {
        Some(Format::Png) => decode_png(file)?,
        Some(Format::Jpeg) => decode_jpeg(file)?,
        found => return Err(Error::WrongFormat { found, wanted: "a PNG or JPEG picture" }),
    };
    Ok(picture.upright())
}

fn check_size(width: usize, height: usize) -> Result<(), Error> {
    let (width, height) = (width as u64, height as u64);
    if width * height > MOST_PIXELS { Err(Error::TooManyPixels { width, height }) } else { Ok(()) }
}

fn decode_png(file: &[u8]) -> Result<Picture, Error> {
    let explain = |error| match error {
        png::DecodingError::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => Error::CutShort(Format::Png),
        error => Format::Png.damaged(error),
    };
    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(png::Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(explain)?;
    let (width, height) = (header.width as usize, header.height as usize);
    check_size(width, height)?;
    let mut reader = decoder.read_info().map_err(explain)?;
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut samples).map_err(explain)?;
    // The orientation may follow the pixels. Damage there costs nothing else.
    let _ = reader.finish();
    if frame.bit_depth == png::BitDepth::Sixteen {
        let narrow = |&bytes| ((u32::from(u16::from_be_bytes(bytes)) + 128) / 257) as u8;
        samples = samples.as_chunks().0.iter().map(narrow).collect();
    }
    let pixels = over_white(samples, frame.color_type.samples());
    Ok(Picture { width, height, pixels, exif: reader.info().exif_metadata.as_deref().map(<[u8]>::to_vec) })
}

/// From grey or colour, either with alpha last or without.
fn over_white(samples: Vec<u8>, channels: usize) -> Vec<u8> {
    let blend = |value: u8, alpha: u8| 255 - ((u32::from(255 - value) * u32::from(alpha) + 127) / 255) as u8;
    let color = |pixel: &[u8]| match *pixel {
        [grey, alpha] => [blend(grey, alpha); 3],
        [red, green, blue, alpha] => [blend(red, alpha), blend(green, alpha), blend(blue, alpha)],
        _ => [pixel[0]; 3],
    };
    if channels == 3 { samples } else { samples.chunks_exact(channels).map(color).collect::<Vec<_>>().into_flattened() }
}

fn decode_jpeg(file: &[u8]) -> Result<Picture, Error> {
    let explain = |error| match error {
        DecodeErrors::ExhaustedData | DecodeErrors::IoErrors(_) => Error::CutShort(Format::Jpeg),
        error => Format::Jpeg.damaged(error),
    };
    let options = DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX);
    // Cameras leave stray bytes between the headers, but pixels must not be made up.
    let (mut cursor, lenient) = (ZCursor::new(file), options.set_strict_mode(false));
    let mut decoder = JpegDecoder::new_with_options(&mut cursor, lenient);
    decoder.decode_headers().map_err(explain)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    check_size(width, height)?;
    decoder.set_options(options.set_strict_mode(true));
    if !has_end(file) {
        return Err(Error::CutShort(Format::Jpeg));
    }
    let samples = decoder.decode().map_err(explain)?;
    let channels = samples.len().checked_div(width * height).filter(|channels| (1..=4).contains(channels));
    let channels = channels.ok_or_else(|| Format::Jpeg.damaged("it has no pixels"))?;
    Ok(Picture { width, height, pixels: over_white(samples, channels), exif: decoder.exif().cloned() })
}

/// Whether the marker that ends a JPEG is there. A thumbnail's, inside a header, does not count.
fn has_end(mut file: &[u8]) -> bool {
    while let Some(start) = file.iter().position(|&byte| byte == 0xff) {
        let skipped = match file[start + 1..] {
            [0xd9, ..] => return true,
            [0xc0..=0xcf | 0xda..=0xfe, high, low, ..] => 2 + usize::from(u16::from_be_bytes([high, low])),
            _ => 1,
        };
        file = file.get(start + skipped..).unwrap_or_default();
    }
    false
}

impl Picture {
    fn upright(self) -> Asset {
        let orientation = self.exif.and_then(orientation).unwrap_or(1);
        let is_sideways = matches!(orientation, 5..=8);
        let (runs_leftward, runs_upward) = (matches!(orientation, 2 | 3 | 7 | 8), matches!(orientation, 3 | 4 | 6 | 7));
        let (width, height) = if is_sideways { (self.height, self.width) } else { (self.width, self.height) };
        let mut asset = Asset::starting_with([width, height]);
        asset.bytes.reserve_exact(self.pixels.len());
        if !(is_sideways || runs_leftward || runs_upward) {
            asset.bytes.extend_from_slice(&self.pixels);
            return asset;
        }
        let (stored, _) = self.pixels.as_chunks::<3>();
        for row in 0..height {
            for column in 0..width {
                let (x, y) = if is_sideways { (row, column) } else { (column, row) };
                let x = if runs_leftward { self.width - 1 - x } else { x };
                let y = if runs_upward { self.height - 1 - y } else { y };
                asset.bytes.extend_from_slice(&stored[y * self.width + x]);
            }
        }
        asset
    }
}

/// From 1 to 8. Other fields are often damaged.
fn orientation(exif: Vec<u8>) -> Option<u32> {
    let read = exif::Reader::new().continue_on_error(true).read_raw(exif);
    let fields = read.or_else(|error| error.distill_partial_result(drop)).ok()?;
    fields.get_field(exif::Tag::Orientation, exif::In::PRIMARY)?.value.get_uint(0)
}
