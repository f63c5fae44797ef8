/*
 * The library's own threads: the helpers, and the one that runs finalizers. Each starts when it is first needed, and so
 * again in a forked child. Each waits outside managed code, and takes none of the host's signals.
 */
#define _GNU_SOURCE
#include <fenv.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "host.h"

static sem_t work, garbage;
static atomic_int helpers;

/* Less the requests that no helper has taken yet. */
static atomic_int idle_helpers;
static atomic_bool has_finalizer;

/* In Helpers.cs, and in the runtime. */
void twiddle_help(void);
void ProcessFinalizers(void);

int __real_pthread_sigmask(int how, const sigset_t *set, sigset_t *before);

__attribute__((constructor)) void twiddle_forget_threads(void)
{
    sem_init(&work, 0, 0);
    sem_init(&garbage, 0, 0);
    helpers = 0;
    idle_helpers = 0;
    has_finalizer = false;
}

static bool start(void *(*run)(void *), const char *name)
{
    sigset_t all, before;
    sigfillset(&all);
    __real_pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_t thread;
    bool is_started = pthread_create(&thread, NULL, run, NULL) == 0;
    __real_pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (is_started) {
        pthread_setname_np(thread, name);
        pthread_detach(thread);
    }
    return is_started;
}

static void wait_for(sem_t *request)
{
    while (sem_wait(request) != 0)
        continue;
}

static void *help(void *unused)
{
    /* A new thread has the floating-point modes of the host's, traps and all. */
    fesetenv(FE_DFL_ENV);
    for (;;) {
        twiddle_help();
        idle_helpers++;
        wait_for(&work);
    }
    return unused;
}

static void *finalize(void *unused)
{
    fesetenv(FE_DFL_ENV);
    ProcessFinalizers();
    return unused;
}

/* Has a helper look for work: an idle one, else a new one, else the next that is free. */
void twiddle_wake_helper(int most_helpers)
{
    if (idle_helpers <= 0) {
        if (helpers++ < most_helpers && start(help, "twiddle helper"))
            return;
        helpers--;
    }
    idle_helpers--;
    sem_post(&work);
}

/* PalStartFinalizerThread: the runtime's own thread would be missing in a child. */
bool __wrap__Z23PalStartFinalizerThreadPFjPvES_(void *run, void *argument)
{
    (void)run, (void)argument;
    return true;
}

/* RhEnableFinalization: a collection has found objects to finalize. */
void __wrap__Z20RhEnableFinalizationv(void)
{
    if (!atomic_exchange(&has_finalizer, true))
        has_finalizer = start(finalize, "twiddle cleaner");
    sem_post(&garbage);
}

/* ProcessFinalizers never returns, but calls this between its rounds. */
unsigned __wrap_RhpWaitForFinalizerRequest(void)
{
    twiddle_leave();
    wait_for(&garbage);
    twiddle_enter();
    return true;
}
