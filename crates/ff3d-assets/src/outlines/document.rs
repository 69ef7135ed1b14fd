//! From an SVG file to a tree of plain paths, within bounds, and without reading anything that the file names.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use usvg::roxmltree::{self, Document, Node, NodeId, ParsingOptions};
use usvg::{ImageHrefResolver, Options, Tree};

use super::Omission;
use crate::{Error, Format, MOST_FILE_BYTES};

/// The parsers recurse.
const DEEPEST: usize = 200;
/// What an element costs besides its attributes, in bytes.
const ELEMENT_WEIGHT: u64 = 256;
/// An arrowhead belongs to a stroke, which has no outline of its own.
const STYLE: &str = "* { marker-start: none !important; marker-mid: none !important; marker-end: none !important }";

pub fn parse(file: &[u8]) -> Result<(Tree, BTreeSet<Omission>), Error> {
    let (found, text) = (Format::of(file)?, text_of(file));
    let (text, wrong_format) = (text.trim_start(), Error::WrongFormat { found, wanted: "an SVG drawing" });
    if found.is_some_and(|found| found != Format::Svg) || !text.trim_start_matches('\u{feff}').starts_with('<') {
        return Err(wrong_format);
    }
    check_depth(text)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| match error {
        roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode => Error::CutShort(Format::Svg),
        error => Format::Svg.damaged(error),
    })?;
    if document.root_element().tag_name().name() != "svg" {
        return Err(Error::WrongFormat { found: None, wanted: "an SVG drawing" });
    }
    // Of two elements with one id, the first counts.
    let by_id = document.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    Scales { by_id, weights: HashMap::new() }.weigh(document.root_element(), 0)?;

    let image_href_resolver =
        ImageHrefResolver { resolve_data: Box::new(|_, _, _| None), resolve_string: Box::new(|_, _| None) };
    let options = Options { image_href_resolver, style_sheet: Some(STYLE.into()), ..Options::default() };
    let tree = Tree::from_xmltree(&document, &options).map_err(|error| match error {
        usvg::Error::InvalidSize => Format::Svg.damaged("its page has no width or no height"),
        error => Format::Svg.damaged(error),
    })?;
    Ok((tree, document.descendants().filter_map(omission).collect()))
}

/// CorelDRAW writes UTF-16. Other encodings differ only in words, which have no outlines.
fn text_of(file: &[u8]) -> Cow<'_, str> {
    let (read, units): (fn([u8; 2]) -> u16, _) = match file {
        [0xff, 0xfe, rest @ ..] => (u16::from_le_bytes, rest),
        [0xfe, 0xff, rest @ ..] => (u16::from_be_bytes, rest),
        _ => return String::from_utf8_lossy(file),
    };
    String::from_utf16_lossy(&units.as_chunks().0.iter().copied().map(read).collect::<Vec<_>>()).into()
}

/// Roughly, before the XML parser can overflow the stack.
fn check_depth(mut text: &str) -> Result<(), Error> {
    let mut depth = 0_usize;
    while let Some((_, tag)) = text.split_once('<') {
        let closers = [("!--", "-->"), ("![CDATA[", "]]>")];
        let closer = closers.iter().find(|(opener, _)| tag.starts_with(opener)).map(|&(_, closer)| closer);
        let (inside, rest) = closer.map_or_else(|| split_tag(tag), |end| tag.split_once(end).unwrap_or((tag, "")));
        if inside.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !inside.starts_with(['!', '?']) && !inside.ends_with('/') {
            depth += 1;
        }
        if depth > DEEPEST {
            return Err(Error::NestedTooDeeply);
        }
        text = rest;
    }
    Ok(())
}

/// At the first `>` outside quotes, or before the next `<`.
fn split_tag(text: &str) -> (&str, &str) {
    let mut quote = None;
    for (at, byte) in text.bytes().enumerate() {
        match (byte, quote) {
            (b'>', None) | (b'<', _) => return text.split_at(at),
            (b'"' | b'\'', None) => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
    }
    (text, "")
}

/// Finds how large a drawing is with each clone copied, since clones of clones can fill any memory.
struct Scales<'a> {
    by_id: HashMap<&'a str, Node<'a, 'a>>,
    weights: HashMap<NodeId, u64>,
}

impl<'a> Scales<'a> {
    fn weigh(&mut self, element: Node<'a, 'a>, depth: usize) -> Result<u64, Error> {
        if let Some(&weight) = self.weights.get(&element.id()) {
            return Ok(weight);
        } else if depth > DEEPEST {
            return Err(Error::NestedTooDeeply);
        }
        let link =
            element.attributes().find(|attribute| attribute.name() == "href").filter(|_| element.has_tag_name("use"));
        let original = link.and_then(|link| self.by_id.get(link.value().trim().strip_prefix('#')?).copied());
        let mut weight =
            element.attributes().map(|attribute| attribute.value().len() as u64).sum::<u64>() + ELEMENT_WEIGHT;
        for inner in element.children().filter(Node::is_element).chain(original) {
            weight += self.weigh(inner, depth + 1)?;
        }
        self.weights.insert(element.id(), weight);
        if weight > MOST_FILE_BYTES { Err(Error::TooManyPoints) } else { Ok(weight) }
    }
}

fn omission(node: Node) -> Option<Omission> {
    let has_words =
        || node.descendants().any(|inner| inner.is_text() && inner.text().is_some_and(|text| !text.trim().is_empty()));
    let omission = match node.tag_name().name() {
        "text" | "flowRoot" if has_words() => Omission::Text,
        "image" => Omission::Pictures,
        _ => return None,
    };
    let is_hidden = |outer: Node| {
        let style = outer.attribute("style").unwrap_or_default().replace(' ', "");
        outer.has_tag_name("defs") || outer.attribute("display") == Some("none") || style.contains("display:none")
    };
    (!node.ancestors().any(is_hidden)).then_some(omission)
}
