//! The built-ins that move the firefly and draw.

use super::*;

pub(super) const MOVING: Topic = Topic {
    title: "Moving",
    builtins: &[
        Builtin::new(
            "forward",
            &[("distance", FLOAT)],
            VOID,
            flight("ff3d_forward", &[ReadsFirefly, Moves, Draws, Fails]),
        )
        .doc("Flies straight ahead, drawing if the pen is down. A negative distance flies backwards.")
        .in_manual(),
        Builtin::new(
            "forward",
            &[("distance", FLOAT), ("endWidth", FLOAT)],
            VOID,
            flight("ff3d_taper", &[ReadsFirefly, Moves, ChangesPen, Draws, Fails]),
        )
        .doc("Flies ahead while the pen's width changes to `endWidth` (a point at 0.0), and keeps that width."),
        Builtin::new("rotate", &[("direction", STRING), ("degrees", INT)], VOID, special(Special::Rotate))
            .doc("Turns `\"left\"`, `\"right\"`, `\"up\"` or `\"down\"`, as the firefly sees it.")
            .in_manual(),
        Builtin::new("rotate", &[("direction", STRING), ("degrees", FLOAT)], VOID, special(Special::Rotate))
            .doc("Turns `\"left\"`, `\"right\"`, `\"up\"` or `\"down\"` by an angle that need not be whole."),
        Builtin::new("roll", &[("degrees", INT)], VOID, special(Special::Roll))
            .doc("Spins about the heading. A positive angle lowers the right wing."),
        Builtin::new("roll", &[("degrees", FLOAT)], VOID, special(Special::Roll))
            .doc("Spins about the heading by an angle that need not be whole."),
        Builtin::new(
            "moveTo",
            &[("point", FLOAT_VECTOR)],
            VOID,
            flight("ff3d_move_to", &[ReadsFirefly, Moves, Draws, Fails]),
        )
        .doc("Flies straight to a point without turning, drawing if the pen is down."),
        Builtin::new("arc", &[("radius", FLOAT), ("degrees", FLOAT)], VOID, runtime("ff3d_arc", &[ReadsFirefly, Moves, Turns, Draws, Fails])).doc("Flies round a centre `radius` to its left, or right if negative, and turns with the curve. A negative angle flies backwards."),
        Builtin::new("curveTo", &[("a", FLOAT_VECTOR), ("b", FLOAT_VECTOR), ("end", FLOAT_VECTOR)], VOID, runtime("ff3d_curve_to", &[ReadsFirefly, Moves, Draws, Fails])).doc("Flies a cubic Bézier curve without turning. It sets off toward `a`, and comes to `end` from `b`."),
        Builtin::new(
            "lookAt",
            &[("point", FLOAT_VECTOR)],
            VOID,
            runtime("ff3d_look_at", &[ReadsFirefly, Turns, Fails]),
        )
        .doc("Makes the shortest turn that faces a point. Looking at its own position changes nothing."),
        Builtin::new("resetPos", &[], VOID, flight("ff3d_reset_position", &[Moves]))
            .doc("Jumps to the origin without drawing or turning.")
            .in_manual(),
        Builtin::new("home", &[], VOID, flight("ff3d_home", &[Moves, Turns]))
            .doc("Jumps to the origin without drawing, and faces as it did at the start."),
        Builtin::new("push", &[], VOID, flight("ff3d_push", &[ReadsFirefly, StacksPose, Fails]))
            .doc("Saves the position, the orientation and the pen."),
        Builtin::new("pop", &[], VOID, flight("ff3d_pop", &[Moves, Turns, ChangesPen, StacksPose, Fails]))
            .doc("Goes back, without drawing, to what the latest unmatched `push` saved."),
        Builtin::new("getPos", &[], FLOAT_VECTOR, flight("ff3d_get_position", &[ReadsFirefly]))
            .doc("Where the firefly is."),
        Builtin::new("getHeading", &[], FLOAT_VECTOR, flight("ff3d_get_heading", &[ReadsFirefly]))
            .doc("The direction the firefly faces, as a vector of length 1."),
        Builtin::new("getUp", &[], FLOAT_VECTOR, flight("ff3d_get_up", &[ReadsFirefly])).doc("The direction of the firefly's up, as a vector of length 1."),
        Builtin::new("getLeft", &[], FLOAT_VECTOR, flight("ff3d_get_left", &[ReadsFirefly])).doc("The direction of the firefly's left, as a vector of length 1."),
        Builtin::new("toWorld", &[("offset", FLOAT_VECTOR)], FLOAT_VECTOR, flight("ff3d_to_world", &[ReadsFirefly])).doc("The point that lies `(ahead, up, right)` of the firefly, as it sees them."),
        Builtin::new("getX", &[], FLOAT, flight("ff3d_get_x", &[ReadsFirefly]))
            .doc("The x of the firefly's position.")
            .in_manual(),
        Builtin::new("getY", &[], FLOAT, flight("ff3d_get_y", &[ReadsFirefly]))
            .doc("The y of the firefly's position.")
            .in_manual(),
        Builtin::new("getZ", &[], FLOAT, flight("ff3d_get_z", &[ReadsFirefly]))
            .doc("The z of the firefly's position.")
            .in_manual(),
    ],
};

