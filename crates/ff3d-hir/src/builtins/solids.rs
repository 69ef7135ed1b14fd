//! Paths, and the solids that are made from them and from each other.

use super::*;

const PATH: Pattern = Pattern::Exactly(Type::FLOAT_VECTOR.array());
const PATHS: Pattern = Pattern::Exactly(Type::FLOAT_VECTOR.array().array());
const SHAPES: Pattern = Pattern::Exactly(Type::SHAPE.array());

const MAKES: &[Effect] = &[ReadsFirefly, Draws, Fails];
const CHANGES: &[Effect] = &[Draws, Fails];

pub(super) const PATHS_AND_OUTLINES: Topic = Topic {
    title: "Paths",
    builtins: &[
        Builtin::new("beginPath", &[], VOID, runtime("ff3d_begin_path", MAKES))
            .doc("Starts a path here. Each move adds its end, pen up or down. Paths nest."),
        Builtin::new("endPath", &[], PATH, runtime("ff3d_end_path", &[Draws, UsesHeap, Fails]))
            .doc("The points walked since `beginPath`."),
        Builtin::new("circle", &[("radius", FLOAT)], PATH, runtime("ff3d_circle", &[ReadsFirefly, UsesHeap, Fails]))
            .doc("An outline about the firefly, in the plane of its heading and left, starting straight ahead. It draws nothing."),
        Builtin::new("offset", &[("outline", PATH), ("distance", FLOAT)], PATH, runtime("ff3d_offset", &[ReadsFirefly, UsesHeap, Fails]))
            .doc("A flat outline grown with round corners, or shrunk if `distance` is negative."),
        Builtin::new("trace", &[("path", PATH)], VOID, runtime("ff3d_trace", &[Moves, ReadsFirefly, Draws, Fails]))
            .doc("Jumps to the first point, and does `moveTo` through the rest."),
    ],
};

pub(super) const MAKING: Topic = Topic {
    title: "Making solids",
    builtins: &[
        Builtin::new("extrude", &[("outline", PATH), ("thickness", FLOAT)], SHAPE, runtime("ff3d_extrude", MAKES))
            .doc("A slab that rises from an outline along the firefly's up."),
        Builtin::new(
            "extrude",
            &[("outlines", PATHS), ("thickness", FLOAT)],
            SHAPE,
            runtime("ff3d_extrude_all", MAKES),
        )
        .doc("The same from several outlines in one plane. One inside another is a hole."),
        Builtin::new(
            "cuboid",
            &[("length", FLOAT), ("height", FLOAT), ("width", FLOAT), ("rounding", FLOAT)],
            SHAPE,
            runtime("ff3d_rounded_cuboid", MAKES),
        )
        .doc("A box whose edges and corners are rounded to this radius."),
        Builtin::new(
            "cone",
            &[("height", FLOAT), ("bottomRadius", FLOAT), ("topRadius", FLOAT)],
            SHAPE,
            runtime("ff3d_frustum", MAKES),
        )
        .doc("A cone with its tip cut off."),
        Builtin::new("revolve", &[("outline", PATH), ("degrees", FLOAT)], SHAPE, runtime("ff3d_revolve", MAKES))
            .doc("Spins an upright outline about the line through the firefly along its up, anticlockwise from above."),
        Builtin::new("sweep", &[("outline", PATH), ("path", PATH)], SHAPE, runtime("ff3d_sweep", MAKES)).doc(
            "Carries an outline along a path from where that starts. A path that ends where it began makes a ring.",
        ),
        Builtin::new("loft", &[("outlines", PATHS)], SHAPE, runtime("ff3d_loft", MAKES))
            .doc("A skin through two or more outlines, with both ends capped. An end may be a single point."),
        Builtin::new(
            "isosurface",
            &[("field", Pattern::Field), ("low", FLOAT_VECTOR), ("high", FLOAT_VECTOR), ("cell", FLOAT)],
            SHAPE,
            special(Special::Isosurface),
        )
        .doc("Where `field` is negative within the box from `low` to `high`, sampled about every `cell`."),
        Builtin::new(
            "label",
            &[("text", STRING), ("height", FLOAT), ("thickness", FLOAT)],
            SHAPE,
            runtime("ff3d_solid_label", MAKES),
        )
        .doc("Solid letters, which stand out toward the firefly's right."),
        Builtin::new("beginShape", &[], VOID, runtime("ff3d_begin_shape", MAKES))
            .doc("Starts a solid made of everything that is drawn until `endShape`. Shapes nest."),
        Builtin::new("endShape", &[], SHAPE, runtime("ff3d_end_shape", MAKES))
            .doc("The trails, slabs, solids and closed surfaces drawn since `beginShape`, as one solid."),
    ],
};

