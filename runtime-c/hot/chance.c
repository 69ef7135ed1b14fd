/* Random numbers and noise. Programs rely on these very values, so they must never change. */
#include <float.h>

#include "../internal.h"

/* With this step and this scrambling, the sequence is SplitMix64. */
#define GOLDEN_STEP 0x9E3779B97F4A7C15u

FF3D_INLINE uint64_t scramble(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9u;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBu;
    return bits ^ (bits >> 31);
}

FF3D_INLINE uint64_t random_bits(void) { return scramble(ff3d_random_state += GOLDEN_STEP); }

double ff3d_random(void) { return (double)(int64_t)(random_bits() >> 11) * 0x1p-53; }

double ff3d_random_float(double low, double high, Ff3dSite site) {
    double span = high - low;
    if (FF3D_UNLIKELY(!(span >= 0.0 && span <= DBL_MAX))) ff3d_fail_float_range("random", low, high, site);
    double value = low + span * ff3d_random();
    /* Rounding can reach `high`, which is left out. */
    return value < high ? value : low;
}

int64_t ff3d_random_int(int64_t low, int64_t high, Ff3dSite site) {
    if (FF3D_UNLIKELY(low > high)) ff3d_fail_int_range("randomInt", low, high, site);
    uint64_t count = (uint64_t)high - (uint64_t)low + 1;
    if (count == 0) return (int64_t)random_bits();
    /* The high half of the product is the choice; the few low halves that would bias it are drawn again. */
    __uint128_t product;
    do product = (__uint128_t)random_bits() * count;
    while (FF3D_UNLIKELY((uint64_t)product < count) && (uint64_t)product < -count % count);
    return (int64_t)((uint64_t)low + (uint64_t)(product >> 64));
}

/* Noise is Perlin's gradient noise: each corner of a lattice has a slope, and a point blends the eight around it. */

/* Beyond this a double has too few digits for a place within a cell, so the pattern starts again. */
#define NOISE_REACH 0x1p40

/* One coordinate: what it adds to the keys of the corners behind and ahead, and how far it is from each. */
typedef struct {
    uint64_t key[2];
    double offset[2], weight;
} NoiseAxis;

FF3D_INLINE NoiseAxis noise_axis(double place, uint64_t stride) {
    int64_t cell = (int64_t)place;
    cell -= place < (double)cell;
    double t = place - (double)cell;
    uint64_t key = (uint64_t)cell * stride;
    return (NoiseAxis){{key, key + stride}, {t, t - 1.0}, t * t * t * (10.0 + t * (6.0 * t - 15.0))};
}

/* The height at (x, y, z) of a plane that rises toward the middle of one of a cube's twelve edges. */
FF3D_INLINE double noise_slope(uint64_t key, double x, double y, double z) {
    static const double slopes[12][3] = {{1, 1, 0}, {1, -1, 0}, {-1, 1, 0}, {-1, -1, 0}, {1, 0, 1}, {1, 0, -1},
                                         {-1, 0, 1}, {-1, 0, -1}, {0, 1, 1}, {0, 1, -1}, {0, -1, 1}, {0, -1, -1}};
    const double *slope = slopes[(scramble(key) >> 32) * 12 >> 32];
    return slope[0] * x + slope[1] * y + slope[2] * z;
}

FF3D_INLINE double noise_edge(uint64_t key, NoiseAxis x, double y, double z) {
    double behind = noise_slope(key + x.key[0], x.offset[0], y, z);
    return behind + (noise_slope(key + x.key[1], x.offset[1], y, z) - behind) * x.weight;
}

FF3D_INLINE double noise_face(uint64_t key, NoiseAxis x, NoiseAxis y, double z) {
    double behind = noise_edge(key + y.key[0], x, y.offset[0], z);
    return behind + (noise_edge(key + y.key[1], x, y.offset[1], z) - behind) * y.weight;
}

FF3D_INLINE double within_noise_reach(double place, Ff3dSite site) {
    if (!FF3D_UNLIKELY(!(__builtin_fabs(place) < NOISE_REACH))) return place;
    if (!(__builtin_fabs(place) <= DBL_MAX)) ff3d_fail_size("the place given to `noise`", place, site);
    return __builtin_fmod(place, NOISE_REACH);
}

double ff3d_noise(double x, double y, double z, Ff3dSite site) {
    x = within_noise_reach(x, site), y = within_noise_reach(y, site), z = within_noise_reach(z, site);
    /* The lattice is mirrored askew and shifted. Its rows would show on the ground, and whole numbers would give 0. */
    double mirror = (x + y + z) * (2.0 / 3.0);
    NoiseAxis first = noise_axis(x - mirror + 0.17, 0xD1B54A32D192ED03u);
    NoiseAxis second = noise_axis(y - mirror + 0.48, 0xABC98388FB8FAC03u);
    NoiseAxis third = noise_axis(z - mirror + 0.86, 0x8CB92BA72F3D8DD7u);
    uint64_t key = scramble(ff3d_seed);
    double behind = noise_face(key + third.key[0], first, second, third.offset[0]);
    double ahead = noise_face(key + third.key[1], first, second, third.offset[1]);
    /* With every slope at its worst, the blend reaches 1.0364. */
    return (behind + (ahead - behind) * third.weight) * 0.96;
}

double ff3d_noise_on_line(double x, Ff3dSite site) { return ff3d_noise(x, 0.0, 0.0, site); }
