/* Times Twiddle's native library and FFTW through the same calls: race LIBRARY start|planning|speed. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fftw3.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

enum { TWIDDLE, FFTW, CONTENDERS };
enum kind { COMPLEX, IN_PLACE, REAL, INVERSE_REAL, COSINE, HALFCOMPLEX };

static const char *const kind_names[] = {
    "complex", "complex in place", "real", "inverse real", "DCT-II", "halfcomplex",
};

/* The functions of one library in one precision. Only the addresses of arrays differ in type between precisions. */
struct library {
    __typeof__(fftw_plan_dft) *complex;
    __typeof__(fftw_plan_dft_r2c) *real;
    __typeof__(fftw_plan_dft_c2r) *inverse_real;
    __typeof__(fftw_plan_r2r) *real_to_real;
    __typeof__(fftw_execute) *execute;
    __typeof__(fftw_destroy_plan) *destroy;
    const char *version;
};

struct problem {
    enum kind kind;
    int lengths[3];
};

static const char *twiddle_path;

static void fail(const char *reason)
{
    fprintf(stderr, "%s\n", reason);
    exit(2);
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

static int compare(const void *a, const void *b)
{
    return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b);
}

static double median(double *values, int count)
{
    qsort(values, count, sizeof *values, compare);
    return values[count / 2];
}

static void *find(void *handle, bool is_single, const char *name)
{
    char whole[64];
    snprintf(whole, sizeof whole, "fftw%s_%s", is_single ? "f" : "", name);
    return dlsym(handle, whole);
}

static struct library load(int contender, bool is_single)
{
    char path[4096];
    const char *folder = getenv("FFTW_DIR");
    snprintf(path, sizeof path, "%s%slibfftw3%s.so.3", folder ? folder : "", folder ? "/" : "", is_single ? "f" : "");
    void *handle = dlopen(contender == TWIDDLE ? twiddle_path : path, RTLD_NOW);
    if (!handle)
        fail(dlerror());
    return (struct library){
        find(handle, is_single, "plan_dft"), find(handle, is_single, "plan_dft_r2c"),
        find(handle, is_single, "plan_dft_c2r"), find(handle, is_single, "plan_r2r"),
        find(handle, is_single, "execute"), find(handle, is_single, "destroy_plan"), find(handle, is_single, "version"),
    };
}

static int rank_of(struct problem p) { return 1 + (p.lengths[1] > 0) + (p.lengths[2] > 0); }

static fftw_plan plan(struct library library, struct problem p, void *input, void *output, unsigned flags)
{
    fftw_r2r_kind kind = p.kind == COSINE ? FFTW_REDFT10 : FFTW_R2HC, kinds[] = {kind, kind, kind};
    int rank = rank_of(p);
    fftw_plan made =
        p.kind == COMPLEX ? library.complex(rank, p.lengths, input, output, FFTW_FORWARD, flags)
        : p.kind == IN_PLACE ? library.complex(rank, p.lengths, output, output, FFTW_FORWARD, flags)
        : p.kind == REAL ? library.real(rank, p.lengths, input, output, flags)
        : p.kind == INVERSE_REAL ? library.inverse_real(rank, p.lengths, input, output, flags)
        : library.real_to_real(rank, p.lengths, input, output, kinds, flags);
    if (!made)
        fail("A plan is null.");
    return made;
}

/* Zeros that start on a cache line, as those of fftw_malloc do. */
static void *allocate(size_t bytes) { return memset(aligned_alloc(64, (bytes + 63) / 64 * 64), 0, bytes); }

