//! Files that the compiler reads, and puts into the program.

use super::*;

const FILE: Parameters = &[("file", STRING)];
const IMAGE: Pattern = Pattern::Exactly(Type::INT_VECTOR.array().array());
const OUTLINES: Pattern = Pattern::Exactly(Type::FLOAT_VECTOR.array().array());

pub(super) const LOADING: Topic = Topic {
    title: "Loading files",
    builtins: &[
        Builtin::new("loadImage", FILE, IMAGE, Implementation::Load(AssetKind::Image))
            .doc("The colours of a PNG or JPEG picture, as `[row][column]` from the top left. Write the file's name in quotes."),
        Builtin::new("loadOutlines", FILE, OUTLINES, Implementation::Load(AssetKind::Outlines))
            .doc("The outlines of an SVG drawing in millimetres. The page's bottom left is at the firefly, its right ahead and its top to the left."),
        Builtin::new("loadShape", FILE, SHAPE, Implementation::Load(AssetKind::Mesh))
            .doc("The solid in an STL file, with its origin at the firefly, X ahead and Z up."),
    ],
};

impl AssetKind {
    /// Of the function in `ff3d.h` that takes such an asset's address and a site.
    pub fn symbol(self) -> &'static str {
        match self {
            AssetKind::Image => "ff3d_load_image",
            AssetKind::Outlines => "ff3d_load_outlines",
            AssetKind::Mesh => "ff3d_load_shape",
        }
    }

    pub(super) fn effects(self) -> Effects {
        Effects::of(match self {
            AssetKind::Image => &[UsesHeap, Fails],
            AssetKind::Outlines => &[ReadsFirefly, UsesHeap, Fails],
            AssetKind::Mesh => &[ReadsFirefly, Draws, Fails],
        })
    }
}
