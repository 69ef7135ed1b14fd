#include <stdio.h>

volatile long given = 1200;

int main(void) {
    long total = 0, size = given;
    for (long row = 0; row < size; row++) {
        for (long column = 0; column < size; column++) {
            double a = 3.0 * column / size - 2.0, b = 2.0 * row / size - 1.0, x = 0, y = 0;
            for (long step = 0; step < 200 && x * x + y * y <= 4.0; step++, total++) {
                double next = x * x - y * y + a;
                y = 2.0 * x * y + b;
                x = next;
            }
        }
    }
    printf("%ld\n", total);
}
