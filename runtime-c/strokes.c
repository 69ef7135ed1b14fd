/* Moves that add a whole stroke, for a drawing that is not yet being written. Too long to inline, and too usual for Rust. */
#include "internal.h"

#define POSE (ff3d_firefly.pose)
#define ROOM (ff3d_firefly.room)

static bool add_stroke(double x, double y, double z, float end_width) {
    if (ROOM.next_stroke == ROOM.strokes_end || !POSE.pen_is_down) return false;
    Ff3dPen pen = {POSE.pen.start_width, end_width, POSE.pen.look};
    *ROOM.next_stroke++ = (Ff3dStroke){{POSE.position[0], POSE.position[1], POSE.position[2]}, {x, y, z}, pen};
    return true;
}

void ff3d_forward_aside(double distance, float end_width, Ff3dSite site) {
    Ff3dLanes to = POSE.position + POSE.axes[FF3D_HEADING] * distance;
    if (distance == 0.0 || !ff3d_is_safe(distance) || !add_stroke(to[0], to[1], to[2], end_width))
        ff3d_forward_carefully(distance, end_width, site);
    POSE.position = to;
}

void ff3d_move_aside(double x, double y, double z, Ff3dSite site) {
    if (!ff3d_is_plain_move(&POSE, x, y, z) || !add_stroke(x, y, z, POSE.pen.end_width)) ff3d_move_carefully(x, y, z, site);
}
