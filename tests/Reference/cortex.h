// Runs code for a Cortex-M4 as a Linux program under qemu-arm, with no library. The file that includes this defines the
// arrays input and output, and the functions prepare and transform. Each frame of standard input is transformed, and
// the output written.
void _start(void);

enum { EXIT = 1, READ = 3, WRITE = 4 };

static long call_linux(long number, long first, void *second, long third)
{
    register long r0 __asm__("r0") = first, r2 __asm__("r2") = third, r7 __asm__("r7") = number;
    register void *r1 __asm__("r1") = second;
    __asm__ volatile("svc 0" : "+r"(r0) : "r"(r1), "r"(r2), "r"(r7) : "memory");
    return r0;
}

void _start(void)
{
    // Through a pointer, it stays a function of its own, by whose name a trace can be read.
    void (*volatile call)(void) = transform;
    prepare();
    while (call_linux(READ, 0, input, sizeof input) == sizeof input)
    {
        call();
        call_linux(WRITE, 1, output, sizeof output);
    }
    call_linux(EXIT, 0, 0, 0);
}
