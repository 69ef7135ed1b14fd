use std::f64::consts::PI;

use ff3d_assets::{Omission, decode_outlines};

use crate::{assert_refused, take, take_count};

type Outline = Vec<[f64; 2]>;

const MILLIMETRES: &str = r#"width="100mm" height="50mm" viewBox="0 0 100 50""#;
const SQUARE: &str = r#"<rect width="10" height="10"/>"#;

pub fn outlines(mut bytes: &[u8]) -> Vec<Outline> {
    let lengths: Vec<_> = (0..take_count(&mut bytes)).map(|_| take_count(&mut bytes)).collect();
    let mut point = || [(); 2].map(|()| f64::from_ne_bytes(take(&mut bytes)));
    let all = lengths.into_iter().map(|length| (0..length).map(|_| point()).collect()).collect();
    assert!(bytes.is_empty());
    all
}

fn on_page(page: &str, content: &str) -> String {
    format!(
        r#"<?xml version="1.0"?><!-- <g> --><svg xmlns="http://www.w3.org/2000/svg"
        xmlns:xlink="http://www.w3.org/1999/xlink" {page}>{content}</svg>"#
    )
}

pub fn svg(content: &str) -> String {
    on_page(MILLIMETRES, content)
}

fn decoded(file: impl AsRef<[u8]>) -> Vec<Outline> {
    outlines(&decode_outlines(file.as_ref()).unwrap().bytes)
}

fn area(outline: &Outline) -> f64 {
    let sides = outline.iter().zip(outline.iter().cycle().skip(1));
    sides.map(|([ax, ay], [bx, by])| ax * by - ay * bx).sum::<f64>().abs() / 2.0
}

fn areas(content: &str) -> Vec<f64> {
    let mut areas: Vec<_> = decoded(svg(content)).iter().map(area).collect();
    areas.sort_by(f64::total_cmp);
    areas
}