pub(super) const PEN: Topic = Topic {
    title: "The pen",
    builtins: &[
        Builtin::new("setPen", &[("down", BOOL)], VOID, runtime("ff3d_set_pen", &[ChangesPen]))
            .doc("`true` puts the pen down, so that moves draw; `false` lifts it.")
            .in_manual(),
        Builtin::new("getPen", &[], BOOL, runtime("ff3d_get_pen", &[ReadsFirefly]))
            .doc("Whether the pen is down.")
            .in_manual(),
        Builtin::new(
            "setPenColor",
            &[("color", INT_VECTOR)],
            VOID,
            runtime("ff3d_set_pen_color", &[ChangesPen, Fails]),
        )
        .doc("Sets the pen's red, green and blue, each from 0 to 255. It starts amber, `(255, 176, 0)`.")
        .in_manual(),
        Builtin::new("getPenColor", &[], INT_VECTOR, runtime("ff3d_get_pen_color", &[ReadsFirefly]))
            .doc("The pen's red, green and blue.")
            .in_manual(),
        Builtin::new(
            "hsv",
            &[("hue", FLOAT), ("saturation", FLOAT), ("value", FLOAT)],
            INT_VECTOR,
            runtime("ff3d_hsv", &[Fails]),
        )
        .doc("A colour from the rainbow. Hue wraps at 360 (0 is red, 120 green, 240 blue); the others run 0 to 1."),
        Builtin::new("color", &[("name", STRING)], INT_VECTOR, runtime("ff3d_color", &[Fails])).doc("A colour by its CSS name, such as `\"teal\"`, or its hex digits, `\"#ff8800\"` or `\"#f80\"`. Digits for opacity are ignored."),
        Builtin::new("setPenWidth", &[("diameter", FLOAT)], VOID, runtime("ff3d_set_pen_width", &[ChangesPen, Fails]))
            .doc("Sets how thick the trail is. 0.0, as at the start, picks a width that suits the whole drawing."),
        Builtin::new("getPenWidth", &[], FLOAT, runtime("ff3d_get_pen_width", &[ReadsFirefly]))
            .doc("The trail's diameter, or 0.0 if it is automatic."),
        Builtin::new(
            "setPenOpacity",
            &[("opacity", FLOAT)],
            VOID,
            runtime("ff3d_set_pen_opacity", &[ChangesPen, Fails]),
        )
        .doc("From 0.0, invisible, to 1.0, solid."),
        Builtin::new("setPenGlow", &[("glow", FLOAT)], VOID, runtime("ff3d_set_pen_glow", &[ChangesPen, Fails]))
            .doc("How much light the pen's colour gives off, from 0.0 to 1.0."),
        Builtin::new("setPenFinish", &[("metal", FLOAT), ("roughness", FLOAT)], VOID, runtime("ff3d_set_pen_finish", &[ChangesPen, Fails])).doc("From plastic to metal, and from a mirror to chalk, each 0.0 to 1.0. The pen starts at 0.0 and 0.5."),
        Builtin::new("setSides", &[("sides", INT)], VOID, runtime("ff3d_set_sides", &[ChangesPen, Fails])).doc("How many sides a full circle has in curves and round solids, from 3 to 1,024. It starts at 48."),
    ],
};

