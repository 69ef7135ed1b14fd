/* Sine and cosine in degrees: exact at multiples of 90, the same on every machine, and both at once. */
#ifndef FF3D_ANGLES_H
#define FF3D_ANGLES_H

#include "../internal.h"

#define DEGREE 0.017453292519943295769236907684886127L
#define DEGREE_2 (DEGREE * DEGREE)
#define DEGREE_4 (DEGREE_2 * DEGREE_2)
#define DEGREE_8 (DEGREE_4 * DEGREE_4)
/* A degree in radians to 26 bits: times a round angle it is exact, which makes sin(30.0) exactly 0.5. */
#define DEGREE_ROUGHLY 0x1.1df46ap-6
/* Taylor's terms for x^(n+1) in the sine and x^n in the cosine. */
#define TERM(n, power, factorial) ((Ff3dPair){(double)(power * DEGREE / factorial / (n + 1)), (double)(power / factorial)})

/* Below this, taking off a multiple of 90 loses nothing. */
#define FF3D_PLAIN_ANGLE 1e13

FF3D_INLINE Ff3dPair sine_cosine_of_plain_angle(double degrees) {
    const double rounder = 0x1.8p52;
    union { double number; uint64_t bits; } quarters = {degrees * (1.0 / 90.0) + rounder};
    double x = degrees - (quarters.number - rounder) * 90.0;

    double x2 = x * x, x4 = x2 * x2, x8 = x4 * x4;
    Ff3dPair low = (TERM(4, DEGREE_4, 24.0L) * x2 - TERM(2, DEGREE_2, 2.0L)) +
                   (TERM(8, DEGREE_8, 40320.0L) * x2 - TERM(6, DEGREE_4 * DEGREE_2, 720.0L)) * x4;
    Ff3dPair high = (TERM(12, DEGREE_8 * DEGREE_4, 479001600.0L) * x2 - TERM(10, DEGREE_8 * DEGREE_2, 3628800.0L)) +
                    (TERM(16, DEGREE_8 * DEGREE_8, 20922789888000.0L) * x2 -
                     TERM(14, DEGREE_8 * DEGREE_4 * DEGREE_2, 87178291200.0L)) * x4;
    Ff3dPair tail = (low + high * x8) * x2 + (Ff3dPair){(double)(DEGREE - DEGREE_ROUGHLY), 0.0};
    Ff3dPair near = (Ff3dPair){x * DEGREE_ROUGHLY, 1.0} + (Ff3dPair){x, 1.0} * tail;

    /* Adds the quarter turns back without a branch. */
    static const Ff3dPair kept[4] = {{1, 1}, {0, 0}, {-1, -1}, {0, 0}}, swapped[4] = {{0, 0}, {1, -1}, {0, 0}, {-1, 1}};
    return near * kept[quarters.bits & 3] + (Ff3dPair){near[1], near[0]} * swapped[quarters.bits & 3];
}

FF3D_INLINE Ff3dPair sine_cosine(double degrees) {
    if (FF3D_UNLIKELY(__builtin_fabs(degrees) > FF3D_PLAIN_ANGLE)) degrees = __builtin_fmod(degrees, 360.0);
    return sine_cosine_of_plain_angle(degrees);
}

#endif