static void time_start(void)
{
    enum { PROCESSES = 15, LENGTH = 1000 };
    double *seconds = mmap(NULL, PROCESSES * sizeof(double), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    printf("\nLoading, a plan of %d points by FFTW_ESTIMATE, and its result: the median of %d processes.\n\n",
           LENGTH, PROCESSES);
    printf("| Library | Time | Target |\n|---|--:|--:|\n");
    for (int contender = 0; contender < CONTENDERS; contender++) {
        for (int i = 0; i < PROCESSES; i++) {
            if (fork() == 0) {
                static fftw_complex input[LENGTH] = {{1, 0}}, output[LENGTH];
                double start = now();
                struct library library = load(contender, false);
                library.execute(plan(library, (struct problem){COMPLEX, {LENGTH}}, input, output, FFTW_ESTIMATE));
                seconds[i] = now() - start;
                _exit(fabs(output[LENGTH - 1][0] - 1) > 1e-12);
            }
            int status;
            if (wait(&status) < 0 || status != 0)
                fail("The first result is wrong.");
        }
        printf("| %s | %.1f ms | %s |\n", contender == TWIDDLE ? "Twiddle" : "FFTW", 1e3 * median(seconds, PROCESSES),
               contender == TWIDDLE ? "10 ms" : "");
    }
}

/* The first call is timed too, so that neither library gains by putting work off. */
static void time_planning(void)
{
    enum { LENGTHS = 300, LONGEST = 100000 };
    void *input = allocate(LONGEST * sizeof(fftw_complex)), *output = allocate(LONGEST * sizeof(fftw_complex));
    struct library libraries[] = {load(TWIDDLE, false), load(FFTW, false)};
    printf("\nFFTW_ESTIMATE in double: means over %d lengths drawn evenly from 2 to %d.\n\n", LENGTHS, LONGEST);
    printf("| Transform | FFTW's plan | Ratio | Target | With the first result | Ratio |\n|---|--:|--:|--:|--:|--:|\n");
    srand(1);
    for (enum kind kind = COMPLEX; kind <= REAL; kind += REAL) {
        double planned[CONTENDERS] = {0}, done[CONTENDERS] = {0};
        for (int i = 0; i < LENGTHS; i++) {
            struct problem p = {kind, {2 + rand() % (LONGEST - 1)}};
            for (int contender = 0; contender < CONTENDERS; contender++) {
                double start = now();
                fftw_plan made = plan(libraries[contender], p, input, output, FFTW_ESTIMATE);
                planned[contender] += now() - start;
                libraries[contender].execute(made);
                done[contender] += now() - start;
                libraries[contender].destroy(made);
            }
        }
        printf("| %s | %.2f ms | %.2f | 1 | %.2f ms | %.2f |\n", kind_names[kind], 1e3 * planned[FFTW] / LENGTHS,
               planned[TWIDDLE] / planned[FFTW], 1e3 * done[FFTW] / LENGTHS, done[TWIDDLE] / done[FFTW]);
    }
}

static double scalar_at(const void *array, long i, bool is_single)
{
    return is_single ? ((const float *)array)[i] : ((const double *)array)[i];
}

static void check_alike(const struct library *libraries, fftw_plan *plans, void *input, void *output, long scalars,
                        bool is_single, enum kind kind)
{
    size_t bytes = scalars * (is_single ? sizeof(float) : sizeof(double));
    void *first = allocate(bytes);
    for (int contender = 0; contender < CONTENDERS; contender++) {
        memcpy(first, output, bytes);
        memset(output, 0, bytes);
        srand(1);
        for (long i = 0; i < scalars; i++) {
            void *data = kind == IN_PLACE ? output : input;
            double value = rand() / (double)RAND_MAX - 0.5;
            is_single ? (((float *)data)[i] = value) : (((double *)data)[i] = value);
        }
        libraries[contender].execute(plans[contender]);
    }
    double error = 0, size = 0;
    for (long i = 0; i < scalars; i++) {
        error += pow(scalar_at(first, i, is_single) - scalar_at(output, i, is_single), 2);
        size += pow(scalar_at(output, i, is_single), 2);
    }
    if (!(sqrt(error / size) < (is_single ? 2e-6 : 4e-15)))
        fail("The two results differ.");
    free(first);
}

static double seconds_per_call(struct library library, fftw_plan made, long calls)
{
    library.execute(made);
    double start = now();
    for (long i = 0; i < calls; i++)
        library.execute(made);
    return (now() - start) / calls;
}

/* Gives Twiddle's time over FFTW's, by the medians of alternating rounds. */
static double race(struct problem p, bool is_single, double *seconds_of_fftw)
{
    enum { ROUNDS = 101, LONG_ROUNDS = 15 };
    const double round_seconds = 0.0002, long_call_seconds = 0.002;
    long scalars = 2;
    for (int i = 0; i < rank_of(p); i++)
        scalars *= p.lengths[i];
    size_t bytes = scalars * (is_single ? sizeof(float) : sizeof(double));
    void *input = allocate(bytes), *output = allocate(bytes);
    struct library libraries[] = {load(TWIDDLE, is_single), load(FFTW, is_single)};
    fftw_plan plans[CONTENDERS];
    for (int contender = 0; contender < CONTENDERS; contender++)
        plans[contender] = plan(libraries[contender], p, input, output, FFTW_MEASURE);
    check_alike(libraries, plans, input, output, scalars, is_single, p.kind);

    /* These write over their input, and only zeros would stay finite. */
    if (p.kind == IN_PLACE || p.kind == INVERSE_REAL)
        memset(p.kind == IN_PLACE ? output : input, 0, bytes);
    double once = seconds_per_call(libraries[FFTW], plans[FFTW], 4), seconds[CONTENDERS][ROUNDS];
    long calls = 1 + round_seconds / once;
    int rounds = once > long_call_seconds ? LONG_ROUNDS : ROUNDS;
    for (int round = 0; round < rounds; round++) {
        for (int contender = 0; contender < CONTENDERS; contender++)
            seconds[contender][round] = seconds_per_call(libraries[contender], plans[contender], calls);
    }
    for (int contender = 0; contender < CONTENDERS; contender++)
        libraries[contender].destroy(plans[contender]);
    free(input);
    free(output);
    *seconds_of_fftw = median(seconds[FFTW], rounds);
    return median(seconds[TWIDDLE], rounds) / *seconds_of_fftw;
}

static void time_transforms(void)
{
    static const struct problem problems[] = {
        {COMPLEX, {32}}, {COMPLEX, {64}}, {COMPLEX, {128}}, {COMPLEX, {256}}, {COMPLEX, {512}}, {COMPLEX, {1024}},
        {COMPLEX, {2048}}, {COMPLEX, {4096}}, {COMPLEX, {16384}}, {COMPLEX, {65536}}, {COMPLEX, {262144}},
        {COMPLEX, {100}}, {COMPLEX, {1000}}, {COMPLEX, {44100}},
        {COMPLEX, {127}}, {COMPLEX, {1009}}, {COMPLEX, {10007}},
        {IN_PLACE, {64}}, {IN_PLACE, {1024}}, {IN_PLACE, {16384}},
        {REAL, {32}}, {REAL, {64}}, {REAL, {256}}, {REAL, {1000}}, {REAL, {1001}}, {REAL, {4096}}, {REAL, {44100}},
        {INVERSE_REAL, {64}}, {INVERSE_REAL, {1024}}, {INVERSE_REAL, {16384}},
        {COSINE, {64}}, {COSINE, {1024}}, {HALFCOMPLEX, {32}}, {HALFCOMPLEX, {1024}},
        {COMPLEX, {64, 64}}, {COMPLEX, {256, 256}}, {COMPLEX, {32, 32, 32}}, {REAL, {480, 640}},
    };
    printf("\nTwiddle's time over that of %s, both with FFTW_MEASURE.\n\n", load(FFTW, false).version);
    printf("| Transform | FFTW, double | Ratio | FFTW, float | Ratio |\n|---|--:|--:|--:|--:|\n");
    double logarithms = 0, worst = 0;
    for (int i = 0; i < COUNT(problems); i++) {
        printf("| %s ", kind_names[problems[i].kind]);
        for (int axis = 0; axis < rank_of(problems[i]); axis++)
            printf("%s%d", axis ? "×" : "", problems[i].lengths[axis]);
        for (int is_single = 0; is_single < 2; is_single++) {
            double seconds, ratio = race(problems[i], is_single, &seconds);
            printf(" | %.3f µs | %.2f", 1e6 * seconds, ratio);
            logarithms += log(ratio);
            worst = fmax(worst, ratio);
        }
        printf(" |\n");
        fflush(stdout);
    }
    printf("\n| Geometric mean | Target | Worst | Target |\n|--:|--:|--:|--:|\n| %.2f | 0.65 | %.2f | 1 |\n",
           exp(logarithms / (2 * COUNT(problems))), worst);
}

int main(int count, char **arguments)
{
    const char *section = count == 3 ? arguments[2] : "";
    twiddle_path = arguments[1];
    if (strcmp(section, "start") == 0)
        time_start();
    else if (strcmp(section, "planning") == 0)
        time_planning();
    else if (strcmp(section, "speed") == 0)
        time_transforms();
    else
        fail("The sections are start, planning, speed and scipy.");
}
