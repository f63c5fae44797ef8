/*
 * Gives the planners seeded arguments that are mostly bad: fuzz FIRST_SEED COUNT. The arrays cannot be touched. Each
 * call must return, with a plan or else with a reason, and with no plan where the manual forbids the arguments.
 */
#include "check.h"

#include <limits.h>
#include <sys/mman.h>

enum { MOST_AXES = 4 };

static bool is_forbidden;

/* Small, or past every limit. What lies between would be right, and would only take long. */
static long any_number(bool is_wide)
{
    static const long narrow[] = {INT_MIN, INT_MIN + 1, -(1 << 30), 1 << 30, INT_MAX - 1, INT_MAX};
    static const long wide[] = {LONG_MIN, LONG_MIN + 1, -(1L << 52), 1L << 32, (1L << 32) + 4, 1L << 52, LONG_MAX};
    if (!one_in(6))
        return one_in(8) ? -below(4) : 1 + below(9);
    return is_wide && one_in(2) ? wide[below(COUNT(wide))] : narrow[below(COUNT(narrow))];
}

static int any_rank(void)
{
    static const int bad[] = {-1, INT_MIN, INT_MAX, 1000};
    bool is_bad = one_in(20);
    is_forbidden |= is_bad;
    return is_bad ? bad[below(COUNT(bad))] : below(MOST_AXES);
}

static void *or_null(void *array, int rank)
{
    bool is_null = one_in(30);
    is_forbidden |= is_null && rank > 0;
    return is_null ? NULL : array;
}

static plan by_guru(int family, real *in, real *out, int rank, fftw_r2r_kind *kinds, int sign, unsigned flags)
{
    fftw_iodim64 axes[2][MOST_AXES];
    int batch_rank = any_rank();
    for (int i = 0; i < MOST_AXES; i++) {
        for (int list = 0; list < 2; list++) {
            unsigned long spread = one_in(2) ? 1 : 97;
            axes[list][i] = (fftw_iodim64){any_number(true), any_number(true), any_number(true) * spread};
        }
        is_forbidden |= (i < rank && axes[0][i].n < 1) || (i < batch_rank && axes[1][i].n < 0);
    }
    const fftw_iodim64 *dims = or_null(axes[0], rank), *batch = or_null(axes[1], batch_rank);
    real *im = in + below(3), *other = out + below(3);
    switch (family + (family < 3 && one_in(2) ? 4 : 0)) {
    case 0: return FFTW(plan_guru64_dft)(rank, dims, batch_rank, batch, (pair *)in, (pair *)out, sign, flags);
    case 1: return FFTW(plan_guru64_dft_r2c)(rank, dims, batch_rank, batch, in, (pair *)out, flags);
    case 2: return FFTW(plan_guru64_dft_c2r)(rank, dims, batch_rank, batch, (pair *)in, out, flags);
    case 3: return FFTW(plan_guru64_r2r)(rank, dims, batch_rank, batch, in, out, kinds, flags);
    case 4: return FFTW(plan_guru64_split_dft)(rank, dims, batch_rank, batch, in, im, out, other, flags);
    case 5: return FFTW(plan_guru64_split_dft_r2c)(rank, dims, batch_rank, batch, in, out, other, flags);
    default: return FFTW(plan_guru64_split_dft_c2r)(rank, dims, batch_rank, batch, in, im, out, flags);
    }
}

static plan by_many(int family, real *in, real *out, int rank, fftw_r2r_kind *kinds, int sign, unsigned flags)
{
    int lists[3][MOST_AXES], count = any_number(false), steps[4];
    for (int i = 0; i < MOST_AXES; i++) {
        for (int list = 0; list < 3; list++)
            lists[list][i] = any_number(false);
        steps[i] = any_number(false) * (i % 2 && one_in(2) ? 1000U : 1);
        is_forbidden |= count < 0 || (i < rank && lists[0][i] < 1);
    }
    is_forbidden |= family == 0 && abs(sign) != 1;
    const int *n = or_null(lists[0], rank), *room[2] = {one_in(2) ? lists[1] : NULL, one_in(2) ? lists[2] : NULL};
#define ARRAYS(in, out) rank, n, count, in, room[0], steps[0], steps[1], out, room[1], steps[2], steps[3]
    switch (family) {
    case 0: return FFTW(plan_many_dft)(ARRAYS((pair *)in, (pair *)out), sign, flags);
    case 1: return FFTW(plan_many_dft_r2c)(ARRAYS(in, (pair *)out), flags);
    case 2: return FFTW(plan_many_dft_c2r)(ARRAYS((pair *)in, out), flags);
    default: return FFTW(plan_many_r2r)(ARRAYS(in, out), kinds, flags);
    }
}

int main(int count, char **arguments)
{
    CHECK(count == 3);
    real *forbidden = mmap(NULL, 1 << 16, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    int first = atoi(arguments[1]), calls = atoi(arguments[2]), planned = 0;
    FFTW(set_timelimit)(0);
    for (int call = 0; call < calls; call++) {
        start_from(first + call);
        is_forbidden = false;
        int family = below(4), rank = any_rank(), sign = one_in(20) ? below(5) - 2 : FFTW_FORWARD;
        fftw_r2r_kind kinds[MOST_AXES];
        for (int i = 0; i < MOST_AXES; i++) {
            kinds[i] = one_in(30) ? any_number(false) + 2U : (unsigned)below(FFTW_RODFT11 + 1);
            is_forbidden |= family == 3 && i < rank && (unsigned)kinds[i] > FFTW_RODFT11;
        }
        FFTW(plan_with_nthreads)(any_number(false));
        unsigned flags = one_in(8) ? (unsigned)below(INT_MAX) : FFTW_ESTIMATE;
        real *in = one_in(10) ? NULL : forbidden + below(3), *out = one_in(3) ? in : forbidden + below(99);
        plan made = (one_in(2) ? by_guru : by_many)(family, in, out, rank, kinds, sign, flags);

        CHECK(made ? !is_forbidden : strlen(twiddle_last_error()) > 0);
        CHECK(made || !strstr(twiddle_last_error(), "A fault in Twiddle"));
        free(FFTW(sprint_plan)(made));
        FFTW(destroy_plan)(made);
        planned += made != NULL;
    }
    CHECK(planned > calls / 20 && planned < calls / 2);
    printf("%d plans\n", planned);
}
