/* The maths that is worth inlining. */
#include "angles.h"

double ff3d_sin(double degrees) { return sine_cosine(degrees)[0]; }

double ff3d_cos(double degrees) { return sine_cosine(degrees)[1]; }

int64_t ff3d_truncate(double x, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(x >= -0x1p63 && x < 0x1p63))) ff3d_fail_truncation(x, site);
    return (int64_t)x;
}

void ff3d_normalize(double *result, double x, double y, double z) {
    double square = x * x + y * y + z * z;
    if (FF3D_UNLIKELY(!(square > 0x1p-900 && square < 0x1p900))) {
        /* The square is out of range, or nearly. A power of two rescales without rounding. */
        double scale = square > 1.0 ? 0x1p-600 : 0x1p600;
        x *= scale, y *= scale, z *= scale;
        square = x == 0.0 && y == 0.0 && z == 0.0 ? 1.0 : x * x + y * y + z * z;
    }
    double length = __builtin_sqrt(square);
    result[0] = x / length, result[1] = y / length, result[2] = z / length;
}

double ff3d_distance(double ax, double ay, double az, double bx, double by, double bz) {
    double x = ax - bx, y = ay - by, z = az - bz;
    return __builtin_sqrt(x * x + y * y + z * z);
}

/* The sum alone could miss `b` by a rounding. */
double ff3d_lerp(double a, double b, double t) { return t == 1.0 ? b : a + (b - a) * t; }

void ff3d_lerp_points(double *result, double ax, double ay, double az, double bx, double by, double bz, double t) {
    result[0] = ff3d_lerp(ax, bx, t), result[1] = ff3d_lerp(ay, by, t), result[2] = ff3d_lerp(az, bz, t);
}

FF3D_INLINE int64_t lerp_whole(int64_t a, int64_t b, double t, Ff3dSite site) {
    double exact = ff3d_lerp((double)a, (double)b, t);
    int64_t whole = ff3d_truncate(exact, site);
    double rest = exact - (double)whole;
    return whole + (rest >= 0.5) - (rest <= -0.5);
}

void ff3d_lerp_colors(int64_t *result, int64_t ax, int64_t ay, int64_t az, int64_t bx, int64_t by, int64_t bz, double t,
                      Ff3dSite site) {
    result[0] = lerp_whole(ax, bx, t, site), result[1] = lerp_whole(ay, by, t, site);
    result[2] = lerp_whole(az, bz, t, site);
}

int64_t ff3d_clamp_int(int64_t n, int64_t low, int64_t high, Ff3dSite site) {
    if (FF3D_UNLIKELY(low > high)) ff3d_fail_int_range("clamp", low, high, site);
    return n < low ? low : n > high ? high : n;
}

double ff3d_clamp_float(double x, double low, double high, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(low <= high))) ff3d_fail_float_range("clamp", low, high, site);
    double raised = x < low ? low : x;
    return raised > high ? high : raised;
}
