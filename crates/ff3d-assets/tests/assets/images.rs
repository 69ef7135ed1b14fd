use ff3d_assets::decode_image;
use jpeg_encoder::{Encoder, SamplingFactor};
use png::BitDepth::{self, *};
use png::ColorType::{self, *};

use crate::{assert_refused, take_count};

type Rows = Vec<Vec<[u8; 3]>>;

pub fn rows(mut bytes: &[u8]) -> Rows {
    let (width, height) = (take_count(&mut bytes), take_count(&mut bytes));
    assert_eq!(bytes.len(), 3 * width * height);
    bytes.as_chunks().0.chunks(width).map(<[_]>::to_vec).collect()
}

fn decoded(file: &[u8]) -> Rows {
    rows(&decode_image(file).unwrap().bytes)
}

pub fn png(size: [u32; 2], color: ColorType, depth: BitDepth, chunks: &[(&[u8; 4], &[u8])], data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, size[0], size[1]);
    encoder.set_color(color);
    encoder.set_depth(depth);
    if color == Indexed {
        encoder.set_palette(&[255, 0, 0, 0, 0, 200][..]);
    }
    let mut writer = encoder.write_header().unwrap();
    for &(&name, content) in chunks {
        writer.write_chunk(png::chunk::ChunkType(name), content).unwrap();
    }
    if !data.is_empty() {
        writer.write_image_data(data).unwrap();
    }
    drop(writer);
    file
}

/// 32 by 16 pixels, of which the left half is `left`.
pub fn jpeg(
    color: jpeg_encoder::ColorType,
    [left, right]: [&[u8]; 2],
    prepare: fn(&mut Encoder<&mut Vec<u8>>),
) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, 100);
    prepare(&mut encoder);
    encoder.encode(&[left.repeat(16), right.repeat(16)].concat().repeat(16), 32, 16, color).unwrap();
    file
}

pub fn red_and_blue(prepare: fn(&mut Encoder<&mut Vec<u8>>)) -> Vec<u8> {
    jpeg(jpeg_encoder::ColorType::Rgb, [&[255, 0, 0], &[0, 0, 255]], prepare)
}

/// Big-endian TIFF with one field.
pub fn exif(orientation: u8) -> Vec<u8> {
    [&b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0"[..], &[orientation], &[0; 6]].concat()
}

#[track_caller]
fn assert_near(found: [u8; 3], wanted: [u8; 3]) {
    assert!(found.iter().zip(wanted).all(|(found, wanted)| found.abs_diff(wanted) <= 4), "{found:?} is not {wanted:?}");
}

#[test]
fn every_kind_of_png_is_shown_over_white() {
    let pair = |color, depth, clear: &[u8], data: &[u8]| {
        let chunks = [(b"tRNS", clear)];
        decoded(&png([2, 1], color, depth, &chunks[..usize::from(!clear.is_empty())], data)).concat()
    };
    assert_eq!(pair(Rgb, Eight, &[], &[1, 2, 3, 4, 5, 6]), [[1, 2, 3], [4, 5, 6]]);
    assert_eq!(pair(Rgba, Eight, &[], &[9, 9, 9, 0, 0, 255, 55, 51]), [[255; 3], [204, 255, 215]]);
    assert_eq!(pair(Grayscale, One, &[], &[0b0100_0000]), [[0; 3], [255; 3]]);
    assert_eq!(pair(Grayscale, Four, &[], &[0x1e]), [[17; 3], [238; 3]]);
    assert_eq!(pair(Grayscale, Sixteen, &[], &[0x80, 0x80, 0, 0xff]), [[128; 3], [1; 3]]);
    assert_eq!(pair(Grayscale, Eight, &[0, 7], &[7, 8]), [[255; 3], [8; 3]]);
    assert_eq!(pair(GrayscaleAlpha, Sixteen, &[], &[0, 0, 0xff, 0xff, 0, 0, 0x33, 0x33]), [[0; 3], [204; 3]]);
    assert_eq!(pair(Indexed, Two, &[], &[0b0100_0000]), [[0, 0, 200], [255, 0, 0]]);
    assert_eq!(pair(Indexed, Eight, &[0], &[0, 1]), [[255; 3], [0, 0, 200]]);
}

#[test]
fn each_orientation_is_undone() {
    let seen = ["123 456", "321 654", "654 321", "456 123", "14 25 36", "41 52 63", "63 52 41", "36 25 14", "123 456"];
    for (orientation, wanted) in (1..).zip(seen) {
        let rows = decoded(&png([3, 2], Grayscale, Eight, &[(b"eXIf", &exif(orientation))], b"123456"));
        let rows: Vec<String> = rows.iter().map(|row| row.iter().map(|pixel| char::from(pixel[0])).collect()).collect();
        assert_eq!(rows.join(" "), wanted, "{orientation}");
    }
    let turned = decoded(&red_and_blue(|jpeg| jpeg.add_app_segment(1, &[b"Exif\0\0", &exif(6)[..]].concat()).unwrap()));
    assert_eq!((turned.len(), turned[0].len()), (32, 16));
    assert_near(turned[0][0], [255, 0, 0]);
    assert_near(turned[31][0], [0, 0, 255]);
}

#[test]
fn every_kind_of_jpeg_has_its_colours() {
    use jpeg_encoder::ColorType::{Cmyk, CmykAsYcck, Luma};
    let inks: [&[u8]; 2] = [&[0, 255, 255, 0], &[255, 255, 0, 0]];
    let mut padded = red_and_blue(|_| {});
    // After the JFIF header.
    padded.splice(20..20, [1; 9]);
    padded.extend(b"a motion photo's video");
    let files = [
        red_and_blue(|_| {}),
        red_and_blue(|jpeg| jpeg.set_progressive(true)),
        red_and_blue(|jpeg| jpeg.set_sampling_factor(SamplingFactor::F_2_2)),
        red_and_blue(|jpeg| jpeg.set_restart_interval(1)),
        jpeg(Cmyk, inks, |_| {}),
        jpeg(CmykAsYcck, inks, |_| {}),
        padded,
    ];
    for rows in files.map(|file| decoded(&file)) {
        assert_near(rows[15][0], [255, 0, 0]);
        assert_near(rows[0][31], [0, 0, 255]);
    }
    assert_near(decoded(&jpeg(Luma, [&[40], &[200]], |_| {}))[3][30], [200; 3]);
}

#[test]
fn a_bad_picture_is_refused_with_the_cause() {
    let (small, photo) = (png([2, 1], Grayscale, Eight, &[], &[1, 2]), red_and_blue(|jpeg| jpeg.set_progressive(true)));
    assert_refused(decode_image(b""), "empty");
    assert_refused(decode_image(b"GIF89a"), "it is a GIF picture, not a PNG or JPEG");
    assert_refused(decode_image(b"hello"), "it is not a PNG or JPEG");
    assert_refused(decode_image(&small[..45]), "cut short");
    (3..photo.len()).for_each(|length| assert_refused(decode_image(&photo[..length]), "cut short"));
    let mut flipped = small;
    flipped[17] ^= 1;
    assert_refused(decode_image(&flipped), "damaged");
    assert_refused(decode_image(&png([8001, 8000], Rgb, Eight, &[], &[])), "8001 by 8000 pixels");
    let mut vast = red_and_blue(|_| {});
    let frame = vast.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    vast[frame + 5..frame + 9].fill(0xfe);
    assert_refused(decode_image(&vast), "65278 by 65278 pixels");
}
