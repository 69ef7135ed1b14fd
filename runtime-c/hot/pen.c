#include <float.h>

#include "../internal.h"

#define PEN (ff3d_firefly.pose.pen)
#define LOOK (PEN.look)

void ff3d_set_pen(bool down) { ff3d_firefly.pose.pen_is_down = down; }

bool ff3d_get_pen(void) { return ff3d_firefly.pose.pen_is_down; }

void ff3d_set_pen_color(int64_t red, int64_t green, int64_t blue, Ff3dSite site) {
    if (FF3D_UNLIKELY((uint64_t)(red | green | blue) > 255)) ff3d_fail_color(red, green, blue, site);
    LOOK.red = (uint8_t)red, LOOK.green = (uint8_t)green, LOOK.blue = (uint8_t)blue;
}

void ff3d_get_pen_color(int64_t *result) { result[0] = LOOK.red, result[1] = LOOK.green, result[2] = LOOK.blue; }

void ff3d_set_pen_width(double diameter, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(diameter >= 0.0 && diameter <= FLT_MAX))) ff3d_fail_size("the pen's width", diameter, site);
    const float automatic = -1.0f;
    ff3d_firefly.pose.width = diameter + 0.0;
    PEN.start_width = PEN.end_width = diameter == 0.0 ? automatic : (float)diameter;
}

double ff3d_get_pen_width(void) { return ff3d_firefly.pose.width; }

/* A look counts opacity and glow in fine steps, and metal and roughness in coarse ones. */
enum { FINE_STEPS = 10000, COARSE_STEPS = 100, PAIR_MASK = (1 << 20) - 1 };

FF3D_INLINE uint32_t in_steps(uint32_t steps, const char *name, double value, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(value >= 0.0 && value <= 1.0))) ff3d_fail_with_float(name, value, ", but it runs from 0.0 to 1.0", site);
    return (uint32_t)(value * steps + 0.5);
}

FF3D_INLINE uint32_t with_fine(uint32_t pair, const char *name, double value, Ff3dSite site) {
    return pair - pair % (FINE_STEPS + 1) + in_steps(FINE_STEPS, name, value, site);
}

FF3D_INLINE uint32_t with_coarse(uint32_t pair, const char *name, double value, Ff3dSite site) {
    return pair % (FINE_STEPS + 1) + (FINE_STEPS + 1) * in_steps(COARSE_STEPS, name, value, site);
}

void ff3d_set_pen_opacity(double opacity, Ff3dSite site) {
    LOOK.opacity_and_metal = with_fine(LOOK.opacity_and_metal, "the opacity is ", opacity, site) & PAIR_MASK;
}

void ff3d_set_pen_glow(double glow, Ff3dSite site) {
    LOOK.glow_and_roughness = with_fine(LOOK.glow_and_roughness, "the glow is ", glow, site) & PAIR_MASK;
}

void ff3d_set_pen_finish(double metal, double roughness, Ff3dSite site) {
    LOOK.opacity_and_metal = with_coarse(LOOK.opacity_and_metal, "the metal is ", metal, site) & PAIR_MASK;
    LOOK.glow_and_roughness = with_coarse(LOOK.glow_and_roughness, "the roughness is ", roughness, site) & PAIR_MASK;
}

void ff3d_set_sides(int64_t sides, Ff3dSite site) {
    if (FF3D_UNLIKELY(sides < 3 || sides > 1024))
        ff3d_fail_with_int("the number of sides is ", sides, ", but it runs from 3 to 1,024", site);
    ff3d_firefly.pose.sides = (uint16_t)sides;
}
