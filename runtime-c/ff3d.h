/* The one interface between generated code and the runtime.
 *
 * The files in hot/ are compiled twice: to bitcode, which LLVM inlines into programs, and to machine code for
 * the calls that stay calls. The other C files and crates/ff3d-runtime implement the rest.
 *
 * Strings and arrays are lent to a function unless it says that it takes them; a returned one is the caller's. */
#ifndef FF3D_H
#define FF3D_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#pragma GCC visibility push(hidden)

#define FF3D_FAILS __attribute__((noreturn, cold))
#define FF3D_RARE __attribute__((cold))
#define FF3D_INLINE static inline __attribute__((always_inline))
#define FF3D_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* One more than an index into the program's `sites`. 0 is nowhere. */
typedef uint64_t Ff3dSite;

/* Bytes of a file. */
typedef struct {
    uint32_t file, start, end;
} Ff3dSpan;

enum Ff3dKind { FF3D_INT = 1, FF3D_FLOAT, FF3D_BOOL, FF3D_STRING, FF3D_VECTOR, FF3D_STRUCT, FF3D_SHAPE, FF3D_ARRAY };

typedef struct Ff3dType Ff3dType;

typedef struct {
    const char *name;
    const Ff3dType *type;
    int64_t offset;
} Ff3dField;

/* An array knows the type of its own items, so all arrays are alike here. */
struct Ff3dType {
    int64_t kind, size, holds_references;
    const char *name;        /* of a struct */
    const Ff3dField *fields; /* of a struct or a vector */
    int64_t field_count;
};

/* ---- Starting and failing ---- */

typedef struct {
    const char *name;
    int64_t kind;
    const char *usual, *low, *high; /* as -D would give them; low and high may be null */
} Ff3dParameter;

typedef struct {
    const char *name, *text;
    uint64_t length;
} Ff3dFile;

/* What to blame if a run ends oddly. */
typedef struct {
    Ff3dSite site;
    const char *label, *help;
} Ff3dSuspect;

/* What it takes to find the chain of calls through one module's code. `calls` is a list of records of 32-bit words:
 * the distance from the record to a place just after a call, a count, and the sites of so many calls, innermost first. */
typedef struct {
    const void *unwinding; /* the module's .eh_frame */
    const int32_t *calls, *calls_end;
} Ff3dCallTable;

typedef struct {
    const Ff3dFile *files; /* the main one first */
    const Ff3dSpan *sites;
    const char *stem;
    int64_t (*run)(void);
    int64_t (*run_with_avx2)(void); /* the same program compiled again, or null */
    const Ff3dParameter *parameters;
    uint64_t parameter_count, stack_bytes, file_count;
    const Ff3dSuspect *suspects;      /* for a lifted pen, an unmatched push, a cleared drawing and no drawing */
    const Ff3dCallTable *call_tables; /* until one that is all null; or null */
} Ff3dProgram;

int ff3d_start(int argument_count, char **arguments, const Ff3dProgram *program);
void ff3d_read_parameter(int64_t index, void *value);

/* A recursive function fails when its frame lies below this address. It moves as memory is taken and freed. */
extern const char *ff3d_stack_limit;

FF3D_FAILS void ff3d_fail_division(Ff3dSite site);
/* `sign` is the operator's character. After `+` and `-`, `left` is the wrapped result, which has taken its register. */
FF3D_FAILS void ff3d_fail_overflow(int64_t left, int64_t sign, int64_t right, Ff3dSite site);
FF3D_FAILS void ff3d_fail_recursion(const char *function, Ff3dSite site);
FF3D_FAILS void ff3d_fail_index(int64_t index, int64_t length, bool is_string, Ff3dSite site);

/* ---- Strings and arrays ---- */

typedef struct {
    int64_t references, length, capacity;
    /* 1 byte a character if all are ASCII, else 4: indexing never has to search, and debuggers can read both. */
    int64_t width;
    uint8_t characters[]; /* and a zero, for debuggers */
} Ff3dString;

typedef struct {
    int64_t references, length, capacity;
    char *items;
    const Ff3dType *item_type;
} Ff3dArray;

