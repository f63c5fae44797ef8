/*
 * The rest of the interface: the basic and advanced planners, wisdom, printing and memory. All but the last two parts
 * hold for FFTW too. It writes files in the current folder.
 */
#include "definition.h"

#include <sys/mman.h>

enum { ROOM = 4096 };

static real x[ROOM], y[ROOM], original[ROOM];

static void fill(void)
{
    for (int i = 0; i < ROOM; i++)
        original[i] = x[i] = below(2001) / 1000.0 - 1;
}

/* Where the elements of one side lie: the scalars in each, the elements in a row, between two, and between arrays. */
struct layout {
    int parts, row, stride, distance;
};

static wide *gather(const real *from, struct layout at, int count, int rows, int columns)
{
    wide *values = malloc(count * rows * columns * sizeof *values);
    for (int i = 0; i < count * rows * columns; i++) {
        int place = (i / columns % rows * at.row + i % columns) * at.stride + i / (rows * columns) * at.distance;
        values[i] = CMPLXL(from[place * at.parts], at.parts == 2 ? from[2 * place + 1] : 0);
    }
    return values;
}

/* Runs a plan for some arrays of three axes, from x to an output, and destroys it. An axis of kind -1 is not there. */
static void check(plan made, const int kinds[3], const int n[3], int count, struct layout in, struct layout out,
                  real *output)
{
    CHECK(made);
    fill();
    FFTW(execute)(made);
    FFTW(destroy_plan)(made);
    int shape[4] = {count, n[0], n[1], kinds[2] == COMPLEX_TO_REAL ? n[2] / 2 + 1 : n[2]};
    wide *expected = gather(original, in, count, n[0] * n[1], shape[3]);
    for (int i = 0; i < 3; i++) {
        int axis = kinds[2] == REAL_TO_COMPLEX ? 2 - i : i;
        if (kinds[axis] >= 0)
            expected = transform_along(expected, shape, 4, 1 + axis, kinds[axis], n[axis]);
    }
    wide *actual = gather(output, out, count, n[0] * n[1], shape[3]);
    for (int i = 0; i < count * n[0] * n[1] * shape[3]; i++)
        CHECK(cabsl(actual[i] - expected[i]) < 100 * TOLERANCE);
    free(actual);
    free(expected);
}

#define LIST(...) ((int[]){__VA_ARGS__})
#define REALS(row) ((struct layout){1, row, 1, 0})
#define PAIRS(row) ((struct layout){2, row, 1, 0})

static void check_basic_planners(real *out)
{
    enum { F = FORWARD, B = BACKWARD, R2C = REAL_TO_COMPLEX, C2R = COMPLEX_TO_REAL, E = FFTW_ESTIMATE };
    pair *cx = (pair *)x, *cy = (pair *)out;
    int n[] = {3, 4, 5}, *n1 = LIST(1, 1, 5), *n2 = LIST(1, 4, 5), *n0 = LIST(1, 1, 1);
    check(FFTW(plan_dft_1d)(5, cx, cy, FFTW_FORWARD, E), LIST(-1, -1, F), n1, 1, PAIRS(5), PAIRS(5), out);
    check(FFTW(plan_dft_2d)(4, 5, cx, cy, FFTW_BACKWARD, E), LIST(-1, B, B), n2, 1, PAIRS(5), PAIRS(5), out);
    check(FFTW(plan_dft_3d)(3, 4, 5, cx, cy, FFTW_FORWARD, E), LIST(F, F, F), n, 1, PAIRS(5), PAIRS(5), out);
    check(FFTW(plan_dft)(3, n, cx, cy, FFTW_BACKWARD, E), LIST(B, B, B), n, 1, PAIRS(5), PAIRS(5), out);
    check(FFTW(plan_dft)(0, NULL, cx, cy, FFTW_FORWARD, E), LIST(-1, -1, -1), n0, 1, PAIRS(1), PAIRS(1), out);

    struct layout reals = REALS(out == x ? 6 : 5);
    check(FFTW(plan_dft_r2c_1d)(5, x, cy, E), LIST(-1, -1, R2C), n1, 1, reals, PAIRS(3), out);
    check(FFTW(plan_dft_r2c_2d)(4, 5, x, cy, E), LIST(-1, F, R2C), n2, 1, reals, PAIRS(3), out);
    check(FFTW(plan_dft_r2c_3d)(3, 4, 5, x, cy, E), LIST(F, F, R2C), n, 1, reals, PAIRS(3), out);
    check(FFTW(plan_dft_r2c)(3, n, x, cy, E), LIST(F, F, R2C), n, 1, reals, PAIRS(3), out);
    check(FFTW(plan_dft_c2r_1d)(5, cx, out, E), LIST(-1, -1, C2R), n1, 1, PAIRS(3), reals, out);
    check(FFTW(plan_dft_c2r_2d)(4, 5, cx, out, E), LIST(-1, B, C2R), n2, 1, PAIRS(3), reals, out);
    check(FFTW(plan_dft_c2r_3d)(3, 4, 5, cx, out, E), LIST(B, B, C2R), n, 1, PAIRS(3), reals, out);
    check(FFTW(plan_dft_c2r)(3, n, cx, out, E), LIST(B, B, C2R), n, 1, PAIRS(3), reals, out);

    fftw_r2r_kind k[] = {FFTW_RODFT01, FFTW_R2HC, FFTW_REDFT00};
    int *kinds = LIST(k[0], k[1], k[2]);
    check(FFTW(plan_r2r_1d)(5, x, out, k[2], E), LIST(-1, -1, k[2]), n1, 1, REALS(5), REALS(5), out);
    check(FFTW(plan_r2r_2d)(4, 5, x, out, k[1], k[2], E), LIST(-1, k[1], k[2]), n2, 1, REALS(5), REALS(5), out);
    check(FFTW(plan_r2r_3d)(3, 4, 5, x, out, k[0], k[1], k[2], E), kinds, n, 1, REALS(5), REALS(5), out);
    check(FFTW(plan_r2r)(3, n, x, out, k, E), kinds, n, 1, REALS(5), REALS(5), out);
    CHECK(!FFTW(plan_r2r_1d)(1, x, out, FFTW_REDFT00, E) && !FFTW(plan_dft_1d)(0, cx, cy, FFTW_FORWARD, E));
}

