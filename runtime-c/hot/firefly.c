/* Moving and turning. Anything unusual goes to the Rust side. */
#include <float.h>

#include "angles.h"

#define POSE (ff3d_firefly.pose)
#define ROOM (ff3d_firefly.room)

typedef Ff3dPose LoosePose __attribute__((aligned(8)));
typedef float Point __attribute__((vector_size(16), aligned(4)));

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

/* These go round a call to the runtime. Since no register is then kept across it, none is spilled on the usual path. */
FF3D_INLINE void put_down(const Ff3dPose *at) { copy_pose(&POSE, at, FF3D_POSITION | FF3D_AXES); }

FF3D_INLINE void pick_up(Ff3dPose *at) { copy_pose(at, &POSE, FF3D_POSITION | FF3D_AXES); }

/* Above zero and at most FF3D_SAFE_DISTANCE, either way, in one comparison. */
FF3D_INLINE bool is_plain_step(double distance) {
    union { double number; uint64_t bits; } step = {distance}, longest = {FF3D_SAFE_DISTANCE};
    return 2 * step.bits - 1 < 2 * longest.bits;
}

/* Says whether there was room. */
FF3D_INLINE bool add_line(const Ff3dLanes *from, const Ff3dLanes *to) {
    Ff3dLine *line = ROOM.next_line;
    if (FF3D_UNLIKELY(line == ROOM.lines_end)) return false;
    if (FF3D_UNLIKELY(POSE.pen.look != ROOM.look)) *ROOM.next_change++ = (Ff3dLookChange){line, ROOM.look = POSE.pen.look};
    /* Lets LLVM keep the pen and the room in registers. */
    __builtin_assume_separate_storage(line, &ff3d_firefly);
    *(Point *)line->from = __builtin_convertvector(*from - ROOM.origin, Point);
    *(Point *)line->to = __builtin_convertvector(*to - ROOM.origin, Point);
    ROOM.next_line = line + 1;
    return true;
}

FF3D_INLINE bool note_lifted_pen(void) { return ff3d_firefly.moved_with_pen_up = true; }

FF3D_INLINE void fly_ahead(Ff3dPose *at, double distance, const float *end_width, Ff3dSite site) {
    Ff3dLanes to = at->position + at->axes[FF3D_HEADING] * distance;
    bool is_done = __builtin_expect(POSE.pen_is_down, true) ? is_plain_step(distance) && add_line(&at->position, &to)
                                                            : ff3d_is_safe(distance) && note_lifted_pen();
    if (FF3D_UNLIKELY(!is_done)) {
        put_down(at);
        ff3d_forward_aside(distance, *end_width, site);
        pick_up(at);
    } else {
        at->position = to;
    }
}

void ff3d_forward(Ff3dPose *at, double distance, Ff3dSite site) { fly_ahead(at, distance, &POSE.pen.end_width, site); }

void ff3d_taper(Ff3dPose *at, double distance, double end_width, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(end_width >= 0.0 && end_width <= FLT_MAX))) ff3d_fail_size("the end width", end_width, site);
    fly_ahead(at, distance, &(float){(float)end_width}, site);
    ff3d_set_pen_width(end_width, site);
}

void ff3d_move_to(Ff3dPose *at, double x, double y, double z, Ff3dSite site) {
    Ff3dLanes to = {x, y, z, 0.0};
    bool is_done = ff3d_is_plain_move(at, x, y, z) && (POSE.pen_is_down ? add_line(&at->position, &to) : note_lifted_pen());
    if (FF3D_UNLIKELY(!is_done)) {
        put_down(at);
        ff3d_move_aside(x, y, z, site);
        pick_up(at);
    }
    at->position = to;
}

/* Rounding bends the axes a little at each turn, so now and then they are put right. */
FF3D_INLINE void count_turn(Ff3dPose *at) {
    if (FF3D_UNLIKELY(--at->turns_until_straightened == 0)) {
        at->turns_until_straightened = FF3D_TURNS_BETWEEN_STRAIGHTENING;
        put_down(at);
        ff3d_straighten();
        pick_up(at);
    }
}

FF3D_INLINE void turn_toward(Ff3dPose *at, int64_t axis, int64_t toward, const Ff3dLanes *sine, const Ff3dLanes *cosine) {
    /* An index that is known only at run time would keep the axes in memory. */
    Ff3dLanes first = axis == FF3D_HEADING ? at->axes[FF3D_HEADING] : at->axes[FF3D_LEFT];
    Ff3dLanes second = toward == FF3D_LEFT ? at->axes[FF3D_LEFT] : at->axes[FF3D_UP];
    Ff3dLanes turned = first * *cosine + second * *sine, following = second * *cosine - first * *sine;
    at->axes[FF3D_HEADING] = axis == FF3D_HEADING ? turned : at->axes[FF3D_HEADING];
    at->axes[FF3D_LEFT] = axis == FF3D_LEFT ? turned : toward == FF3D_LEFT ? following : at->axes[FF3D_LEFT];
    at->axes[FF3D_UP] = toward == FF3D_UP ? following : at->axes[FF3D_UP];
    count_turn(at);
}

#define COMPUTED(factor) ((Ff3dLanes){factor, factor, factor, factor})
/* Unlike four equal lanes, this is not broadcast first: the multiplication reads it from memory. */
#define LITERAL(factor) ((Ff3dLanes){factor, factor, factor, 0.0})

