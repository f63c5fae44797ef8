/*
 * Keeps the .NET runtime away from the host's signals. It would take SIGSEGV and SIGFPE to turn them into exceptions,
 * ignore SIGPIPE, and stop threads for a collection with SIGRTMIN. Here its calls succeed and do nothing. A collection
 * then waits until each thread in the library allocates or returns, which every call does in the end.
 */
#include <pthread.h>
#include <signal.h>
#include <string.h>

int __wrap_sigaction(int number, const struct sigaction *action, struct sigaction *before)
{
    (void)number, (void)action;
    if (before)
        memset(before, 0, sizeof *before);
    return 0;
}

void (*__wrap_signal(int number, void (*handler)(int)))(int)
{
    (void)number, (void)handler;
    return SIG_DFL;
}

int __wrap_pthread_kill(pthread_t thread, int number)
{
    (void)thread, (void)number;
    return 0;
}

int __real_pthread_sigmask(int how, const sigset_t *set, sigset_t *before);

int __wrap_pthread_sigmask(int how, const sigset_t *set, sigset_t *before)
{
    (void)set;
    return __real_pthread_sigmask(how, NULL, before);
}
