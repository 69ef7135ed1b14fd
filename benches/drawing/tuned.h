/* The firefly in C, with every advantage that ff3dc has: turns fused by hand, vector arithmetic, and a second core that
 * writes. It streams bare positions (24 bytes a segment), with no checks and no glTF header.
 * clang -O3 -march=native tuned.c -lm -lpthread -o tuned && ./tuned out.bin */
#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef double Vec __attribute__((ext_vector_type(4)));
typedef float Point __attribute__((ext_vector_type(4)));
typedef struct { Vec heading, left, up; } Frame;

enum { CHUNK = 32768 * 6, RING = 4 };
static float chunks[RING][CHUNK + 1], *next = chunks[0], *end = chunks[0] + CHUNK;
static size_t sizes[RING], filled;
static sem_t full, empty;
static int file;

static void *write_chunks(void *unused) {
    for (size_t i = 0;; i = (i + 1) % RING) {
        sem_wait(&full);
        if (sizes[i] == 0) return unused;
        if (write(file, chunks[i], sizes[i]) < 0) exit(1);
        sem_post(&empty);
    }
}

static void flush(void) {
    sizes[filled] = (next - chunks[filled]) * sizeof *next;
    sem_post(&full), sem_wait(&empty);
    filled = (filled + 1) % RING, next = chunks[filled], end = next + CHUNK;
}

static inline Vec along(const Frame *f, Vec weights) { return f->heading * weights.x + f->left * weights.y + f->up * weights.z; }

static inline Frame turned(const Frame *f, const Frame *by) { return (Frame){along(f, by->heading), along(f, by->left), along(f, by->up)}; }

static inline Vec draw(Vec from, Vec step) {
    Point a = __builtin_convertvector(from, Point), b = __builtin_convertvector(from + step, Point);
    memcpy(next, &a, sizeof a), memcpy(next + 3, &b, sizeof b);
    if ((next += 6) == end) flush();
    return from + step;
}

static inline void turn_toward(Vec *axis, Vec *toward, double sine, double cosine) {
    Vec first = *axis, second = *toward;
    *axis = first * cosine + second * sine, *toward = second * cosine - first * sine;
}

/* For turned(). */
static inline Frame fused(double roll, double left, double up) {
    Frame by = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}};
    turn_toward(&by.left, &by.up, sin(roll * M_PI / 180), cos(roll * M_PI / 180));
    turn_toward(&by.heading, &by.left, sin(left * M_PI / 180), cos(left * M_PI / 180));
    turn_toward(&by.heading, &by.up, sin(up * M_PI / 180), cos(up * M_PI / 180));
    return by;
}

static void fly(Frame frame);

int main(int argc, char **argv) {
    if (argc != 2 || (file = open(argv[1], O_WRONLY | O_CREAT | O_TRUNC, 0644)) < 0) return 2;
    sem_init(&full, 0, 0), sem_init(&empty, 0, RING - 1);
    pthread_t writer;
    pthread_create(&writer, NULL, write_chunks, NULL);
    fly((Frame){{1, 0, 0, 0}, {0, 0, -1, 0}, {0, 1, 0, 0}});
    flush(), flush();
    pthread_join(writer, NULL);
}