void ff3d_retain_string(Ff3dString *text);
void ff3d_release_string(Ff3dString *text);
Ff3dString *ff3d_string_from_characters(const uint32_t *characters, int64_t length);
Ff3dString *ff3d_string_join(Ff3dString *taken, const Ff3dString *more, Ff3dSite site);
Ff3dString *ff3d_string_at(const Ff3dString *text, int64_t index, Ff3dSite site);
int64_t ff3d_string_length(const Ff3dString *text);
bool ff3d_string_equal(const Ff3dString *left, const Ff3dString *right);
int64_t ff3d_string_compare(const Ff3dString *left, const Ff3dString *right);

void ff3d_retain_array(Ff3dArray *array);
void ff3d_release_array(Ff3dArray *array);
Ff3dArray *ff3d_array_new(const Ff3dType *item_type);
Ff3dArray *ff3d_array_filled(const Ff3dType *item_type, int64_t count, const void *item, Ff3dSite site);
int64_t ff3d_array_length(const Ff3dArray *array);
/* Each gives the address of an item, for the caller to read or write. */
void *ff3d_array_at(const Ff3dArray *array, int64_t item_size, int64_t index, Ff3dSite site);
void *ff3d_array_item(const Ff3dArray *array, int64_t item_size, int64_t index_in_range);
void *ff3d_array_add_last(Ff3dArray *array, int64_t item_size, Ff3dSite site);
void *ff3d_array_remove_last(Ff3dArray *array, int64_t item_size, Ff3dSite site);
void ff3d_sort_ints(Ff3dArray *array);
void ff3d_sort_floats(Ff3dArray *array);
void ff3d_sort_strings(Ff3dArray *array);

FF3D_FAILS void ff3d_fail_with_string(const Ff3dString *message, Ff3dSite site);
void ff3d_print(const Ff3dType *type, const void *value);
Ff3dString *ff3d_to_string(const Ff3dType *type, const void *value);

/* ---- Maths ---- */

double ff3d_sin(double degrees);
double ff3d_cos(double degrees);
double ff3d_tan(double degrees);
double ff3d_asin(double x);
double ff3d_acos(double x);
double ff3d_atan2(double y, double x);
double ff3d_pow(double base, double exponent);
double ff3d_exp(double x);
double ff3d_log(double x);
int64_t ff3d_truncate(double x, Ff3dSite site);
void ff3d_normalize(double *result, double x, double y, double z);
double ff3d_distance(double ax, double ay, double az, double bx, double by, double bz);

double ff3d_lerp(double a, double b, double t);
void ff3d_lerp_points(double *result, double ax, double ay, double az, double bx, double by, double bz, double t);
void ff3d_lerp_colors(int64_t *result, int64_t ax, int64_t ay, int64_t az, int64_t bx, int64_t by, int64_t bz, double t,
                      Ff3dSite site);
int64_t ff3d_clamp_int(int64_t n, int64_t low, int64_t high, Ff3dSite site);
double ff3d_clamp_float(double x, double low, double high, Ff3dSite site);

double ff3d_random(void);
double ff3d_random_float(double low, double high, Ff3dSite site);
int64_t ff3d_random_int(int64_t low, int64_t high, Ff3dSite site);
double ff3d_noise_on_line(double x, Ff3dSite site);
double ff3d_noise(double x, double y, double z, Ff3dSite site);

void ff3d_hsv(int64_t *result, double hue, double saturation, double value, Ff3dSite site);
void ff3d_color(int64_t *result, const Ff3dString *name, Ff3dSite site);

/* ---- The firefly ---- */

enum Ff3dAxis { FF3D_HEADING, FF3D_LEFT, FF3D_UP };
enum Ff3dDirection { FF3D_TURN_LEFT, FF3D_TURN_RIGHT, FF3D_TURN_UP, FF3D_TURN_DOWN, FF3D_ROLL };

/* x, y, z and a zero, so that vector instructions apply. */
typedef double Ff3dLanes __attribute__((vector_size(32)));

/* The bits of ff3d_scene::Look: from the lowest, a byte each of red, green and blue, and two numbers of 20 bits. */
typedef uint64_t Ff3dLook;

/* What a stroke takes from the pen, in one copy. */
typedef struct {
    float start_width, end_width;
    Ff3dLook look;
} Ff3dPen;

