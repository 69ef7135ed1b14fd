//! The built-ins that only SFPL, 3CAD and scrolls reach. They are in no topic, so Firefly3D cannot name them.

use super::*;

/// SFPL's `point`: x, y and a zero.
const POINT: Pattern = INT_VECTOR;
/// SFPL's `color`, as 0xRRGGBB.
const RGB: Pattern = INT;

const SPAN: Parameters = &[("from", POINT), ("to", POINT), ("colour", RGB)];

/// SFPL's library. Its front end tells a `color` from an `int` by the parameter's name.
pub static PLAN: &[Builtin] = &[
    Builtin::new("line", SPAN, VOID, runtime("ff3d_plan_line", &[Draws, Fails])),
    Builtin::new(
        "rectangle",
        &[("corner", POINT), ("width", INT), ("length", INT), ("contour", RGB), ("fill", RGB)],
        VOID,
        runtime("ff3d_plan_rectangle", &[Draws, Fails]),
    ),
    Builtin::new(
        "ellipse",
        &[("centre", POINT), ("xRadius", INT), ("yRadius", INT), ("contour", RGB), ("fill", RGB)],
        VOID,
        runtime("ff3d_plan_ellipse", &[Draws, Fails]),
    ),
    Builtin::new(
        "label",
        &[("corner", POINT), ("text", STRING), ("colour", RGB)],
        VOID,
        runtime("ff3d_plan_label", &[Draws, Fails]),
    ),
    Builtin::new("wall", SPAN, VOID, runtime("ff3d_plan_wall", &[Draws, Fails])),
    Builtin::new("window", SPAN, VOID, runtime("ff3d_plan_window", &[Draws, Fails])),
    Builtin::new(
        "door",
        &[("from", POINT), ("to", POINT), ("colour", RGB), ("lr", INT), ("bt", INT)],
        VOID,
        runtime("ff3d_plan_door", &[Draws, Fails]),
    ),
    Builtin::new(
        "stair",
        &[("corner", POINT), ("width", INT), ("length", INT), ("contour", RGB), ("fill", RGB), ("direction", INT)],
        VOID,
        runtime("ff3d_plan_stair", &[Draws, Fails]),
    ),
    Builtin::new(
        "dimension",
        &[("from", POINT), ("to", POINT), ("text", STRING), ("position", INT), ("colour", RGB)],
        VOID,
        runtime("ff3d_plan_dimension", &[Draws, Fails]),
    ),
];

/// Its parameters are those that `-D` sets for every SFPL program.
pub static BEGIN_PLAN: Builtin = Builtin::new(
    "beginPlan",
    &[("wallHeight", FLOAT), ("wallThickness", FLOAT), ("textHeight", FLOAT)],
    VOID,
    runtime("ff3d_plan_begin", &[Draws]),
);
pub static FINISH_PLAN: Builtin = Builtin::new("finishPlan", &[], VOID, runtime("ff3d_plan_finish", &[Draws]));
pub static POINT_TEXT: Builtin =
    Builtin::new("pointText", &[("point", POINT)], STRING, runtime("ff3d_plan_point_text", &[UsesHeap]));
pub static COLOR_TEXT: Builtin =
    Builtin::new("colorText", &[("colour", RGB)], STRING, runtime("ff3d_plan_color_text", &[UsesHeap]));

pub static CAD_CUBOID: Builtin = Builtin::new(
    "cuboid",
    &[("height", FLOAT), ("depth", FLOAT), ("width", FLOAT)],
    SHAPE,
    runtime("ff3d_cad_cuboid", &[ReadsFirefly, Draws, Fails]),
);
pub static CAD_CHANNEL: Builtin =
    Builtin::new("channel", &[("share", FLOAT)], INT, runtime("ff3d_cad_channel", &[Fails]));
pub static CAD_PAINT: Builtin = Builtin::new(
    "changeColour",
    &[("shape", SHAPE), ("red", INT), ("green", INT), ("blue", INT), ("opacity", FLOAT)],
    VOID,
    runtime("ff3d_cad_paint", &[Draws, Fails]),
);
pub static CAD_DISPLAY: Builtin = Builtin::new("display", &[], VOID, runtime("ff3d_cad_display", &[Draws]));

/// Ends the run with an error.
pub static FAIL: Builtin =
    Builtin::new("fail", &[("message", STRING)], VOID, runtime("ff3d_fail_with_string", &[Fails]));