static void check_advanced_planners(void)
{
    int n[] = {4, 6}, *shape = LIST(1, 4, 6), *wider = LIST(5, 7), *widest = LIST(4, 9);
    pair *cx = (pair *)x, *cy = (pair *)y;
    struct layout reals_in = {1, 7, 2, 80}, pairs_in = {2, 7, 2, 80};
    struct layout reals_out = {1, 9, 3, 1}, pairs_out = {2, 9, 3, 1};
    fftw_r2r_kind kinds[] = {FFTW_HC2R, FFTW_REDFT11};
#define ARRAYS(in, out) 2, n, 3, in, wider, 2, 80, out, widest, 3, 1
    plan made = FFTW(plan_many_dft)(ARRAYS(cx, cy), FFTW_FORWARD, FFTW_ESTIMATE);
    check(made, LIST(-1, FORWARD, FORWARD), shape, 3, pairs_in, pairs_out, y);
    made = FFTW(plan_many_dft_r2c)(ARRAYS(x, cy), FFTW_ESTIMATE);
    check(made, LIST(-1, FORWARD, REAL_TO_COMPLEX), shape, 3, reals_in, pairs_out, y);
    made = FFTW(plan_many_dft_c2r)(ARRAYS(cx, y), FFTW_ESTIMATE);
    check(made, LIST(-1, BACKWARD, COMPLEX_TO_REAL), shape, 3, pairs_in, reals_out, y);
    made = FFTW(plan_many_r2r)(ARRAYS(x, y), kinds, FFTW_ESTIMATE);
    check(made, LIST(-1, kinds[0], kinds[1]), shape, 3, reals_in, reals_out, y);
    made = FFTW(plan_many_dft_r2c)(2, n, 3, x, NULL, 1, 32, cx, NULL, 1, 16, FFTW_ESTIMATE);
    struct layout padded = {1, 8, 1, 32}, bins = {2, 4, 1, 16};
    check(made, LIST(-1, FORWARD, REAL_TO_COMPLEX), shape, 3, padded, bins, x);
}

