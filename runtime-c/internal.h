/* What the runtime's own parts, in C and in Rust, ask of each other. Generated code calls none of it directly. */
#ifndef FF3D_INTERNAL_H
#define FF3D_INTERNAL_H

#include "ff3d.h"

#pragma GCC visibility push(hidden)

/* A sine and a cosine. */
typedef double Ff3dPair __attribute__((vector_size(16)));

/* A string of one ASCII character. It has the layout of Ff3dString and is never freed. */
typedef struct {
    int64_t references, length, capacity, width;
    uint8_t character[8];
} Ff3dLetter;

enum { FF3D_TURNS_BETWEEN_STRAIGHTENING = 1024 };

/* The same as in ff3d-core's run.rs. */
#define FF3D_SAFE_DISTANCE 1e18

extern Ff3dPair ff3d_whole_degrees[720]; /* from -360 degrees up */
extern const Ff3dType ff3d_point_type;
extern Ff3dLetter ff3d_letters[128];
extern uint64_t ff3d_seed, ff3d_random_state;

/* The stack's limit lies at the edge of a page. */
void ff3d_prepare(uint64_t seed, uint64_t memory_besides_stack, const char *stack_limit);

/* Counts the program's memory, so that running out is an error and not a frozen computer. */
bool ff3d_reserve(int64_t bytes);
void ff3d_give_back(int64_t bytes);
int64_t ff3d_memory_left(void);
void *ff3d_resize(void *block, int64_t old_bytes, int64_t new_bytes, Ff3dSite site);
void ff3d_free(void *block, int64_t bytes);
void ff3d_prefer_huge_pages(void *block, size_t bytes);
void ff3d_discard_pages(const char *start, size_t bytes);
FF3D_FAILS void ff3d_fail_memory(Ff3dSite site);

void ff3d_free_string(Ff3dString *text);
Ff3dString *ff3d_string_join_by_copying(Ff3dString *taken, const Ff3dString *more, Ff3dSite site);
void ff3d_free_array(Ff3dArray *array);
Ff3dArray *ff3d_array_unfilled(const Ff3dType *item_type, int64_t length, Ff3dSite site);
Ff3dArray *ff3d_path_of(const double *coordinates, int64_t points, Ff3dSite site);
FF3D_RARE void ff3d_grow_array(Ff3dArray *array, Ff3dSite site);

/* A move that adds no line. */
FF3D_RARE void ff3d_forward_aside(double distance, float end_width, Ff3dSite site);
FF3D_RARE void ff3d_move_aside(double x, double y, double z, Ff3dSite site);
/* Any move at all. */
FF3D_RARE void ff3d_forward_carefully(double distance, float end_width, Ff3dSite site);
FF3D_RARE void ff3d_move_carefully(double x, double y, double z, Ff3dSite site);
FF3D_RARE void ff3d_straighten(void);
FF3D_RARE void ff3d_grow_saved_poses(Ff3dSite site);
FF3D_FAILS void ff3d_fail_pop(Ff3dSite site);
FF3D_FAILS void ff3d_fail_remove_last(Ff3dSite site);
FF3D_FAILS void ff3d_fail_length(int64_t count, Ff3dSite site);
FF3D_FAILS void ff3d_fail_sides(int64_t sides, Ff3dSite site);
FF3D_FAILS void ff3d_fail_truncation(double value, Ff3dSite site);
FF3D_FAILS void ff3d_fail_share(const char *name, double value, Ff3dSite site);
FF3D_FAILS void ff3d_fail_direction(const Ff3dString *name, Ff3dSite site);
FF3D_FAILS void ff3d_fail_color(int64_t red, int64_t green, int64_t blue, Ff3dSite site);
FF3D_FAILS void ff3d_fail_size(const char *name, double value, Ff3dSite site);
FF3D_FAILS void ff3d_fail_int_range(const char *function, int64_t low, int64_t high, Ff3dSite site);
FF3D_FAILS void ff3d_fail_float_range(const char *function, double low, double high, Ff3dSite site);

FF3D_INLINE uint32_t ff3d_character(const Ff3dString *text, int64_t index) {
    return text->width == 1 ? text->characters[index] : ((const uint32_t *)(const void *)text->characters)[index];
}

FF3D_INLINE bool ff3d_is_safe(double length) { return __builtin_fabs(length) <= ff3d_firefly.safe_distance; }

FF3D_INLINE bool ff3d_is_plain_move(const Ff3dPose *at, double x, double y, double z) {
    const Ff3dLanes *from = &at->position;
    return ff3d_is_safe(__builtin_fabs(x) + __builtin_fabs(y) + __builtin_fabs(z)) &&
           (x != (*from)[0] || y != (*from)[1] || z != (*from)[2]);
}

#pragma GCC visibility pop
#endif
