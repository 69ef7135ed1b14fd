//! Triangles, fills and labels: what they enclose together is solid, and the rest gets a thickness.

use std::collections::BTreeMap;
use std::io;

use ff3d_solids::{Error, Sheets, Solid, Soup, Workshop};

use super::io_error;
use crate::drawing::Drawing;
use crate::tape::Item;
use crate::{GroupId, Note};

/// As a share of the drawing's diagonal.
const THICKNESS: f64 = 0.005;

/// Leaves out the surfaces that are closed by themselves.
pub fn enclose_or_thicken(drawing: &Drawing, workshop: &Workshop) -> io::Result<Vec<(GroupId, Solid)>> {
    let (mut soups, mut count) = (BTreeMap::<GroupId, Soup>::new(), 0);
    drawing.play(|item, progress| match item {
        Item::Surface(triangles, look) if look.opacity() > 0 && !Soup::is_closed(triangles) => {
            count += triangles.len() as u64;
            soups.entry(progress.group).or_default().add(triangles, look.bits());
            workshop.afford_triangles(4 * count).map_err(io_error)
        }
        _ => Ok(()),
    })?;
    let mut solids = Vec::new();
    let sheets = enclose(soups, &mut solids, workshop).map_err(io_error)?;
    let thickness = THICKNESS * drawing.survey.bounds().diagonal();
    for (group, sheets) in sheets {
        drawing.note(Note::Thickened(thickness));
        solids.extend(sheets.thicken(thickness).into_iter().map(|solid| (group, solid)));
    }
    Ok(solids)
}

/// Gives what is left. Surfaces of several groups that only enclose something together go to the first of them.
fn enclose(
    soups: BTreeMap<GroupId, Soup>,
    solids: &mut Vec<(GroupId, Solid)>,
    workshop: &Workshop,
) -> Result<Vec<(GroupId, Sheets)>, Error> {
    let mut left = Vec::new();
    for (group, soup) in soups {
        let sorted = soup.sort(workshop)?;
        solids.extend(sorted.solids.into_iter().map(|solid| (group, solid)));
        left.push((group, sorted.sheets));
    }
    left.retain(|(_, sheets)| !sheets.is_empty());
    if let [(first, _), _, ..] = left[..] {
        let mut pooled = Soup::default();
        left.iter().for_each(|(_, sheets)| pooled.add_sheets(sheets));
        let sorted = pooled.sort(workshop)?;
        if !sorted.solids.is_empty() {
            solids.extend(sorted.solids.into_iter().map(|solid| (first, solid)));
            left = Vec::from_iter((!sorted.sheets.is_empty()).then_some((first, sorted.sheets)));
        }
    }
    Ok(left)
}
