#include <stdio.h>
#include <stdlib.h>

volatile long given = 3000000;

static void sort(long *items, long low, long high) {
    if (low >= high) return;
    long pivot = items[(low + high) / 2], i = low, j = high;
    while (i <= j) {
        while (items[i] < pivot) i++;
        while (items[j] > pivot) j--;
        if (i <= j) {
            long held = items[i];
            items[i++] = items[j];
            items[j--] = held;
        }
    }
    sort(items, low, j);
    sort(items, i, high);
}

int main(void) {
    long size = given, *items = malloc(size * sizeof *items);
    items[0] = 1;
    for (long i = 1; i < size; i++) items[i] = (items[i - 1] * 1103515245 + 12345) % 2147483648;
    sort(items, 0, size - 1);
    printf("%ld\n", items[size / 3]);
}
