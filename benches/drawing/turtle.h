/* The firefly of tree.c, for the twins whose angles and distances are worked out as they run. */
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct { double x, y, z; } Vec;

enum { CHUNK = 8192 };
static Vec position, heading = {1, 0, 0}, left = {0, 0, -1}, up = {0, 1, 0};
static float vertices[CHUNK][3];
static int used, file;

static void flush(void) {
    if (write(file, vertices, used * sizeof *vertices) < 0) exit(1);
    used = 0;
}

static inline void record(Vec p) {
    vertices[used][0] = p.x, vertices[used][1] = p.y, vertices[used][2] = p.z;
    used++;
}

static inline void forward(double distance) {
    record(position);
    position = (Vec){position.x + heading.x * distance, position.y + heading.y * distance,
                     position.z + heading.z * distance};
    record(position);
    if (used == CHUNK) flush();
}

static inline void turn(Vec *toward, double s, double c) {
    Vec a = heading, b = *toward;
    heading = (Vec){a.x * c + b.x * s, a.y * c + b.y * s, a.z * c + b.z * s};
    *toward = (Vec){b.x * c - a.x * s, b.y * c - a.y * s, b.z * c - a.z * s};
}

static void draw(void);

int main(int argc, char **argv) {
    if (argc != 2 || (file = open(argv[1], O_WRONLY | O_CREAT | O_TRUNC, 0644)) < 0) return 2;
    draw();
    flush();
}
