/*
 * Compares seeded random guru plans with the definition: guru FIRST_SEED COUNT. Each array ends at a page that cannot
 * be touched. It runs on FFTW too, which shows that the header's constants and these definitions are FFTW's.
 */
#include "definition.h"

#include <sys/mman.h>
#include <unistd.h>

enum { MOST_AXES = 5, MOST_ELEMENTS = 3000, INPUT = 0, OUTPUT = 1 };

/* How complex numbers lie. The last two are interleaved arrays that are given as split ones. */
enum storage { INTERLEAVED, SPLIT, NEIGHBOURS, SWAPPED_NEIGHBOURS };

static const real UNTOUCHED = 12345;

struct side {
    bool is_complex;
    int shape[MOST_AXES];
    long strides[MOST_AXES];
};

struct problem {
    int family, rank, axes, kinds[MOST_AXES], lengths[MOST_AXES];
    enum storage storage;
    bool is_in_place;
    struct side sides[2];
};

/* Memory for one side, with the addresses of the two parts of element 0. */
struct array {
    real *start, *re, *im;
    long scalars;
};

static bool is_real_to_real(const struct problem *p) { return p->family < FORWARD; }

static bool halves(const struct problem *p) { return p->family >= REAL_TO_COMPLEX; }

static long elements_of(const struct problem *p, const struct side *side)
{
    long elements = 1;
    for (int i = 0; i < p->axes; i++)
        elements *= side->shape[i];
    return elements;
}

/* The scalars from one element to the next, at a stride of 1. */
static int unit_of(const struct problem *p, const struct side *side)
{
    return side->is_complex && p->storage != SPLIT ? 2 : 1;
}

static long offset_of(const struct problem *p, const struct side *side, long element)
{
    long offset = 0;
    for (int i = p->axes - 1; i >= 0; element /= side->shape[i--])
        offset += element % side->shape[i] * side->strides[i];
    return offset * unit_of(p, side);
}

/* Axes that nest in any order, with gaps at times. An innermost axis of -1 is left to chance. */
static void nest(const struct problem *p, struct side *side, int innermost, bool may_reverse)
{
    /* FFTW's planner overflows its stack on some strides that go backwards. */
    may_reverse &= is_twiddle();
    bool is_plain = one_in(2), is_placed[MOST_AXES] = {false};
    long step = is_plain || innermost >= 0 ? 1 : 1 + below(3);
    for (int placed = 0; placed < p->axes; placed++) {
        int axis = placed == 0 && innermost >= 0 ? innermost
            : is_plain ? (p->rank + p->axes - 1) % p->axes
            : below(p->axes);
        while (is_placed[axis])
            axis = (axis + p->axes - 1) % p->axes;
        is_placed[axis] = true;
        side->strides[axis] = may_reverse && axis != innermost && one_in(5) ? -step : step;
        step = step * (side->shape[axis] ? side->shape[axis] : 1) + (is_plain ? 0 : below(3));
    }
}

static void choose_strides(struct problem *p)
{
    struct side *input = &p->sides[INPUT], *output = &p->sides[OUTPUT];
    if (!p->is_in_place || (!halves(p) && one_in(4))) {
        nest(p, input, -1, !p->is_in_place);
        nest(p, output, -1, !p->is_in_place);
        /* Any strides at all: those of the input may overlap, and those of the output may interleave. */
        struct side *tangled = p->is_in_place || !is_twiddle() || !one_in(4) ? NULL : one_in(3) ? output : input;
        for (int i = 0; tangled && i < p->axes; i++)
            tangled->strides[i] = tangled == input ? below(25) - 12 : below(200) - 100;
        return;
    }
    struct side *bins = input->is_complex ? input : output, *other = bins == input ? output : input;
    nest(p, bins, halves(p) ? p->rank - 1 : -1, true);
    for (int i = 0; i < p->axes; i++)
        other->strides[i] = bins->strides[i] * (halves(p) && i != p->rank - 1 ? 2 : 1);
}

static struct problem choose_problem(void)
{
    struct problem p = {.family = one_in(3) ? 0 : FORWARD + below(4), .rank = one_in(12) ? 0 : 1 + below(3)};
    p.axes = p.rank + below(3);
    p.is_in_place = one_in(3);
    p.storage = p.family == BACKWARD || one_in(2) ? INTERLEAVED : SPLIT + below(3);
    if (p.is_in_place && halves(&p) && p.storage != NEIGHBOURS)
        p.storage = INTERLEAVED;
    p.sides[INPUT].is_complex = !is_real_to_real(&p) && p.family != REAL_TO_COMPLEX;
    p.sides[OUTPUT].is_complex = !is_real_to_real(&p) && p.family != COMPLEX_TO_REAL;
    for (int i = 0; i < p.axes; i++) {
        int longest = p.axes == 1 ? 700 : 2 * (int)pow(MOST_ELEMENTS, 1.0 / p.axes);
        int n = one_in(3) ? 1 << below(1 + (int)log2(longest)) : 1 + below(one_in(4) ? 5 : longest);
        p.kinds[i] = is_real_to_real(&p) ? below(FFTW_RODFT11 + 1) : p.family;
        n = i >= p.rank && one_in(60) ? 0 : n + (n == 1 && p.kinds[i] == FFTW_REDFT00);
        p.lengths[i] = p.sides[INPUT].shape[i] = p.sides[OUTPUT].shape[i] = n;
        if (halves(&p) && i == p.rank - 1)
            p.sides[p.family == REAL_TO_COMPLEX ? OUTPUT : INPUT].shape[i] = n / 2 + 1;
        else if (halves(&p))
            p.kinds[i] = p.family == REAL_TO_COMPLEX ? FORWARD : BACKWARD;
    }
    choose_strides(&p);
    return p;
}

