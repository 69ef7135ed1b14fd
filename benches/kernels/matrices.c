#include <stdio.h>
#include <stdlib.h>

volatile long given = 200;

static double **matrix(long size) {
    double **rows = malloc(size * sizeof *rows);
    for (long i = 0; i < size; i++) rows[i] = calloc(size, sizeof **rows);
    return rows;
}

int main(void) {
    long size = given;
    double **a = matrix(size), **product = matrix(size), total = 0;
    for (long i = 0; i < size; i++)
        for (long j = 0; j < size; j++) a[i][j] = (i + 2 * j) % 7;
    for (int round = 0; round < 60; round++) {
        for (long i = 0; i < size; i++) {
            for (long k = 0; k < size; k++) {
                double factor = a[i][k];
                for (long j = 0; j < size; j++) product[i][j] += factor * a[k][j];
            }
        }
    }
    for (long i = 0; i < size; i++) total += product[i][size - 1 - i];
    printf("%ld\n", (long)total);
}
