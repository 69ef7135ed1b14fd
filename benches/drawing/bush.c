#include "tuned.h"

static Frame forks[3];

static void bush(int depth, double size, Vec position, const Frame *frame) {
    position = draw(position, frame->heading * size);
    for (int fork = 0; fork < 3; fork++) {
        Frame branch = turned(frame, &forks[fork]);
        if (depth == 1) draw(position, branch.heading * (size * 0.7));
        else bush(depth - 1, size * 0.7, position, &branch);
    }
}

static void fly(Frame frame) {
    for (int fork = 0; fork < 3; fork++) forks[fork] = fused(120 * (fork + 1), 0, 32);
    bush(14, 100, (Vec){0}, &frame);
}
