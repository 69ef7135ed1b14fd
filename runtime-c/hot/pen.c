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

/* A look counts opacity and glow in ten-thousandths. */
FF3D_INLINE uint16_t share(const char *name, double value, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(value >= 0.0 && value <= 1.0))) ff3d_fail_with_float(name, value, ", but it runs from 0.0 to 1.0", site);
    return (uint16_t)(value * 10000.0 + 0.5);
}

void ff3d_set_pen_opacity(double opacity, Ff3dSite site) { LOOK.opacity = share("the opacity is ", opacity, site); }

void ff3d_set_pen_glow(double glow, Ff3dSite site) { LOOK.glow = share("the glow is ", glow, site); }
