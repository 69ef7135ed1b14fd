#include "tuned.h"

/* Both series at once, as ff3dc has them, and with no reduction, since no angle here passes a right angle. */
static inline void turn_by(Vec *axis, Vec *toward, double degrees) {
    typedef double Pair __attribute__((ext_vector_type(2)));
    double x = degrees * (M_PI / 180);
    Pair sum = 1;
#pragma unroll
    for (int n = 18; n > 0; n -= 2) sum = 1 - sum * (x * x * (1 / (Pair){n * (n + 1), n * (n - 1)}));
    turn_toward(axis, toward, sum.x * x, sum.y);
}

static void fly(Frame frame) {
    Vec position = {0};
    for (int step = 0; step < 8000000; step++) {
        double t = step / 8000000.0;
        position = draw(position, frame.heading * (1.0 + t));
        turn_by(&frame.heading, &frame.left, 20.0 + 70.0 * t);
        turn_by(&frame.heading, &frame.up, 3.0 - 11.0 * t * t);
    }
}
