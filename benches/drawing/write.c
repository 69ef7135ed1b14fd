/* Writes zeroes and does nothing else: write PATH BYTES */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

int main(int argc, char **argv) {
    static char block[1 << 18];
    int file = argc == 3 ? open(argv[1], O_WRONLY | O_CREAT | O_TRUNC, 0644) : -1;
    if (file < 0) return 2;
    for (long left = atol(argv[2]), done; left > 0; left -= done)
        if ((done = write(file, block, left < (long)sizeof block ? left : (long)sizeof block)) < 0) return 1;
}
