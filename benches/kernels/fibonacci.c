#include <stdio.h>

volatile long size = 40;

static long fibonacci(long n) {
    if (n < 2) return n;
    return fibonacci(n - 1) + fibonacci(n - 2);
}

int main(void) { printf("%ld\n", fibonacci(size)); }
