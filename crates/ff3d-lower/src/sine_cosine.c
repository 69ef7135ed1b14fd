/* The runtime's own sine and cosine, so that a turn worked out by the compiler matches one made at run time. */
#include "hot/angles.h"

void ff3d_sine_cosine(double degrees, double *sine, double *cosine) {
    Ff3dPair angle = sine_cosine(degrees);
    *sine = angle[0], *cosine = angle[1];
}
