#include "turtle.h"

static void draw(void) {
    for (int step = 0; step < 8000000; step++) {
        double t = step / 8000000.0, yaw = (20.0 + 70.0 * t) * (M_PI / 180), pitch = (3.0 - 11.0 * t * t) * (M_PI / 180);
        forward(1.0 + t);
        turn(&left, sin(yaw), cos(yaw));
        turn(&up, sin(pitch), cos(pitch));
    }
}
