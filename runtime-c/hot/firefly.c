/* Moving and turning. Anything unusual goes to the Rust side. */
#include <float.h>

#include "angles.h"

#define POSE (ff3d_firefly.pose)

typedef struct {
    Ff3dLanes along[3];
} Axes;

FF3D_INLINE Axes load_axes(void) { return (Axes){{POSE.axes[0], POSE.axes[1], POSE.axes[2]}}; }

FF3D_INLINE void store_axes(Axes axes) {
    POSE.axes[0] = axes.along[0], POSE.axes[1] = axes.along[1], POSE.axes[2] = axes.along[2];
}

void ff3d_forward(double distance, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(__builtin_fabs(distance) <= ff3d_firefly.safe_distance))) goto carefully;
    Ff3dLanes from = POSE.position, to = from + POSE.axes[FF3D_HEADING] * distance;
    if (POSE.pen_is_down) {
        Ff3dStroke *stroke = ff3d_firefly.next_stroke;
        if (FF3D_UNLIKELY(stroke == ff3d_firefly.strokes_end || distance == 0.0)) goto carefully;
        stroke->from[0] = from[0], stroke->from[1] = from[1], stroke->from[2] = from[2];
        stroke->to[0] = to[0], stroke->to[1] = to[1], stroke->to[2] = to[2];
        stroke->pen = POSE.pen;
        ff3d_firefly.next_stroke = stroke + 1;
    } else {
        ff3d_firefly.moved_with_pen_up = true;
    }
    POSE.position = to;
    return;
carefully:;
    /* It turns nothing. Saying so lets LLVM keep the axes in registers on the usual path. */
    Axes axes = load_axes();
    ff3d_forward_carefully(distance, site);
    store_axes(axes);
}

/* Rounding bends the axes a little at each turn, so now and then they are put right. They are stored here, where
 * LLVM sees it, so that it can hand them from one turn to the next in registers. */
FF3D_INLINE void count_turn(void) {
    int32_t turns = POSE.turns_until_straightened - 1;
    if (FF3D_UNLIKELY(turns == 0)) {
        turns = FF3D_TURNS_BETWEEN_STRAIGHTENING;
        Ff3dLanes straight[3];
        ff3d_straighten(straight);
        store_axes((Axes){{straight[0], straight[1], straight[2]}});
    }
    POSE.turns_until_straightened = turns;
}

FF3D_INLINE void turn_toward(int64_t axis, int64_t toward, double sine, double cosine) {
    Ff3dLanes first = POSE.axes[axis], second = POSE.axes[toward];
    POSE.axes[axis] = first * cosine + second * sine;
    POSE.axes[toward] = second * cosine - first * sine;
    count_turn();
}

FF3D_INLINE void turn(int64_t direction, Ff3dPair angle) {
    bool is_reversed = direction == FF3D_TURN_RIGHT || direction == FF3D_TURN_DOWN;
    turn_toward(direction == FF3D_ROLL ? FF3D_LEFT : FF3D_HEADING, direction <= FF3D_TURN_RIGHT ? FF3D_LEFT : FF3D_UP,
                is_reversed ? -angle[0] : angle[0], angle[1]);
}

void ff3d_turn_toward(int64_t axis, int64_t toward, double sine, double cosine) {
    turn_toward(axis, toward, sine, cosine);
}

void ff3d_turn_by(const double *weights) {
    Ff3dLanes heading = POSE.axes[FF3D_HEADING], left = POSE.axes[FF3D_LEFT], up = POSE.axes[FF3D_UP];
    POSE.axes[FF3D_HEADING] = heading * weights[0] + left * weights[1] + up * weights[2];
    POSE.axes[FF3D_LEFT] = heading * weights[3] + left * weights[4] + up * weights[5];
    POSE.axes[FF3D_UP] = heading * weights[6] + left * weights[7] + up * weights[8];
    count_turn();
}

void ff3d_turn_int(int64_t direction, int64_t degrees) {
    if ((uint64_t)degrees + 360 >= 720) degrees %= 360;
    turn(direction, ff3d_whole_degrees[degrees + 360]);
}

void ff3d_turn_float(int64_t direction, double degrees, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(__builtin_fabs(degrees) <= FF3D_PLAIN_ANGLE))) {
        if (!(__builtin_fabs(degrees) <= FLT_MAX)) ff3d_fail_size("the angle", degrees, site);
        degrees = __builtin_fmod(degrees, 360.0);
    }
    turn(direction, sine_cosine_of_plain_angle(degrees));
}

FF3D_INLINE bool spells(const Ff3dString *text, const char *word) {
    size_t length = __builtin_strlen(word);
    return text->length == (int64_t)length && text->width == 1 && __builtin_memcmp(text->characters, word, length) == 0;
}

int64_t ff3d_direction(const Ff3dString *name, Ff3dSite site) {
    if (spells(name, "left")) return FF3D_TURN_LEFT;
    if (spells(name, "right")) return FF3D_TURN_RIGHT;
    if (spells(name, "up")) return FF3D_TURN_UP;
    if (spells(name, "down")) return FF3D_TURN_DOWN;
    ff3d_fail_direction(name, site);
}

void ff3d_reset_position(void) { POSE.position = (Ff3dLanes){0}; }

void ff3d_home(void) {
    POSE.position = (Ff3dLanes){0};
    POSE.axes[FF3D_HEADING] = (Ff3dLanes){1, 0, 0};
    POSE.axes[FF3D_LEFT] = (Ff3dLanes){0, 0, -1};
    POSE.axes[FF3D_UP] = (Ff3dLanes){0, 1, 0};
    POSE.turns_until_straightened = FF3D_TURNS_BETWEEN_STRAIGHTENING;
}

void ff3d_push(Ff3dSite site) {
    if (FF3D_UNLIKELY(ff3d_firefly.saved_count == ff3d_firefly.saved_capacity)) ff3d_grow_saved_poses(site);
    ff3d_firefly.saved[ff3d_firefly.saved_count++] = POSE;
}

void ff3d_pop(Ff3dSite site) {
    if (FF3D_UNLIKELY(ff3d_firefly.saved_count == 0)) ff3d_fail("`pop` has no `push` to go back to", site);
    POSE = ff3d_firefly.saved[--ff3d_firefly.saved_count];
}

/* Adding zero turns -0.0, which would puzzle whoever prints it, into 0.0. */
FF3D_INLINE void copy_out(double *result, const Ff3dLanes *lanes) {
    for (int axis = 0; axis < 3; axis++) result[axis] = (*lanes)[axis] + 0.0;
}

void ff3d_get_position(double *result) { copy_out(result, &POSE.position); }

void ff3d_get_heading(double *result) { copy_out(result, &POSE.axes[FF3D_HEADING]); }

void ff3d_get_up(double *result) { copy_out(result, &POSE.axes[FF3D_UP]); }

void ff3d_get_left(double *result) { copy_out(result, &POSE.axes[FF3D_LEFT]); }

void ff3d_to_world(double *result, double ahead, double up, double right) {
    Ff3dLanes offset = POSE.axes[FF3D_HEADING] * ahead + POSE.axes[FF3D_UP] * up - POSE.axes[FF3D_LEFT] * right;
    Ff3dLanes point = POSE.position + offset;
    copy_out(result, &point);
}

double ff3d_get_x(void) { return POSE.position[0] + 0.0; }

double ff3d_get_y(void) { return POSE.position[1] + 0.0; }

double ff3d_get_z(void) { return POSE.position[2] + 0.0; }