FF3D_INLINE void turn(Ff3dPose *at, int64_t direction, Ff3dPair angle) {
    double sine = direction == FF3D_TURN_RIGHT || direction == FF3D_TURN_DOWN ? -angle[0] : angle[0];
    turn_toward(at, direction == FF3D_ROLL ? FF3D_LEFT : FF3D_HEADING, direction <= FF3D_TURN_RIGHT ? FF3D_LEFT : FF3D_UP,
                &COMPUTED(sine), &COMPUTED(angle[1]));
}

void ff3d_turn_toward(Ff3dPose *at, int64_t axis, int64_t toward, double sine, double cosine) {
    turn_toward(at, axis, toward, &LITERAL(sine), &LITERAL(cosine));
}

void ff3d_turn_by(Ff3dPose *at, const double *weights) {
    Ff3dLanes heading = at->axes[FF3D_HEADING], left = at->axes[FF3D_LEFT], up = at->axes[FF3D_UP];
    at->axes[FF3D_HEADING] = heading * LITERAL(weights[0]) + left * LITERAL(weights[1]) + up * LITERAL(weights[2]);
    at->axes[FF3D_LEFT] = heading * LITERAL(weights[3]) + left * LITERAL(weights[4]) + up * LITERAL(weights[5]);
    at->axes[FF3D_UP] = heading * LITERAL(weights[6]) + left * LITERAL(weights[7]) + up * LITERAL(weights[8]);
    count_turn(at);
}

void ff3d_turn_int(Ff3dPose *at, int64_t direction, int64_t degrees) {
    if ((uint64_t)degrees + 360 >= 720) degrees %= 360;
    turn(at, direction, ff3d_whole_degrees[degrees + 360]);
}

void ff3d_check_angle(double degrees, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(__builtin_fabs(degrees) <= FLT_MAX))) ff3d_fail_size("the angle", degrees, site);
}

void ff3d_turn_float(Ff3dPose *at, int64_t direction, double degrees, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(__builtin_fabs(degrees) <= FF3D_PLAIN_ANGLE))) {
        ff3d_check_angle(degrees, site);
        degrees = __builtin_fmod(degrees, 360.0);
    }
    turn(at, direction, sine_cosine_of_plain_angle(degrees));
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

void ff3d_reset_position(Ff3dPose *at) { at->position = (Ff3dLanes){0}; }

void ff3d_home(Ff3dPose *at) {
    at->position = (Ff3dLanes){0};
    at->axes[FF3D_HEADING] = (Ff3dLanes){1, 0, 0};
    at->axes[FF3D_LEFT] = (Ff3dLanes){0, 0, -1};
    at->axes[FF3D_UP] = (Ff3dLanes){0, 1, 0};
    at->turns_until_straightened = FF3D_TURNS_BETWEEN_STRAIGHTENING;
}

void ff3d_save(Ff3dPose *at, void *room, int64_t parts) {
    copy_pose(room, at, parts & ~FF3D_PEN);
    copy_pose(room, &POSE, parts & FF3D_PEN);
}

void ff3d_restore(Ff3dPose *at, void *room, int64_t parts) {
    copy_pose(at, room, parts & ~FF3D_PEN);
    copy_pose(&POSE, room, parts & FF3D_PEN);
}

void ff3d_push(Ff3dPose *at, Ff3dSite site) {
    if (FF3D_UNLIKELY(ff3d_firefly.saved_count == ff3d_firefly.saved_capacity)) ff3d_grow_saved_poses(site);
    ff3d_save(at, &ff3d_firefly.saved[ff3d_firefly.saved_count++], FF3D_POSITION | FF3D_AXES | FF3D_PEN);
}

void ff3d_pop(Ff3dPose *at, Ff3dSite site) {
    if (FF3D_UNLIKELY(ff3d_firefly.saved_count == 0)) ff3d_fail_pop(site);
    ff3d_restore(at, &ff3d_firefly.saved[--ff3d_firefly.saved_count], FF3D_POSITION | FF3D_AXES | FF3D_PEN);
}

/* Adding zero turns -0.0, which would puzzle whoever prints it, into 0.0. */
FF3D_INLINE void copy_out(double *result, const Ff3dLanes *lanes) {
    for (int axis = 0; axis < 3; axis++) result[axis] = (*lanes)[axis] + 0.0;
}

void ff3d_get_position(double *result, Ff3dPose *at) { copy_out(result, &at->position); }

void ff3d_get_heading(double *result, Ff3dPose *at) { copy_out(result, &at->axes[FF3D_HEADING]); }

void ff3d_get_up(double *result, Ff3dPose *at) { copy_out(result, &at->axes[FF3D_UP]); }

void ff3d_get_left(double *result, Ff3dPose *at) { copy_out(result, &at->axes[FF3D_LEFT]); }

void ff3d_to_world(double *result, Ff3dPose *at, double ahead, double up, double right) {
    Ff3dLanes offset = at->axes[FF3D_HEADING] * ahead + at->axes[FF3D_UP] * up - at->axes[FF3D_LEFT] * right;
    Ff3dLanes point = at->position + offset;
    copy_out(result, &point);
}

double ff3d_get_x(Ff3dPose *at) { return at->position[0] + 0.0; }

double ff3d_get_y(Ff3dPose *at) { return at->position[1] + 0.0; }

double ff3d_get_z(Ff3dPose *at) { return at->position[2] + 0.0; }