/* The same layout as ff3d_scene::Stroke. */
typedef struct {
    double from[3], to[3];
    Ff3dPen pen;
} Ff3dStroke;

/* What push() saves. */
typedef struct {
    Ff3dLanes position, axes[3];
    Ff3dPen pen;
    double width;
    int32_t turns_until_straightened;
    bool pen_is_down;
    uint16_t sides; /* of a full circle */
} Ff3dPose;

/* A segment as a file has it. */
typedef struct {
    float from[3], to[3];
} Ff3dLine;

typedef struct {
    const Ff3dLine *first_line;
    Ff3dLook look;
} Ff3dLookChange;

/* The unused part of the buffer that the runtime has lent out: for lines or for strokes, never both. */
typedef struct {
    Ff3dLanes origin; /* of the lines */
    Ff3dLine *next_line, *lines_end; /* a float may be written past the end */
    Ff3dLookChange *next_change;
    Ff3dLook look; /* of the latest change */
    Ff3dStroke *next_stroke, *strokes_end;
} Ff3dRoom;

typedef struct {
    Ff3dPose pose;
    Ff3dRoom room;
    /* A move no longer than this cannot leave a float's range. Negative when every move needs the runtime, and
     * then the room is empty. */
    double safe_distance;
    Ff3dPose *saved;
    int64_t saved_count, saved_capacity;
    bool moved_with_pen_up;
} Ff3dFirefly;

extern Ff3dFirefly ff3d_firefly;

/* `at` has the position, the axes and their count of turns. It is the firefly's own pose, or a copy that the caller keeps
 * in registers and puts back before anything else reads the firefly. The pen is always the firefly's own. */
void ff3d_forward(Ff3dPose *at, double distance, Ff3dSite site);
void ff3d_taper(Ff3dPose *at, double distance, double end_width, Ff3dSite site);
void ff3d_move_to(Ff3dPose *at, double x, double y, double z, Ff3dSite site);
void ff3d_arc(double radius, double degrees, Ff3dSite site);
void ff3d_curve_to(double ax, double ay, double az, double bx, double by, double bz, double x, double y, double z,
                   Ff3dSite site);
void ff3d_look_at(double x, double y, double z, Ff3dSite site);
/* Only a build for the preview has these, around each call that may draw. The second takes what the first gave. */
int64_t ff3d_enter_call(Ff3dSite site);
void ff3d_leave_call(int64_t caller);
int64_t ff3d_direction(const Ff3dString *name, Ff3dSite site);
void ff3d_turn_int(Ff3dPose *at, int64_t direction, int64_t degrees);
void ff3d_turn_float(Ff3dPose *at, int64_t direction, double degrees, Ff3dSite site);
/* Turns that the compiler worked out: one axis toward another, or new axes as rows of weights of the old ones. */
void ff3d_turn_toward(Ff3dPose *at, int64_t axis, int64_t toward, double sine, double cosine);
void ff3d_turn_by(Ff3dPose *at, const double *weights);
void ff3d_reset_position(Ff3dPose *at);
void ff3d_home(Ff3dPose *at);
void ff3d_push(Ff3dPose *at, Ff3dSite site);
void ff3d_pop(Ff3dPose *at, Ff3dSite site);
void ff3d_check_angle(double degrees, Ff3dSite site);
/* A push and its pop, where the compiler has matched them. It lends the room, which has a word's alignment. */
enum Ff3dPosePart { FF3D_POSITION = 1, FF3D_AXES = 2, FF3D_PEN = 4 };
void ff3d_save(Ff3dPose *at, void *room, int64_t parts);
void ff3d_restore(Ff3dPose *at, void *room, int64_t parts);
void ff3d_get_position(double *result, Ff3dPose *at);
void ff3d_get_heading(double *result, Ff3dPose *at);
void ff3d_get_up(double *result, Ff3dPose *at);
void ff3d_get_left(double *result, Ff3dPose *at);
void ff3d_to_world(double *result, Ff3dPose *at, double ahead, double up, double right);
double ff3d_get_x(Ff3dPose *at);
double ff3d_get_y(Ff3dPose *at);
double ff3d_get_z(Ff3dPose *at);