static long mapped_bytes(long scalars)
{
    return (scalars * (long)sizeof(real) / getpagesize() + 1) * getpagesize();
}

/* Room for some sides that start at one address. */
static struct array allocate(const struct problem *p, const struct side *sides, int count)
{
    long lowest = 0, highest = 0;
    bool is_split = false;
    for (const struct side *side = sides; side < sides + count; side++) {
        is_split |= side->is_complex && p->storage == SPLIT;
        highest = fmax(highest, unit_of(p, side) - 1);
        for (long i = 0; i < elements_of(p, side); i++) {
            lowest = fmin(lowest, offset_of(p, side, i));
            highest = fmax(highest, offset_of(p, side, i) + unit_of(p, side) - 1);
        }
    }
    long span = highest - lowest + 1, scalars = is_split ? 2 * span : span, bytes = mapped_bytes(scalars);
    char *pages = mmap(NULL, bytes + getpagesize(), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(mprotect(pages, bytes, PROT_READ | PROT_WRITE) == 0);
    real *start = (real *)(pages + bytes) - scalars, *first = start - lowest;
    for (long i = 0; i < scalars; i++)
        start[i] = UNTOUCHED;
    bool is_swapped = p->storage == SWAPPED_NEIGHBOURS && sides->is_complex;
    return (struct array){start, first + is_swapped, is_split ? first + span : first + !is_swapped, scalars};
}

static void release(struct array array)
{
    long bytes = mapped_bytes(array.scalars);
    munmap((char *)(array.start + array.scalars) - bytes, bytes + getpagesize());
}

#define PLAN_BY(guru, axis) \
    static plan by_##guru(const struct problem *p, struct array in, struct array out, unsigned flags) \
    { \
        axis dims[MOST_AXES]; \
        fftw_r2r_kind kinds[MOST_AXES]; \
        for (int i = 0; i < p->axes; i++) { \
            int units[2] = {unit_of(p, &p->sides[INPUT]), unit_of(p, &p->sides[OUTPUT])}; \
            if (p->storage == INTERLEAVED) \
                units[INPUT] = units[OUTPUT] = 1; \
            dims[i].n = p->lengths[i]; \
            dims[i].is = p->sides[INPUT].strides[i] * units[INPUT]; \
            dims[i].os = p->sides[OUTPUT].strides[i] * units[OUTPUT]; \
            kinds[i] = p->kinds[i]; \
        } \
        bool is_split = p->storage != INTERLEAVED; \
        if (is_real_to_real(p)) \
            return FFTW(plan_##guru##_r2r)(SIZES, in.re, out.re, kinds, flags); \
        if (p->family == REAL_TO_COMPLEX) \
            return is_split ? FFTW(plan_##guru##_split_dft_r2c)(SIZES, in.re, out.re, out.im, flags) \
                            : FFTW(plan_##guru##_dft_r2c)(SIZES, in.re, (pair *)out.re, flags); \
        if (p->family == COMPLEX_TO_REAL) \
            return is_split ? FFTW(plan_##guru##_split_dft_c2r)(SIZES, in.re, in.im, out.re, flags) \
                            : FFTW(plan_##guru##_dft_c2r)(SIZES, (pair *)in.re, out.re, flags); \
        int sign = p->family == FORWARD ? FFTW_FORWARD : FFTW_BACKWARD; \
        return is_split ? FFTW(plan_##guru##_split_dft)(SIZES, in.re, in.im, out.re, out.im, flags) \
                        : FFTW(plan_##guru##_dft)(SIZES, (pair *)in.re, (pair *)out.re, sign, flags); \
    }
#define SIZES p->rank, dims, p->axes - p->rank, dims + p->rank

PLAN_BY(guru, fftw_iodim)
PLAN_BY(guru64, fftw_iodim64)

static void execute_on(const struct problem *p, plan made, struct array in, struct array out)
{
    bool is_split = p->storage != INTERLEAVED;
    if (is_real_to_real(p))
        FFTW(execute_r2r)(made, in.re, out.re);
    else if (p->family == REAL_TO_COMPLEX && is_split)
        FFTW(execute_split_dft_r2c)(made, in.re, out.re, out.im);
    else if (p->family == REAL_TO_COMPLEX)
        FFTW(execute_dft_r2c)(made, in.re, (pair *)out.re);
    else if (p->family == COMPLEX_TO_REAL && is_split)
        FFTW(execute_split_dft_c2r)(made, in.re, in.im, out.re);
    else if (p->family == COMPLEX_TO_REAL)
        FFTW(execute_dft_c2r)(made, (pair *)in.re, out.re);
    else if (is_split)
        FFTW(execute_split_dft)(made, in.re, in.im, out.re, out.im);
    else
        FFTW(execute_dft)(made, (pair *)in.re, (pair *)out.re);
}

static void fill(const struct problem *p, const struct side *side, struct array array)
{
    for (long i = 0; i < elements_of(p, side); i++) {
        array.re[offset_of(p, side, i)] = below(2001) / 1000.0 - 1;
        if (side->is_complex)
            array.im[offset_of(p, side, i)] = below(2001) / 1000.0 - 1;
    }
}

static wide *read_from(const struct problem *p, const struct side *side, struct array array)
{
    wide *values = calloc(elements_of(p, side) + 1, sizeof *values);
    for (long i = 0; i < elements_of(p, side); i++)
        values[i] = CMPLXL(array.re[offset_of(p, side, i)], side->is_complex ? array.im[offset_of(p, side, i)] : 0);
    return values;
}

static wide *by_definition(const struct problem *p, wide *data)
{
    int shape[MOST_AXES];
    memcpy(shape, p->sides[INPUT].shape, sizeof shape);
    for (int i = 0; i < p->rank; i++) {
        int axis = p->family == REAL_TO_COMPLEX ? p->rank - 1 - i : i;
        data = transform_along(data, shape, p->axes, axis, p->kinds[axis], p->lengths[axis]);
    }
    for (long i = 0; !p->sides[OUTPUT].is_complex && i < elements_of(p, &p->sides[OUTPUT]); i++)
        data[i] = creall(data[i]);
    return data;
}

static long count_touched(struct array array)
{
    long touched = 0;
    for (long i = 0; i < array.scalars; i++)
        touched += array.start[i] != UNTOUCHED;
    return touched;
}

static long output_scalars(const struct problem *p)
{
    return elements_of(p, &p->sides[OUTPUT]) * (p->sides[OUTPUT].is_complex ? 2 : 1);
}

static bool has_distinct_outputs(const struct problem *p)
{
    struct array array = allocate(p, &p->sides[OUTPUT], 1);
    fill(p, &p->sides[OUTPUT], array);
    bool is_distinct = count_touched(array) == output_scalars(p);
    release(array);
    return is_distinct;
}

static void check_run(const struct problem *p, plan made, struct array in, struct array out, bool is_new)
{
    fill(p, &p->sides[INPUT], in);
    real *before = memcpy(malloc(in.scalars * sizeof(real)), in.start, in.scalars * sizeof(real));
    wide *expected = by_definition(p, read_from(p, &p->sides[INPUT], in));
    if (is_new)
        execute_on(p, made, in, out);
    else
        FFTW(execute)(made);

    /* The floor is for a few outputs that happen to cancel. */
    wide *actual = read_from(p, &p->sides[OUTPUT], out);
    long double error = 0, size = 1;
    for (long i = 0; i < elements_of(p, &p->sides[OUTPUT]); i++) {
        error += creall((actual[i] - expected[i]) * conjl(actual[i] - expected[i]));
        size += creall(expected[i] * conjl(expected[i]));
    }
    CHECK(sqrtl(error / size) < TOLERANCE);
    CHECK(p->is_in_place || count_touched(out) == output_scalars(p));
    CHECK(p->is_in_place || !is_twiddle() || memcmp(before, in.start, in.scalars * sizeof(real)) == 0);
    free(before);
    free(expected);
    free(actual);
}

/* Gives whether there was a plan. */
static bool check_problem(const struct problem *p)
{
    struct array in[2], out[2];
    for (int i = 0; i < 2; i++) {
        in[i] = allocate(p, p->sides, p->is_in_place ? 2 : 1);
        out[i] = p->is_in_place ? in[i] : allocate(p, &p->sides[OUTPUT], 1);
    }
    unsigned effort = is_twiddle() && one_in(3) ? FFTW_MEASURE : FFTW_ESTIMATE;
    FFTW(set_timelimit)(one_in(10) ? 0.01 : 0);
    plan made = (one_in(2) ? by_guru : by_guru64)(p, in[0], out[0], effort);
    CHECK(!is_twiddle() || (made != NULL) == has_distinct_outputs(p));
    CHECK(count_touched(in[0]) == 0 && count_touched(out[0]) == 0);
    for (int i = 0; i < 2; i++) {
        if (made)
            check_run(p, made, in[i], out[i], i == 1);
        release(in[i]);
        if (!p->is_in_place)
            release(out[i]);
    }
    FFTW(destroy_plan)(made);
    return made != NULL;
}

int main(int count, char **arguments)
{
    CHECK(count == 3);
    int first = atoi(arguments[1]), problems = atoi(arguments[2]), planned = 0;
    for (int i = 0; i < problems; i++) {
        start_from(first + i);
        struct problem p = choose_problem();
        planned += check_problem(&p);
    }
    CHECK(planned >= problems * 3 / 4);
    printf("%s: %d plans\n", FFTW(version), planned);
}
