#include "tuned.h"

static Frame sides[2];
static double sine, cosine;

static void fern(double size, Vec position, Frame *frame) {
    for (; size >= 0.013; size *= 0.8) {
        position = draw(position, frame->heading * size);
        for (int side = 0; side < 2 && size * 0.35 >= 0.013; side++) {
            Frame frond = turned(frame, &sides[side]);
            fern(size * 0.35, position, &frond);
        }
        turn_toward(&frame->heading, &frame->up, sine, cosine);
    }
}

static void fly(Frame frame) {
    sides[0] = fused(15, 60, 0), sides[1] = fused(-15, -60, 0);
    sine = sin(-4 * M_PI / 180), cosine = cos(-4 * M_PI / 180);
    fern(100, (Vec){0}, &frame);
}
