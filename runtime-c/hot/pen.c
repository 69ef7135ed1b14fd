#include <float.h>

#include "../internal.h"

#define PEN (ff3d_firefly.pose.pen)

/* Where each number starts in a look, and how many bits it has. A look is set whole, since each move reads it whole. */
enum { RGB = 0, RGB_BITS = 24, OPACITY_AND_METAL = 24, GLOW_AND_ROUGHNESS = 44, PAIR_BITS = 20 };

FF3D_INLINE uint32_t look_bits(int start, int count) { return (uint32_t)(PEN.look >> start & ((UINT64_C(1) << count) - 1)); }

FF3D_INLINE void set_look_bits(int start, int count, uint64_t bits) {
    PEN.look = (PEN.look & ~(((UINT64_C(1) << count) - 1) << start)) | bits << start;
}

void ff3d_set_pen(bool down) { ff3d_firefly.pose.pen_is_down = down; }

bool ff3d_get_pen(void) { return ff3d_firefly.pose.pen_is_down; }

void ff3d_set_pen_color(int64_t red, int64_t green, int64_t blue, Ff3dSite site) {
    if (FF3D_UNLIKELY((uint64_t)(red | green | blue) > 255)) ff3d_fail_color(red, green, blue, site);
    set_look_bits(RGB, RGB_BITS, (uint64_t)(red | green << 8 | blue << 16));
}

void ff3d_get_pen_color(int64_t *result) {
    for (int channel = 0; channel < 3; channel++) result[channel] = look_bits(RGB + 8 * channel, 8);
}

void ff3d_set_pen_width(double diameter, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(diameter >= 0.0 && diameter <= FLT_MAX))) ff3d_fail_size("the pen's width", diameter, site);
    const float automatic = -1.0f;
    ff3d_firefly.pose.width = diameter + 0.0;
    PEN.start_width = PEN.end_width = diameter == 0.0 ? automatic : (float)diameter;
}

double ff3d_get_pen_width(void) { return ff3d_firefly.pose.width; }

/* A look counts opacity and glow in fine steps, and metal and roughness in coarse ones. */
enum { FINE_STEPS = 10000, COARSE_STEPS = 100 };

FF3D_INLINE uint32_t in_steps(uint32_t steps, const char *name, double value, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(value >= 0.0 && value <= 1.0))) ff3d_fail_share(name, value, site);
    return (uint32_t)(value * steps + 0.5);
}

FF3D_INLINE void set_fine(int start, const char *name, double value, Ff3dSite site) {
    uint32_t pair = look_bits(start, PAIR_BITS);
    set_look_bits(start, PAIR_BITS, pair - pair % (FINE_STEPS + 1) + in_steps(FINE_STEPS, name, value, site));
}

FF3D_INLINE void set_coarse(int start, const char *name, double value, Ff3dSite site) {
    uint32_t fine = look_bits(start, PAIR_BITS) % (FINE_STEPS + 1);
    set_look_bits(start, PAIR_BITS, fine + (FINE_STEPS + 1) * in_steps(COARSE_STEPS, name, value, site));
}

void ff3d_set_pen_opacity(double opacity, Ff3dSite site) { set_fine(OPACITY_AND_METAL, "the opacity", opacity, site); }

void ff3d_set_pen_glow(double glow, Ff3dSite site) { set_fine(GLOW_AND_ROUGHNESS, "the glow", glow, site); }

void ff3d_set_pen_finish(double metal, double roughness, Ff3dSite site) {
    set_coarse(OPACITY_AND_METAL, "the metal", metal, site);
    set_coarse(GLOW_AND_ROUGHNESS, "the roughness", roughness, site);
}

void ff3d_set_sides(int64_t sides, Ff3dSite site) {
    if (FF3D_UNLIKELY(sides < 3 || sides > 1024)) ff3d_fail_sides(sides, site);
    ff3d_firefly.pose.sides = (uint16_t)sides;
}
