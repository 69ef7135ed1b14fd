#include <stdio.h>

volatile long size = 1000000;

int main(void) {
    long total = 0, last = size;
    for (long start = 1; start <= last; start++)
        for (long n = start; n != 1; total++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
    printf("%ld\n", total);
}
