/* The maths that is worth inlining. */
#include "angles.h"

double ff3d_sin(double degrees) { return sine_cosine(degrees)[0]; }

double ff3d_cos(double degrees) { return sine_cosine(degrees)[1]; }

int64_t ff3d_truncate(double x, Ff3dSite site) {
    if (FF3D_UNLIKELY(!(x >= -0x1p63 && x < 0x1p63))) ff3d_fail_with_float("", x, " does not fit in an `int`", site);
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

/* SplitMix64. Programs rely on this sequence, so it must never change. */
FF3D_INLINE uint64_t random_bits(void) {
    uint64_t bits = ff3d_random_state += 0x9E3779B97F4A7C15u;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9u;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBu;
    return bits ^ (bits >> 31);
}

double ff3d_random(void) { return (double)(int64_t)(random_bits() >> 11) * 0x1p-53; }

int64_t ff3d_random_int(int64_t low, int64_t high, Ff3dSite site) {
    if (FF3D_UNLIKELY(low > high)) ff3d_fail_range(low, high, site);
    uint64_t count = (uint64_t)high - (uint64_t)low + 1;
    if (count == 0) return (int64_t)random_bits();
    /* The high half of the product is the choice; the few low halves that would bias it are drawn again. */
    __uint128_t product;
    do product = (__uint128_t)random_bits() * count;
    while (FF3D_UNLIKELY((uint64_t)product < count) && (uint64_t)product < -count % count);
    return (int64_t)((uint64_t)low + (uint64_t)(product >> 64));
}