#[test]
fn every_unit_becomes_millimetres_from_the_bottom_left() {
    let inch = [[0.0, 50.8], [25.4, 50.8], [25.4, 25.4], [0.0, 25.4], [0.0, 50.8]];
    for height in ["2in", "50.8mm", "5.08cm", "144pt", "12pc", "192px", "192"] {
        let page = format!(r#"width="{height}" height="{height}" viewBox="-3 7 20 20""#);
        assert_eq!(decoded(on_page(&page, r#"<path d="m-3 7h10v10h-10z"/>"#)), [inch], "{height}");
    }
    for page in [r#"viewBox="0 0 300 192""#, r#"width="300" height="192""#, r#"height="100%" viewBox="0 0 300 192""#] {
        assert_eq!(decoded(on_page(page, r#"<rect width="1in" height="96"/>"#)), [inch], "{page}");
    }
    let wide = format!("\u{feff}{}", svg(SQUARE)).encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    assert_eq!(decoded(wide), decoded(svg(SQUARE)));
    assert_eq!(decoded(format!("\u{feff}<svg {MILLIMETRES}>{SQUARE}</svg>")), decoded(svg(SQUARE)));
}

#[test]
fn groups_clones_and_transforms_are_applied() {
    let content = r##"<defs><path id="a" d="M0 0H2V1Z"/></defs>
        <g transform="translate(10 20)"><g transform="rotate(90) scale(2)"><use xlink:href="#a" x="1"/></g></g>
        <svg x="50" width="20" height="20" viewBox="0 0 2 2"><use href="#a"/></svg>"##;
    let turned = [[10.0, 28.0], [10.0, 24.0], [8.0, 24.0], [10.0, 28.0]];
    assert_eq!(decoded(svg(content)), [turned, [[50.0, 50.0], [70.0, 50.0], [70.0, 40.0], [50.0, 50.0]]]);
}

#[test]
fn curves_keep_their_area_at_any_size() {
    let parabola = r#"<path d="M0 0Q15 40 30 0Z"/>"#;
    for (shape, wanted) in [(r#"<circle r="20"/>"#, 400.0 * PI), (r#"<circle r=".5"/>"#, 0.25 * PI), (parabola, 400.0)]
    {
        assert!((areas(shape)[0] / wanted - 1.0).abs() < 0.002, "{shape}");
    }
}

#[test]
fn only_what_shows_has_an_outline_and_only_one() {
    let content = format!(
        r##"<style>.off {{ display: none }}</style><marker id="m">{SQUARE}</marker>
        <g class="off">{SQUARE}<text>a</text></g><g opacity="0">{SQUARE}</g><g visibility="hidden">{SQUARE}</g>
        <g fill="none">{SQUARE}</g><rect width="2" height="2"/><rect width="2" height="2" fill="none" stroke="red"/>
        <path d="M0 0H4V4" style="fill:none;stroke:red;marker-end:url(#m)"/>"##
    );
    assert_eq!(areas(&content), [4.0, 8.0]);
    assert_eq!(decoded(svg(&content))[1].len(), 3, "an open path does not return");
}

#[test]
fn a_path_that_crosses_itself_becomes_the_borders_of_its_fill() {
    assert_eq!(areas(r#"<path d="M0 0L10 10V0L0 10Z"/>"#), [25.0, 25.0]);
    assert_eq!(areas(r#"<path d="M0 0L5 5L10 10V0L5 5L0 10Z"/>"#), [25.0, 25.0]);
    assert_eq!(areas(r#"<path d="M0 0h4v4h-4z M2 2h4v4h-4z"/>"#), [28.0]);
    assert_eq!(areas(r#"<path fill-rule="evenodd" d="M0 0h4v4h-4z M2 1h4v2h-4z"/>"#), [4.0, 12.0]);
    assert_eq!(areas(r#"<path fill-rule="evenodd" d="M0 0h9v9h-9z M2 2h4v4h-4z"/>"#), [16.0, 81.0]);
}

#[test]
fn what_is_left_out_is_told() {
    let omissions = |content: &str| decode_outlines(svg(&format!("{SQUARE}{content}")).as_bytes()).unwrap().omissions;
    let clipped = |size| {
        format!(r#"<clipPath id="c"><rect width="{size}" height="50"/></clipPath><g clip-path="url(#c)">{SQUARE}</g>"#)
    };
    assert_eq!(omissions("<text><tspan>a</tspan></text>"), [Omission::Text]);
    assert_eq!(omissions(r#"<text> </text><g style="display: none"><image/></g>"#), []);
    assert_eq!(omissions(r#"<line x2="5" y2="3" stroke="red"/>"#), [Omission::Lines]);
    assert_eq!((omissions(&clipped(5)), omissions(&clipped(100))), (vec![Omission::Clipping], vec![]));
    assert_eq!(omissions(r#"<image href="other.svg" width="9" height="9"/>"#), [Omission::Pictures]);
}

#[test]
fn a_bad_drawing_is_refused_with_the_cause() {
    let refused = |file: &str, words| assert_refused(decode_outlines(file.as_bytes()), words);
    refused(&svg(""), "no outlines");
    refused(&svg("<text>a</text>"), "no outlines, since text is left out");
    refused(&svg(SQUARE).replace("</svg>", ""), "cut short");
    refused(&svg("<g></a>"), "at 2:");
    refused("<note/>", "it is not an SVG drawing");
    refused("<!doctype html><svg/>", "a web page");
    refused(&svg(&r#"<g id="/>">"#.repeat(100_000)), "nested too deeply");
    refused(&svg(r##"<g id="a"><use href="#a"/></g>"##), "in a circle");
    let level = |n| format!(r#"<g id="g{}">{}</g>"#, n + 1, format!(r##"<use href="#g{n}"/>"##).repeat(10));
    refused(&svg(&format!(r#"<g id="g0">{SQUARE}</g>{}"#, (0..12).map(level).collect::<String>())), "too large");
}
