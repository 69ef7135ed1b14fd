#include "turtle.h"

static void draw(void) {
    static double sines[360], cosines[360];
    for (int i = 0; i < 360; i++) sines[i] = sin(i * M_PI / 180), cosines[i] = cos(i * M_PI / 180);
    long state = 1;
    for (int step = 0; step < 8000000; step++) {
        state = (state * 1103515245 + 12345) % 2147483648;
        forward(0.5 + (double)(state % 1024) / 1024.0);
        int yaw = (state / 1024 % 91 - 45 + 360) % 360, pitch = (state / 131072 % 61 - 30 + 360) % 360;
        turn(&left, sines[yaw], cosines[yaw]);
        turn(&up, sines[pitch], cosines[pitch]);
    }
}
