/* The runtime's variables, and its count of the program's memory. */
#include <stdlib.h>
#include <string.h>

#include "hot/angles.h"

_Static_assert(sizeof(Ff3dStroke) == 64 && sizeof(Ff3dPose) == 160, "crates/ff3d-core has these layouts");
_Static_assert(offsetof(Ff3dFirefly, moved_with_pen_up) == 288, "crates/ff3d-core has this layout");

Ff3dFirefly ff3d_firefly;
Ff3dPair ff3d_whole_degrees[720];
Ff3dLetter ff3d_letters[128];
uint64_t ff3d_seed, ff3d_random_state;
const char *ff3d_stack_limit;

/* The heap and the stack share one limit. The stack starts with all that it may need, and lends what it is not using. */
static int64_t bytes_left, bytes_lent_by_stack;
/* Loans are whole steps, and so whole pages. */
enum { STEP = 1 << 20 };

void ff3d_prepare(uint64_t seed, uint64_t memory_besides_stack, const char *stack_limit) {
    ff3d_seed = ff3d_random_state = seed;
    bytes_left = (int64_t)memory_besides_stack;
    ff3d_stack_limit = stack_limit;
    for (int degrees = -360; degrees < 360; degrees++) ff3d_whole_degrees[degrees + 360] = sine_cosine(degrees);
    for (int code = 0; code < 128; code++) ff3d_letters[code] = (Ff3dLetter){INT64_MAX / 2, 1, 1, 1, {(uint8_t)code}};
    ff3d_home(&ff3d_firefly.pose);
    ff3d_set_pen(true);
    ff3d_set_pen_color(255, 176, 0, 0);
    ff3d_set_pen_width(0.0, 0);
    ff3d_set_pen_opacity(1.0, 0);
    ff3d_set_pen_finish(0.0, 0.5, 0);
    ff3d_set_sides(48, 0);
}

static void move_stack_limit(int64_t bytes) {
    ff3d_stack_limit += bytes;
    bytes_lent_by_stack += bytes;
    bytes_left += bytes;
}

static int64_t bytes_stack_can_lend(void) {
    int64_t unused = (int64_t)((uintptr_t)__builtin_frame_address(0) - (uintptr_t)ff3d_stack_limit);
    return unused > 2 * STEP ? unused - 2 * STEP : 0;
}

int64_t ff3d_memory_left(void) { return bytes_left + bytes_stack_can_lend(); }

FF3D_RARE static bool borrow_from_stack(int64_t bytes) {
    if (bytes > bytes_stack_can_lend()) return false;
    int64_t loan = (bytes + STEP - 1) / STEP * STEP;
    /* An earlier recursion may have filled them. */
    ff3d_discard_pages(ff3d_stack_limit, (size_t)loan);
    move_stack_limit(loan);
    return true;
}

/* It keeps a step back, so that a loop that allocates and frees does not borrow each time. */
FF3D_RARE static void repay_stack(void) {
    int64_t spare = (bytes_left / STEP - 1) * STEP;
    move_stack_limit(-(spare < bytes_lent_by_stack ? spare : bytes_lent_by_stack));
}

bool ff3d_reserve(int64_t bytes) {
    if (FF3D_UNLIKELY(bytes > bytes_left) && !borrow_from_stack(bytes - bytes_left)) return false;
    bytes_left -= bytes;
    return true;
}

static void charge(int64_t bytes, Ff3dSite site) {
    if (!ff3d_reserve(bytes)) ff3d_fail_memory(site);
}

void *ff3d_resize(void *block, int64_t old_bytes, int64_t new_bytes, Ff3dSite site) {
    charge(new_bytes - old_bytes, site);
    void *resized = block ? realloc(block, (size_t)new_bytes) : malloc((size_t)new_bytes);
    if (!resized) ff3d_fail_memory(site);
    ff3d_prefer_huge_pages(resized, (size_t)new_bytes);
    return resized;
}

void ff3d_give_back(int64_t bytes) {
    bytes_left += bytes;
    if (FF3D_UNLIKELY(bytes_lent_by_stack > 0) && bytes_left >= 2 * STEP) repay_stack();
}

void ff3d_free(void *block, int64_t bytes) {
    ff3d_give_back(bytes);
    free(block);
}

void ff3d_grow_saved_poses(Ff3dSite site) {
    Ff3dFirefly *firefly = &ff3d_firefly;
    int64_t old_bytes = firefly->saved_capacity * (int64_t)sizeof(Ff3dPose);
    firefly->saved_capacity = 2 * firefly->saved_capacity + 64;
    int64_t new_bytes = firefly->saved_capacity * (int64_t)sizeof(Ff3dPose);
    charge(new_bytes, site);
    /* Not realloc, which would not keep the alignment that vector instructions need. */
    Ff3dPose *saved = aligned_alloc(_Alignof(Ff3dPose), (size_t)new_bytes);
    if (!saved) ff3d_fail_memory(site);
    if (old_bytes) memcpy(saved, firefly->saved, (size_t)old_bytes);
    ff3d_free(firefly->saved, old_bytes);
    firefly->saved = saved;
}
