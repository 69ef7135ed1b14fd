/* What an image has besides the runtime: the ways into a program that is added later, and out to the C library. */

/* ff3d-link points it at the program's C entry point. */
int (*ff3d_main)(int, char **);

/* The start-up code calls this. A debugger would confuse a function named `main` with the program's own. */
int __wrap_main(int argument_count, char **arguments) { return ff3d_main(argument_count, arguments); }

/* These are not written in C, since they must leave every register as it is. */
#if defined(__x86_64__)
#define JUMP(name) "jmp *" #name "@GOTPCREL(%rip)"
#elif defined(__aarch64__)
#define JUMP(name) "b " #name
#else
#error "ff3dc supports x86-64 and AArch64"
#endif

#define FORWARD(name)                                                                                                  \
    __asm__(".pushsection .text\n.p2align 3\n"                                                                         \
            ".globl ff3d_libc_" #name "\n.type ff3d_libc_" #name ", %function\n"                                       \
            "ff3d_libc_" #name ": " JUMP(name) "\n"                                                                    \
            ".size ff3d_libc_" #name ", . - ff3d_libc_" #name "\n.popsection");

#include "forwarded.h"