pub(super) const SURFACES: Topic = Topic {
    title: "Surfaces and text",
    builtins: &[
        Builtin::new("beginFill", &[], VOID, runtime("ff3d_begin_fill", &[ReadsFirefly, Draws, Fails]))
            .doc("Starts an outline here. Each move adds a corner, pen up or down."),
        Builtin::new("endFill", &[], VOID, runtime("ff3d_end_fill", &[ReadsFirefly, Draws, Fails]))
            .doc("Fills the outline walked since `beginFill`, in the pen's look. It may be concave."),
        Builtin::new(
            "endFill",
            &[("thickness", FLOAT)],
            SHAPE,
            runtime("ff3d_extrude_fill", &[ReadsFirefly, Draws, Fails]),
        )
        .doc("Makes the outline a solid slab that rises along the firefly's up."),
        Builtin::new("nextLoop", &[], VOID, runtime("ff3d_next_loop", &[Draws, Fails]))
            .doc("Closes this loop of a fill. The next move draws nothing, and starts another. A loop inside another is a hole."),
        Builtin::new(
            "triangle",
            &[("a", FLOAT_VECTOR), ("b", FLOAT_VECTOR), ("c", FLOAT_VECTOR)],
            VOID,
            runtime("ff3d_triangle", &[ReadsFirefly, Draws, Fails]),
        )
        .doc("Draws a triangle between three points, in the pen's look. It shows from both sides."),
        Builtin::new(
            "label",
            &[("text", STRING), ("height", FLOAT)],
            VOID,
            runtime("ff3d_label", &[ReadsFirefly, Draws, Fails]),
        )
        .doc("Writes along the heading, upright along the firefly's up, with capitals `height` tall."),
        Builtin::new("textWidth", &[("text", STRING), ("height", FLOAT)], FLOAT, runtime("ff3d_text_width", &[Fails]))
            .doc("How far `label` would advance along the heading."),
    ],
};

pub(super) const SOLIDS: Topic = Topic {
    title: "Solids",
    builtins: &[
        Builtin::new("sphere", &[("radius", FLOAT)], SHAPE, runtime("ff3d_sphere", &[ReadsFirefly, Draws, Fails]))
            .doc("A ball centred on the firefly, in the pen's look, pen up or down."),
        Builtin::new("cube", &[("side", FLOAT)], SHAPE, runtime("ff3d_cube", &[ReadsFirefly, Draws, Fails]))
            .doc("A cube centred on the firefly and turned as it is."),
        Builtin::new(
            "cuboid",
            &[("length", FLOAT), ("height", FLOAT), ("width", FLOAT)],
            SHAPE,
            runtime("ff3d_cuboid", &[ReadsFirefly, Draws, Fails]),
        )
        .doc("A box centred on the firefly, with its length along the heading and its height along the up."),
        Builtin::new(
            "cylinder",
            &[("height", FLOAT), ("radius", FLOAT)],
            SHAPE,
            runtime("ff3d_cylinder", &[ReadsFirefly, Draws, Fails]),
        )
        .doc("A cylinder centred on the firefly, standing along its up."),
        Builtin::new(
            "cone",
            &[("height", FLOAT), ("radius", FLOAT)],
            SHAPE,
            runtime("ff3d_cone", &[ReadsFirefly, Draws, Fails]),
        )
        .doc("A cone centred on the firefly, pointing along its up."),
        Builtin::new(
            "translate",
            &[("solid", SHAPE), ("offset", FLOAT_VECTOR)],
            VOID,
            runtime("ff3d_translate", &[Draws, Fails]),
        )
        .doc("Moves a solid along the world's axes."),
        Builtin::new("scale", &[("solid", SHAPE), ("factor", FLOAT)], VOID, runtime("ff3d_scale", &[Draws, Fails]))
            .doc("Grows or shrinks a solid about its centre."),
        Builtin::new(
            "setColor",
            &[("solid", SHAPE), ("color", INT_VECTOR)],
            VOID,
            runtime("ff3d_set_color", &[Draws, Fails]),
        )
        .doc("Gives a solid another red, green and blue."),
        Builtin::new("duplicate", &[("solid", SHAPE)], SHAPE, runtime("ff3d_duplicate", &[Draws, Fails]))
            .doc("Makes an independent copy of a solid, in the same place."),
    ],
};

pub(super) const SCENE: Topic = Topic {
    title: "The scene",
    builtins: &[
        Builtin::new("group", &[("name", STRING)], VOID, runtime("ff3d_group", &[Draws]))
            .doc("Puts what is drawn next into the scene object of this name. `\"\"` is the object used at the start."),
        Builtin::new("camera", &[("fieldOfView", FLOAT)], VOID, runtime("ff3d_camera", &[ReadsFirefly, Draws, Fails]))
            .doc("Puts the camera here, looking along the heading. It sees so many degrees from top to bottom; 40 is usual. The last call counts."),
        Builtin::new("clearScr", &[], VOID, runtime("ff3d_clear", &[Draws]))
            .doc("Discards everything drawn so far. The firefly and its pen stay as they are.")
            .in_manual(),
    ],
};