void ff3d_set_pen(bool down);
bool ff3d_get_pen(void);
void ff3d_set_pen_color(int64_t red, int64_t green, int64_t blue, Ff3dSite site);
void ff3d_get_pen_color(int64_t *result);
void ff3d_set_pen_width(double diameter, Ff3dSite site);
double ff3d_get_pen_width(void);
void ff3d_set_pen_opacity(double opacity, Ff3dSite site);
void ff3d_set_pen_glow(double glow, Ff3dSite site);
void ff3d_set_pen_finish(double metal, double roughness, Ff3dSite site);
void ff3d_set_sides(int64_t sides, Ff3dSite site);

/* ---- Surfaces, solids and the scene. A shape is a positive number; 0 is unset. ---- */

void ff3d_begin_fill(Ff3dSite site);
void ff3d_end_fill(Ff3dSite site);
int64_t ff3d_extrude_fill(double thickness, Ff3dSite site);
void ff3d_next_loop(Ff3dSite site);
void ff3d_triangle(double ax, double ay, double az, double bx, double by, double bz, double cx, double cy, double cz,
                   Ff3dSite site);
void ff3d_label(const Ff3dString *text, double height, Ff3dSite site);
double ff3d_text_width(const Ff3dString *text, double height, Ff3dSite site);
int64_t ff3d_sphere(double radius, Ff3dSite site);
int64_t ff3d_cube(double side, Ff3dSite site);
int64_t ff3d_cuboid(double length, double height, double width, Ff3dSite site);
int64_t ff3d_cylinder(double height, double radius, Ff3dSite site);
int64_t ff3d_cone(double height, double radius, Ff3dSite site);
void ff3d_translate(int64_t shape, double x, double y, double z, Ff3dSite site);
void ff3d_scale(int64_t shape, double factor, Ff3dSite site);
void ff3d_set_color(int64_t shape, int64_t red, int64_t green, int64_t blue, Ff3dSite site);
int64_t ff3d_duplicate(int64_t shape, Ff3dSite site);
void ff3d_group(const Ff3dString *name);
void ff3d_clear(void);
void ff3d_camera(double field_of_view, Ff3dSite site);

/* ---- Paths, which are arrays of vec3<float>, and the solids beyond the five ---- */

void ff3d_begin_path(Ff3dSite site);
Ff3dArray *ff3d_end_path(Ff3dSite site);
Ff3dArray *ff3d_circle(double radius, Ff3dSite site);
Ff3dArray *ff3d_offset(Ff3dArray *outline, double distance, Ff3dSite site);
void ff3d_trace(Ff3dArray *path, Ff3dSite site);

int64_t ff3d_extrude(Ff3dArray *outline, double thickness, Ff3dSite site);
int64_t ff3d_extrude_all(Ff3dArray *outlines, double thickness, Ff3dSite site);
int64_t ff3d_rounded_cuboid(double length, double height, double width, double rounding, Ff3dSite site);
int64_t ff3d_frustum(double height, double bottom_radius, double top_radius, Ff3dSite site);
int64_t ff3d_revolve(Ff3dArray *outline, double degrees, Ff3dSite site);
int64_t ff3d_sweep(Ff3dArray *outline, Ff3dArray *path, Ff3dSite site);
int64_t ff3d_loft(Ff3dArray *outlines, Ff3dSite site);
int64_t ff3d_solid_label(const Ff3dString *text, double height, double thickness, Ff3dSite site);
/* `field` may fail on any thread. Other threads must not count references, take memory or check the stack. */
int64_t ff3d_isosurface(double (*field)(double x, double y, double z), double low_x, double low_y, double low_z,
                        double high_x, double high_y, double high_z, double cell, bool may_use_threads, Ff3dSite site);
void ff3d_begin_shape(Ff3dSite site);
int64_t ff3d_end_shape(Ff3dSite site);