/* Two transforms that lie 2^32 elements apart, in memory that is only reserved. */
static void check_far_strides(void)
{
    const ptrdiff_t far = (ptrdiff_t)1 << 32;
    real *data = mmap(NULL, (far + 4) * sizeof(real), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    CHECK(data != MAP_FAILED);
    for (int i = 0; i < 2; i++) {
        CHECK(mprotect(data + i * far, 4 * sizeof(real), PROT_READ | PROT_WRITE) == 0);
        data[i * far] = 1 + i;
    }
    fftw_iodim64 axis = {4, 1, 1}, batch = {2, -far, -far};
    fftw_r2r_kind kind = FFTW_DHT;
    plan made = FFTW(plan_guru64_r2r)(1, &axis, 1, &batch, data + far, data + far, &kind, FFTW_ESTIMATE);
    FFTW(execute)(made);
    CHECK(data[3] == 1 && data[far + 3] == 2);
    FFTW(destroy_plan)(made);
}

static plan plan_for(int n, unsigned flags)
{
    return FFTW(plan_dft_1d)(n, (pair *)x, (pair *)y, FFTW_FORWARD, flags);
}

static bool has_wisdom(void)
{
    plan made = plan_for(96, FFTW_MEASURE | FFTW_WISDOM_ONLY);
    if (made)
        check_on_impulse(made, 96);
    FFTW(destroy_plan)(made);
    return made != NULL;
}

static bool restores_wisdom(int status)
{
    bool is_restored = status == 1 && has_wisdom();
    FFTW(forget_wisdom)();
    return is_restored && !has_wisdom();
}

static void put(char character, void *file) { fputc(character, file); }

static int get(void *file) { return fgetc(file); }

/* Gives the wisdom's text. */
static char *check_wisdom(void)
{
    CHECK(!has_wisdom());
    FFTW(destroy_plan)(plan_for(96, FFTW_MEASURE));
    CHECK(has_wisdom() && !plan_for(96, FFTW_EXHAUSTIVE | FFTW_WISDOM_ONLY));

    /* Twice in one file, with more after it. */
    char *text = FFTW(export_wisdom_to_string)();
    FILE *file = tmpfile();
    FFTW(export_wisdom_to_file)(file);
    fputs(" \n", file);
    FFTW(export_wisdom)(put, file);
    fputs("and more", file);
    rewind(file);
    CHECK(restores_wisdom(FFTW(export_wisdom_to_filename)("saved.wisdom")));
    CHECK(restores_wisdom(FFTW(import_wisdom_from_string)(text)));
    CHECK(restores_wisdom(FFTW(import_wisdom_from_filename)("saved.wisdom")));
    CHECK(restores_wisdom(FFTW(import_wisdom)(get, file)));
    CHECK(restores_wisdom(FFTW(import_wisdom_from_file)(file)));
    CHECK(!FFTW(import_wisdom_from_file)(file) && !FFTW(import_wisdom_from_string)(""));
    CHECK(!FFTW(import_wisdom_from_filename)("missing") && !FFTW(export_wisdom_to_filename)("missing/wisdom"));
    fclose(file);
    return text;
}

static void check_reports_and_memory(void)
{
    plan made = plan_for(2, FFTW_ESTIMATE);
    double additions, multiplications, fused;
    FFTW(flops)(made, &additions, &multiplications, &fused);
    CHECK(!is_twiddle() || (additions == 4 && multiplications == 0 && fused == 0 && FFTW(cost)(made) > 0));
    char *text = FFTW(sprint_plan)(made), *printed;
    size_t length;
    FILE *file = open_memstream(&printed, &length);
    FFTW(fprint_plan)(made, file);
    fclose(file);
    CHECK(length > 0 && strcmp(text, printed) == 0);
    FFTW(print_plan)(made);
    free(text);
    free(printed);
    FFTW(destroy_plan)(made);

    real *reals = FFTW(alloc_real)(3);
    void *bytes = FFTW(malloc)(1);
    CHECK((uintptr_t)reals % 16 == 0 && FFTW(alignment_of)(reals) == FFTW(alignment_of)(bytes));
    CHECK(!FFTW(malloc)(SIZE_MAX / 2));
    FFTW(free)(reals);
    FFTW(free)(bytes);
    FFTW(free)(NULL);
}

/* Damaged wisdom is declined, or is passed over when it is needed. It never gives a wrong result. */
static void check_damaged_wisdom(const char *text)
{
    for (int trial = 0; trial < 300; trial++) {
        start_from(trial);
        char *damaged = strdup(text);
        int place = below(strlen(text));
        damaged[place] = one_in(4) ? 0 : one_in(2) ? '0' + below(10) : below(256);
        FFTW(forget_wisdom)();
        if (FFTW(import_wisdom_from_string)(damaged))
            has_wisdom();
        else
            CHECK(!has_wisdom());
        free(damaged);
    }
}

static void check_own_promises(void)
{
    CHECK(!FFTW(import_wisdom_from_string)("(fftw-3.3.10 fftw_wisdom #x3c273403 #x192df114\n)\n"));
    CHECK(!FFTW(import_wisdom_from_string)(NULL) && !FFTW(import_wisdom)(NULL, NULL) && !FFTW(import_system_wisdom)());
    CHECK(!FFTW(export_wisdom_to_filename)("/dev/full") && !FFTW(alloc_complex)(SIZE_MAX / 4));
    FFTW(execute)(NULL);
    FFTW(plan_with_nthreads)(3);
    CHECK(FFTW(init_threads)() && FFTW(planner_nthreads)() == 3);
    FFTW(cleanup_threads)();
    CHECK(FFTW(planner_nthreads)() == 1);
}

int main(void)
{
    check_basic_planners(y);
    check_basic_planners(x);
    check_advanced_planners();
    check_far_strides();
    char *wisdom = check_wisdom();
    check_reports_and_memory();
    if (is_twiddle()) {
        check_damaged_wisdom(wisdom);
        check_own_promises();
    }
    free(wisdom);
    FFTW(cleanup)();
    printf("\n%s\n", FFTW(version));
}
