#include <stdio.h>
#include <stdlib.h>

volatile long given = 500000;

int main(void) {
    long total = 0, size = given;
    for (int round = 0; round < 200; round++) {
        _Bool *crossed = calloc(size, 1);
        for (long n = 2; n < size; n++) {
            if (crossed[n]) continue;
            total++;
            for (long multiple = 2 * n; multiple < size; multiple += n) crossed[multiple] = 1;
        }
        free(crossed);
    }
    printf("%ld\n", total);
}
