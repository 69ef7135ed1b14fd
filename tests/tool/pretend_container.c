/* Preloaded into a built program. It reads its control groups from below `root/`, and leaves its peak memory in `peak`. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

int open64(const char *path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    mode_t mode = flags & O_CREAT ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    char moved[4096];
    if (strstr(path, "/cgroup") || strcmp(path, "/proc/self/mountinfo") == 0) {
        snprintf(moved, sizeof moved, "root%s", path);
        path = moved;
    }
    return openat(AT_FDCWD, path, flags, mode);
}

void _exit(int status) {
    char text[8192];
    ssize_t length = read(openat(AT_FDCWD, "/proc/self/status", O_RDONLY), text, sizeof text - 1);
    text[length > 0 ? length : 0] = '\0';
    long kilobytes;
    const char *line = strstr(text, "VmHWM:");
    if (line && sscanf(line, "VmHWM: %ld", &kilobytes) == 1) dprintf(creat("peak", 0666), "%ld", kilobytes);
    for (;;) syscall(SYS_exit_group, status);
}
