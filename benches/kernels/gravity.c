#include <math.h>
#include <stdio.h>
#include <stdlib.h>

volatile long given = 64;

typedef struct { double x, y, z; } Vec;

static Vec plus_times(Vec a, Vec b, double k) { return (Vec){a.x + b.x * k, a.y + b.y * k, a.z + b.z * k}; }

static double square_of(Vec a) { return a.x * a.x + a.y * a.y + a.z * a.z; }

int main(void) {
    long size = given;
    Vec *places = calloc(size, sizeof(Vec)), *speeds = calloc(size, sizeof(Vec));
    for (long i = 0; i < size; i++) places[i] = (Vec){i % 4, i / 4 % 5, i / 20};
    for (int round = 0; round < 12000; round++) {
        for (long i = 0; i < size; i++) {
            Vec pull = {0, 0, 0};
            for (long j = 0; j < size; j++) {
                Vec gap = {places[j].x - places[i].x, places[j].y - places[i].y, places[j].z - places[i].z};
                double square = square_of(gap) + 0.01;
                pull = plus_times(pull, gap, 1.0 / (square * sqrt(square)));
            }
            speeds[i] = plus_times(speeds[i], pull, 0.0001);
        }
        for (long i = 0; i < size; i++) places[i] = plus_times(places[i], speeds[i], 0.0001);
    }
    printf("%ld\n", (long)(sqrt(square_of(places[0])) * 1e6));
}
