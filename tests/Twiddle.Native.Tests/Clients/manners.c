/* How the library treats the process that it is in: manners CHECK, with a name from the end of this file. */
#include "check.h"

#include <dirent.h>
#include <fenv.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LONG_ENOUGH_TO_SHARE = 1 << 16, THREADS = 3, SECONDS_FOR_A_CHILD = 120 };

static plan plan_for(int n, unsigned flags)
{
    static pair input, output;
    return FFTW(plan_dft_1d)(n, &input, &output, FFTW_FORWARD, flags);
}

/* Enough planning for several collections. */
static void plan_many(int first, int count, unsigned flags)
{
    for (int n = first; n < first + count; n++) {
        plan made = plan_for(n, flags);
        check_on_impulse(made, n);
        FFTW(destroy_plan)(made);
    }
}

static void plan_shared(void)
{
    FFTW(plan_with_nthreads)(2);
    plan_many(LONG_ENOUGH_TO_SHARE, 1, FFTW_MEASURE);
}

/* A number in one of the kernel's files about this process. */
static unsigned long read_status(const char *path, const char *format)
{
    FILE *file = fopen(path, "r");
    CHECK(file);
    unsigned long value;
    char line[256];
    do
        CHECK(fgets(line, sizeof line, file));
    while (sscanf(line, format, &value) != 1);
    fclose(file);
    return value;
}

/* Counts the library's threads, once it has checked that they block a signal. */
static int count_own_threads(void)
{
    DIR *tasks = opendir("/proc/self/task");
    int count = 0;
    for (struct dirent *task; (task = readdir(tasks));) {
        char path[300];
        snprintf(path, sizeof path, "/proc/self/task/%s/status", task->d_name);
        if (task->d_name[0] != '.' && atoi(task->d_name) != getpid()) {
            CHECK(read_status(path, "SigBlk: %lx") & 1UL << (SIGINT - 1));
            count++;
        }
    }
    closedir(tasks);
    return count;
}

static atomic_bool is_stopping;

static void *plan_until_stopped(void *first)
{
    for (int n = (intptr_t)first; !is_stopping; n = n % 700 + THREADS)
        plan_many(n, 1, n % 5 == 0 ? FFTW_MEASURE : FFTW_ESTIMATE);
    return NULL;
}

static void *plan_some(void *first)
{
    plan_many((intptr_t)first, 20, FFTW_ESTIMATE);
    plan_many((intptr_t)first, 2, FFTW_MEASURE);
    return NULL;
}

static void start(pthread_t threads[THREADS], void *(*work)(void *))
{
    for (intptr_t i = 0; i < THREADS; i++)
        CHECK(pthread_create(&threads[i], NULL, work, (void *)(200 + 20 * i)) == 0);
}

static void join(pthread_t threads[THREADS])
{
    for (int i = 0; i < THREADS; i++)
        CHECK(pthread_join(threads[i], NULL) == 0);
}

static void plan_together(void)
{
    pthread_t threads[THREADS];
    start(threads, plan_some);
    join(threads);
}

static void check_signals(void)
{
    sigset_t realtime;
    sigemptyset(&realtime);
    sigaddset(&realtime, SIGRTMIN);
    pthread_sigmask(SIG_BLOCK, &realtime, NULL);
    const char *formats[] = {"SigCgt: %lx", "SigIgn: %lx", "SigBlk: %lx", "SigPnd: %lx"};

    /* The C library takes a signal of its own when the first thread starts. */
    pthread_t threads[THREADS];
    is_stopping = true;
    start(threads, plan_until_stopped);
    join(threads);

    unsigned long before[COUNT(formats)];
    for (int i = 0; i < COUNT(formats); i++)
        before[i] = read_status("/proc/self/status", formats[i]);
    FFTW(set_timelimit)(0);
    start(threads, plan_some);
    plan_many(1000, 50, FFTW_ESTIMATE);
    join(threads);
    plan_shared();
    for (int i = 0; i < COUNT(formats); i++)
        CHECK(read_status("/proc/self/status", formats[i]) == before[i]);
    CHECK(count_own_threads() > 0);
}

static plan common;

/* So many calls that the plan gets its own code meanwhile. */
static void *use_common(void *unused)
{
    for (int call = 0; call < 10000; call++)
        check_on_impulse(common, 512);
    return unused;
}

static void check_threads(void)
{
    FFTW(set_timelimit)(0.002);
    common = plan_for(512, FFTW_ESTIMATE);
    pthread_t users[THREADS];
    start(users, use_common);
    plan_together();
    plan_shared();
    join(users);
}

static void check_end_of(pid_t child)
{
    int status;
    CHECK(child > 0 && waitpid(child, &status, 0) == child && status == 0);
}

