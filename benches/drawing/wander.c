#include "tuned.h"

static void fly(Frame frame) {
    static double sines[91], cosines[91];
    for (int i = 0; i < 91; i++) sines[i] = sin((i - 45) * M_PI / 180), cosines[i] = cos((i - 45) * M_PI / 180);
    Vec position = {0};
    unsigned long state = 1;
    for (int step = 0; step < 8000000; step++) {
        state = (state * 1103515245 + 12345) % 2147483648;
        position = draw(position, frame.heading * (0.5 + (double)(state % 1024) / 1024.0));
        int yaw = state / 1024 % 91, pitch = state / 131072 % 61 + 15;
        turn_toward(&frame.heading, &frame.left, sines[yaw], cosines[yaw]);
        turn_toward(&frame.heading, &frame.up, sines[pitch], cosines[pitch]);
    }
}
