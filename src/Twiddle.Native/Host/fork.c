/*
 * Makes fork safe. A child has only the thread that forked, so any other must not be in managed code at that moment:
 * the child's collector would wait for it for ever, and its locks would stay taken.
 */
#define _GNU_SOURCE
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "host.h"

/* A thread that has been in the library. */
struct visitor {
    atomic_int depth;
    bool is_listed;
    struct visitor *next;

    /* The word that is cleared when the thread has ended, and its value until then. */
    int *life;
    int alive;

    /* The runtime's record of a thread that is ending. */
    void *ending;
    bool is_in_last_round;
};

enum { MICROSECONDS_BETWEEN_LOOKS = 50, WORDS_AROUND_THREAD_NUMBER = 256 };

static _Thread_local struct visitor self;

/* Guards the list, and is held throughout a fork. */
static pthread_mutex_t door = PTHREAD_MUTEX_INITIALIZER;
static struct visitor *visitors;
static atomic_bool is_forking;
static pthread_key_t on_thread_exit;
static pthread_once_t once = PTHREAD_ONCE_INIT;

void __real__Z21RuntimeThreadShutdownPv(void *thread);

/* RuntimeThreadShutdown: after it, a call from the thread would end the process. So it waits for unlist. */
void __wrap__Z21RuntimeThreadShutdownPv(void *thread)
{
    self.ending = thread;
}

/* The host's own destructors may still destroy plans, so this asks to be run again after them. */
static void unlist(void *visitor)
{
    if (!self.is_in_last_round || !self.ending) {
        self.is_in_last_round = true;
        pthread_setspecific(on_thread_exit, visitor);
        return;
    }
    twiddle_enter();
    __real__Z21RuntimeThreadShutdownPv(self.ending);
    twiddle_leave();

    pthread_mutex_lock(&door);
    struct visitor **link = &visitors;
    while (*link != visitor)
        link = &(*link)->next;
    *link = self.next;
    self.is_listed = false;
    pthread_mutex_unlock(&door);
}

static void before_fork(void)
{
    pthread_mutex_lock(&door);
    is_forking = true;
    for (struct visitor *other = visitors; other; other = other->next) {
        while (other != &self && other->depth > 0)
            usleep(MICROSECONDS_BETWEEN_LOOKS);
    }
}

static void in_parent(void)
{
    is_forking = false;
    pthread_mutex_unlock(&door);
}

/*
 * The runtime still lists the threads that the child lacks, and keeps its records of them in their own storage. The C
 * library would hand that to new threads, unless it takes the old ones to be alive.
 */
static void in_child(void)
{
    for (struct visitor *other = visitors; other; other = other->next) {
        if (other != &self && other->life)
            *other->life = other->alive;
    }
    visitors = self.is_listed ? &self : NULL;
    self.next = NULL;
    twiddle_forget_threads();
    in_parent();
}

static void prepare(void)
{
    pthread_key_create(&on_thread_exit, unlist);
    pthread_atfork(before_fork, in_parent, in_child);
}

/* Some kernels and sandboxes do not tell. glibc keeps the thread's number there, early in its record of the thread. */
static int *find_life(void)
{
    int *life = NULL;
    if (prctl(PR_GET_TID_ADDRESS, &life) == 0)
        return life;
#ifdef __GLIBC__
    int *record = (int *)pthread_self(), number = syscall(SYS_gettid);
    for (int i = 0; !life && i < WORDS_AROUND_THREAD_NUMBER; i++)
        life = record[i] == number ? &record[i] : NULL;
#endif
    return life;
}

static void list_self(void)
{
    pthread_once(&once, prepare);
    self.life = find_life();
    self.alive = self.life ? *self.life : 0;
    pthread_mutex_lock(&door);
    self.next = visitors;
    self.is_listed = true;
    visitors = &self;
    pthread_mutex_unlock(&door);
    pthread_setspecific(on_thread_exit, &self);
}

void twiddle_enter(void)
{
    if (!self.is_listed)
        list_self();
    while (self.depth++ == 0 && is_forking) {
        twiddle_leave();
        pthread_mutex_lock(&door);
        pthread_mutex_unlock(&door);
    }
}

void twiddle_leave(void)
{
    atomic_store_explicit(&self.depth, self.depth - 1, memory_order_release);
}

/* The compiler begins and ends every function that C can call with these two. */
void __real_RhpReversePInvoke(void *frame);
void __real_RhpReversePInvokeReturn(void *frame);

void __wrap_RhpReversePInvoke(void *frame)
{
    twiddle_enter();
    __real_RhpReversePInvoke(frame);
}

void __wrap_RhpReversePInvokeReturn(void *frame)
{
    __real_RhpReversePInvokeReturn(frame);
    twiddle_leave();
}