static void in_child(int generations)
{
    pid_t child = fork();
    if (child == 0) {
        alarm(SECONDS_FOR_A_CHILD);
        check_on_impulse(common, LONG_ENOUGH_TO_SHARE);
        CHECK(count_own_threads() > 0);
        plan_together();
        if (generations > 1)
            in_child(generations - 1);
        exit(0);
    }
    check_end_of(child);
}

/* The parent's threads are in the library as it forks, and the children start threads of their own. */
static void check_fork(void)
{
    FFTW(set_timelimit)(0);
    FFTW(plan_with_nthreads)(2);
    common = plan_for(LONG_ENOUGH_TO_SHARE, FFTW_MEASURE);
    check_on_impulse(common, LONG_ENOUGH_TO_SHARE);
    pthread_t threads[THREADS];
    start(threads, plan_until_stopped);
    for (int i = 0; i < 3; i++) {
        plan_many(300 + i, 1, FFTW_MEASURE);
        in_child(i == 0 ? 2 : 1);
    }
    is_stopping = true;
    join(threads);
}

static long resident_kilobytes(void) { return read_status("/proc/self/status", "VmRSS: %lu"); }

/* A million plans, for 200 lengths in turn. */
static void check_memory(void)
{
    enum { PLANS = 1000000, MOST_GROWTH_IN_KILOBYTES = 4096 };
    long early = 0;
    for (int i = 0; i < PLANS; i++) {
        plan made = plan_for(1 + i % 200, FFTW_ESTIMATE);
        CHECK(made);
        FFTW(destroy_plan)(made);
        early = i == PLANS / 5 ? resident_kilobytes() : early;
    }
    CHECK(resident_kilobytes() - early < MOST_GROWTH_IN_KILOBYTES);
}

/* Each of these plans has a megabyte or two outside the collected heap, which only a finalizer frees. */
static void plan_and_forget(int count)
{
    for (int i = 0; i < count; i++) {
        plan_many(LONG_ENOUGH_TO_SHARE, 1, FFTW_ESTIMATE);
        FFTW(cleanup)();
    }
}

static void check_memory_in_child(void)
{
    enum { PLANS = 300, MOST_GROWTH_IN_KILOBYTES = 100 << 10 };
    plan_and_forget(PLANS / 10);
    pid_t child = fork();
    if (child == 0) {
        long early = resident_kilobytes();
        plan_and_forget(PLANS);
        CHECK(resident_kilobytes() - early < MOST_GROWTH_IN_KILOBYTES);
        exit(0);
    }
    check_end_of(child);
}

/* Under a limit on its address space, a plan that does not fit is null, and the next that fits is made. */
static void check_shortage(void)
{
    const struct rlimit limit = {1UL << 30, 1UL << 30};
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
    plan_many(64, 1, FFTW_ESTIMATE);
    CHECK(!plan_for(200000033, FFTW_ESTIMATE) && strstr(twiddle_last_error(), "memory"));
    plan_many(1000, 1, FFTW_ESTIMATE);
}

static void destroy_last(void *made)
{
    check_on_impulse(made, 100);
    FFTW(destroy_plan)(made);
    plan_many(101, 1, FFTW_ESTIMATE);
}

static void destroy_common(void) { destroy_last(common); }

static pthread_key_t own_plan;

static void *keep_own_plan(void *unused)
{
    pthread_setspecific(own_plan, plan_for(100, FFTW_ESTIMATE));
    return unused;
}

/* Destructors use the library as a thread ends, and as the process does. */
static void check_endings(void)
{
    atexit(destroy_common);
    common = plan_for(100, FFTW_ESTIMATE);
    pthread_key_create(&own_plan, destroy_last);
    for (int round = 0; round < 10; round++) {
        pthread_t threads[THREADS];
        start(threads, keep_own_plan);
        join(threads);
        plan_many(1000 + 10 * round, 10, FFTW_ESTIMATE);
    }
}

/* A host that traps, as Fortran programs often do, and that rounds upwards while it plans. */
static void check_arithmetic(void)
{
    FFTW(set_timelimit)(0.01);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    for (int n = 1; n < 200; n++) {
        fesetround(FE_UPWARD);
        plan made = plan_for(n, n % 20 == 0 ? FFTW_MEASURE : FFTW_ESTIMATE);
        CHECK(fegetround() == FE_UPWARD);
        fesetround(FE_TONEAREST);
        check_on_impulse(made, n);
        FFTW(destroy_plan)(made);
    }
}

int main(int count, char **arguments)
{
    const struct {
        const char *name;
        void (*run)(void);
    } checks[] = {
        {"signals", check_signals}, {"threads", check_threads}, {"fork", check_fork},
        {"memory", check_memory}, {"memory-in-child", check_memory_in_child}, {"shortage", check_shortage},
        {"endings", check_endings}, {"arithmetic", check_arithmetic},
    };
    for (int i = 0; count == 2 && i < COUNT(checks); i++) {
        if (strcmp(arguments[1], checks[i].name) == 0) {
            checks[i].run();
            return 0;
        }
    }
    return 2;
}
