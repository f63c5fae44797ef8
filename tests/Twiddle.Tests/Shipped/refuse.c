// Preloaded, this plays a system that makes pages executable only ALLOWED times. It ends a process that asks for pages
// that are writable and executable at once.
#include <errno.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

int mprotect(void *start, size_t bytes, int protection)
{
    static int asked;
    if ((protection & PROT_EXEC) && (protection & PROT_WRITE))
        abort();
    if ((protection & PROT_EXEC) && __atomic_fetch_add(&asked, 1, __ATOMIC_RELAXED) >= atoi(getenv("ALLOWED"))) {
        errno = EACCES;
        return -1;
    }
    return syscall(SYS_mprotect, start, bytes, protection);
}