int64_t ff3d_union(int64_t a, int64_t b, Ff3dSite site);
int64_t ff3d_union_of_all(Ff3dArray *shapes, Ff3dSite site);
int64_t ff3d_difference(int64_t a, int64_t b, Ff3dSite site);
int64_t ff3d_difference_of_all(Ff3dArray *shapes, Ff3dSite site);
int64_t ff3d_intersection(int64_t a, int64_t b, Ff3dSite site);
int64_t ff3d_intersection_of_all(Ff3dArray *shapes, Ff3dSite site);
int64_t ff3d_hull(int64_t a, int64_t b, Ff3dSite site);
int64_t ff3d_hull_of_all(Ff3dArray *shapes, Ff3dSite site);
void ff3d_stretch(int64_t shape, double x, double y, double z, Ff3dSite site);
void ff3d_turn_solid(int64_t shape, double x, double y, double z, double degrees, Ff3dSite site);
void ff3d_mirror(int64_t shape, double x, double y, double z, Ff3dSite site);
void ff3d_erase(int64_t shape, Ff3dSite site);
int64_t ff3d_stamp(int64_t shape, Ff3dSite site);
double ff3d_volume(int64_t shape, Ff3dSite site);
void ff3d_low_corner(double *result, int64_t shape, Ff3dSite site);
void ff3d_high_corner(double *result, int64_t shape, Ff3dSite site);

/* ---- Files that the compiler has decoded and put into the program ---- */

typedef struct {
    int64_t width, height;
    uint8_t channels[]; /* red, green and blue, row by row from the top */
} Ff3dImage;

typedef struct {
    int64_t count;
    int64_t lengths[]; /* then each point as two doubles: to the right of the page's bottom left, and up from it */
} Ff3dOutlines;

typedef struct {
    int64_t vertex_count, triangle_count;
    double coordinates[]; /* with Z up; then each triangle as three 32-bit indices */
} Ff3dMesh;

Ff3dArray *ff3d_load_image(const Ff3dImage *image, Ff3dSite site);
Ff3dArray *ff3d_load_outlines(const Ff3dOutlines *outlines, Ff3dSite site);
int64_t ff3d_load_shape(const Ff3dMesh *mesh, Ff3dSite site);

/* ---- 3CAD ---- */

int64_t ff3d_cad_cuboid(double height, double depth, double width, Ff3dSite site);
/* From 0 to 1 to a colour's 0 to 255. */
int64_t ff3d_cad_channel(double share, Ff3dSite site);
void ff3d_cad_paint(int64_t shape, int64_t red, int64_t green, int64_t blue, double opacity, Ff3dSite site);
void ff3d_cad_display(void);

/* ---- SFPL. The plan reaches the scene when it is finished. A size of 0 is automatic. ---- */

typedef int64_t Ff3dRgb; /* 0xRRGGBB */
#define FF3D_POINT(name) int64_t name##_x, int64_t name##_y, int64_t name##_unused

void ff3d_plan_begin(double wall_height, double wall_thickness, double text_height);
void ff3d_plan_line(FF3D_POINT(from), FF3D_POINT(to), Ff3dRgb color, Ff3dSite site);
void ff3d_plan_rectangle(FF3D_POINT(corner), int64_t width, int64_t length, Ff3dRgb contour, Ff3dRgb fill,
                         Ff3dSite site);
void ff3d_plan_ellipse(FF3D_POINT(centre), int64_t x_radius, int64_t y_radius, Ff3dRgb contour, Ff3dRgb fill,
                       Ff3dSite site);
void ff3d_plan_label(FF3D_POINT(corner), const Ff3dString *text, Ff3dRgb color, Ff3dSite site);
void ff3d_plan_wall(FF3D_POINT(from), FF3D_POINT(to), Ff3dRgb color, Ff3dSite site);
void ff3d_plan_window(FF3D_POINT(from), FF3D_POINT(to), Ff3dRgb color, Ff3dSite site);
void ff3d_plan_door(FF3D_POINT(from), FF3D_POINT(to), Ff3dRgb color, int64_t lr, int64_t bt, Ff3dSite site);
void ff3d_plan_stair(FF3D_POINT(corner), int64_t width, int64_t length, Ff3dRgb contour, Ff3dRgb fill,
                     int64_t direction, Ff3dSite site);
void ff3d_plan_dimension(FF3D_POINT(from), FF3D_POINT(to), const Ff3dString *text, int64_t position, Ff3dRgb color,
                         Ff3dSite site);
void ff3d_plan_finish(void);
Ff3dString *ff3d_plan_point_text(FF3D_POINT(point));
Ff3dString *ff3d_plan_color_text(Ff3dRgb color);

#pragma GCC visibility pop
#endif
