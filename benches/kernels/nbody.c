#include <math.h>
#include <stdio.h>
#include <stdlib.h>

volatile long given = 48;

typedef struct { double x, y, z; } Vector;
typedef struct { Vector place, speed; double mass; } Body;

static void add_scaled(Vector *sum, Vector v, double factor) {
    sum->x += v.x * factor, sum->y += v.y * factor, sum->z += v.z * factor;
}

static void advance(Body *bodies, long size, double tick) {
    for (long i = 0; i < size; i++) {
        Body *a = &bodies[i];
        for (long j = i + 1; j < size; j++) {
            Body *b = &bodies[j];
            Vector gap = {b->place.x - a->place.x, b->place.y - a->place.y, b->place.z - a->place.z};
            double square = gap.x * gap.x + gap.y * gap.y + gap.z * gap.z + 0.01;
            double pull = tick / (square * sqrt(square));
            add_scaled(&a->speed, gap, b->mass * pull);
            add_scaled(&b->speed, gap, -(a->mass * pull));
        }
    }
    for (long i = 0; i < size; i++) add_scaled(&bodies[i].place, bodies[i].speed, tick);
}

int main(void) {
    long size = given;
    Body *bodies = calloc(size, sizeof(Body));
    for (long i = 0; i < size; i++) bodies[i] = (Body){{i % 4, i / 4 % 5, i / 20}, {0, 0, 0}, 1 + i % 3};
    for (int round = 0; round < 50000; round++) advance(bodies, size, 0.000005);
    double spread = 0;
    for (long i = 0; i < size; i++) {
        Vector place = bodies[i].place;
        spread += bodies[i].mass * sqrt(place.x * place.x + place.y * place.y + place.z * place.z);
    }
    printf("%ld\n", (long)(spread * 1e6));
}