pub(super) const CHANGING: Topic = Topic {
    title: "Combining and changing solids",
    builtins: &[
        Builtin::new("union", &[("a", SHAPE), ("b", SHAPE)], SHAPE, runtime("ff3d_union", MAKES))
            .doc("Joins two solids into one, and uses them up."),
        Builtin::new("union", &[("solids", SHAPES)], SHAPE, runtime("ff3d_union_of_all", MAKES))
            .doc("Joins all of them."),
        Builtin::new("difference", &[("a", SHAPE), ("b", SHAPE)], SHAPE, runtime("ff3d_difference", MAKES))
            .doc("Cuts `b` out of `a`, and uses both up. The cut has the look of `b`."),
        Builtin::new("difference", &[("solids", SHAPES)], SHAPE, runtime("ff3d_difference_of_all", MAKES))
            .doc("Cuts the rest out of the first."),
        Builtin::new("intersection", &[("a", SHAPE), ("b", SHAPE)], SHAPE, runtime("ff3d_intersection", MAKES))
            .doc("Keeps what is inside both solids, and uses them up."),
        Builtin::new("intersection", &[("solids", SHAPES)], SHAPE, runtime("ff3d_intersection_of_all", MAKES))
            .doc("Keeps what is inside all of them."),
        Builtin::new("hull", &[("a", SHAPE), ("b", SHAPE)], SHAPE, runtime("ff3d_hull", MAKES))
            .doc("Wraps two solids in the smallest solid with no hollows, in the look of `a`, and uses them up."),
        Builtin::new("hull", &[("solids", SHAPES)], SHAPE, runtime("ff3d_hull_of_all", MAKES))
            .doc("Wraps all of them."),
        Builtin::new("turn", &[("solid", SHAPE), ("axis", FLOAT_VECTOR), ("degrees", FLOAT)], VOID, runtime("ff3d_turn_solid", CHANGES))
            .doc("Turns a solid about the line through its centre along `axis`, by the right-hand rule."),
        Builtin::new("scale", &[("solid", SHAPE), ("factors", FLOAT_VECTOR)], VOID, runtime("ff3d_stretch", CHANGES))
            .doc("Stretches a solid along the world's axes, about its centre."),
        Builtin::new("mirror", &[("solid", SHAPE), ("normal", FLOAT_VECTOR)], VOID, runtime("ff3d_mirror", MAKES))
            .doc("Reflects a solid in the plane through the firefly that faces along `normal`."),
        Builtin::new("erase", &[("solid", SHAPE)], VOID, runtime("ff3d_erase", CHANGES))
            .doc("Takes a solid out of the scene, and uses it up."),
        Builtin::new("stamp", &[("solid", SHAPE)], SHAPE, runtime("ff3d_stamp", MAKES))
            .doc("A copy that stands to the firefly now as the solid stands to where the firefly made it. Copies share one mesh."),
        Builtin::new("volume", &[("solid", SHAPE)], FLOAT, runtime("ff3d_volume", CHANGES))
            .doc("The space that a solid fills."),
        Builtin::new("lowCorner", &[("solid", SHAPE)], FLOAT_VECTOR, runtime("ff3d_low_corner", CHANGES))
            .doc("The least x, y and z of a solid."),
        Builtin::new("highCorner", &[("solid", SHAPE)], FLOAT_VECTOR, runtime("ff3d_high_corner", CHANGES))
            .doc("The greatest x, y and z of a solid."),
    ],
};
