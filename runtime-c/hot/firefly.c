/* Moving and turning. Anything unusual goes to the Rust side. */
#include <float.h>

#include "angles.h"

#define POSE (ff3d_firefly.pose)
#define ROOM (ff3d_firefly.room)

typedef struct {
    Ff3dLanes along[3];
} Axes;

FF3D_INLINE Axes load_axes(void) { return (Axes){{POSE.axes[0], POSE.axes[1], POSE.axes[2]}}; }

FF3D_INLINE void store_axes(Axes axes) {
    POSE.axes[0] = axes.along[0], POSE.axes[1] = axes.along[1], POSE.axes[2] = axes.along[2];
}

typedef float Point __attribute__((vector_size(16), aligned(4)));

/* Says whether it could: the pen is up, or there is room for a line. */
FF3D_INLINE bool leave_trail(const Ff3dLanes *to, bool has_length) {
    if (!POSE.pen_is_down) return ff3d_firefly.moved_with_pen_up = true;
    Ff3dLine *line = ROOM.next_line;
    if (FF3D_UNLIKELY(line == ROOM.lines_end || !has_length)) return false;
    if (FF3D_UNLIKELY(POSE.pen.look != ROOM.look)) *ROOM.next_change++ = (Ff3dLookChange){line, ROOM.look = POSE.pen.look};
    /* Lets LLVM keep the pose in registers. */
    __builtin_assume_separate_storage(line, &ff3d_firefly);
    *(Point *)line->from = __builtin_convertvector(POSE.position - ROOM.origin, Point);
    *(Point *)line->to = __builtin_convertvector(*to - ROOM.origin, Point);
    ROOM.next_line = line + 1;
    return true;
}

FF3D_INLINE void fly_ahead(double distance, const float *end_width, Ff3dSite site) {
    Ff3dLanes to = POSE.position + POSE.axes[FF3D_HEADING] * distance;
    if (FF3D_UNLIKELY(!ff3d_is_safe(distance) || !leave_trail(&to, distance != 0.0))) {
        /* It turns nothing. Saying so lets LLVM keep the axes in registers on the usual path. */
        Axes axes = load_axes();
        ff3d_forward_aside(distance, *end_width, site);
        store_axes(axes);
    }
    POSE.position = to;
}

void ff3d_forward(double distance, Ff3dSite site) { fly_ahead(distance, &POSE.pen.end_width, site); }

void ff3d_taper(double distance, double end_width, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(end_width >= 0.0 && end_width <= FLT_MAX))) ff3d_fail_size("the end width", end_width, site);
    fly_ahead(distance, &(float){(float)end_width}, site);
    ff3d_set_pen_width(end_width, site);
}

void ff3d_move_to(double x, double y, double z, Ff3dSite site) {
    Ff3dLanes to = {x, y, z, 0.0};
    if (FF3D_UNLIKELY(!ff3d_is_plain_move(x, y, z) || !leave_trail(&to, true))) ff3d_move_aside(x, y, z, site);
    POSE.position = to;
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

void ff3d_check_angle(double degrees, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(__builtin_fabs(degrees) <= FLT_MAX))) ff3d_fail_size("the angle", degrees, site);
}

void ff3d_turn_float(int64_t direction, double degrees, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(__builtin_fabs(degrees) <= FF3D_PLAIN_ANGLE))) {
        ff3d_check_angle(degrees, site);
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

typedef Ff3dPose LoosePose __attribute__((aligned(8)));

/* Each field is read as it was written, since a wider read would have to wait for the cache. */
FF3D_INLINE void copy_pose(LoosePose *to, const LoosePose *from, int64_t parts) {
    if (parts & FF3D_POSITION) to->position = from->position;
    if (parts & FF3D_AXES) {
        to->axes[0] = from->axes[0], to->axes[1] = from->axes[1], to->axes[2] = from->axes[2];
        to->turns_until_straightened = from->turns_until_straightened;
    }
    if (parts & FF3D_PEN) {
        to->pen.start_width = from->pen.start_width, to->pen.end_width = from->pen.end_width;
        to->pen.look = from->pen.look, to->width = from->width;
        to->pen_is_down = from->pen_is_down, to->sides = from->sides;
    }
}

void ff3d_save(void *room, int64_t parts) { copy_pose(room, &POSE, parts); }

void ff3d_restore(void *room, int64_t parts) { copy_pose(&POSE, room, parts); }

void ff3d_push(Ff3dSite site) {
    if (FF3D_UNLIKELY(ff3d_firefly.saved_count == ff3d_firefly.saved_capacity)) ff3d_grow_saved_poses(site);
    copy_pose(&ff3d_firefly.saved[ff3d_firefly.saved_count++], &POSE, FF3D_POSITION | FF3D_AXES | FF3D_PEN);
}

void ff3d_pop(Ff3dSite site) {
    if (FF3D_UNLIKELY(ff3d_firefly.saved_count == 0)) ff3d_fail("`pop` has no `push` to go back to", site);
    copy_pose(&POSE, &ff3d_firefly.saved[--ff3d_firefly.saved_count], FF3D_POSITION | FF3D_AXES | FF3D_PEN);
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
