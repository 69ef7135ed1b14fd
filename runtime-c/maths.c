/* Calls into the C library. They stay out of the bitcode, because LLVM would rewrite them at some -O levels only. */
#include <math.h>

#include "hot/angles.h"

static double to_degrees(double radians) { return radians * (double)(1 / DEGREE); }

/* Gives the whole angle if that is where `x` came from, so that asin(0.5) is 30.0. */
static double prefer_whole(double degrees, double (*inverse)(double), double x) {
    double whole = round(degrees);
    return fabs(degrees - whole) < 1e-12 && inverse(whole) == x ? whole : degrees;
}

double ff3d_tan(double degrees) {
    Ff3dPair angle = sine_cosine(degrees);
    return angle[0] / angle[1] + 0.0;
}

double ff3d_asin(double x) { return prefer_whole(to_degrees(asin(x)), ff3d_sin, x); }

double ff3d_acos(double x) { return prefer_whole(to_degrees(acos(x)), ff3d_cos, x); }

double ff3d_atan2(double y, double x) { return to_degrees(atan2(y, x)); }

double ff3d_pow(double base, double exponent) { return pow(base, exponent); }

double ff3d_exp(double x) { return exp(x); }

double ff3d_log(double x) { return log(x); }
