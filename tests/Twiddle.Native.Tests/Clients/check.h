/* What the programs in C share. With -DSINGLE, FFTW(name) and real are those of single precision. */
#pragma once
#define _GNU_SOURCE
#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef SINGLE
#define FFTW(name) fftwf_##name
#define TOLERANCE 1e-6
typedef float real;
#else
#define FFTW(name) fftw_##name
#define TOLERANCE 2e-15
typedef double real;
#endif

typedef FFTW(complex) pair;
typedef FFTW(plan) plan;

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

static int seed;

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d, seed %d: %s\n", __FILE__, __LINE__, seed, #condition), exit(1)))

static uint64_t random_state;

static inline void start_from(int next)
{
    seed = next;
    random_state = next * 0x9E3779B97F4A7C15u + 1;
}

/* Knuth's linear congruential generator, whose high bits are the good ones. */
static inline int below(int limit)
{
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (int)((random_state >> 33) % (uint64_t)limit);
}

static inline bool one_in(int chances) { return below(chances) == 0; }

static inline bool is_twiddle(void) { return strstr(FFTW(version), "twiddle"); }

/* Runs a plan for the forward DFT of n points on an impulse at index 1, and compares with exp(-2πik/n). */
static inline void check_on_impulse(plan forward, int n)
{
    pair *input = FFTW(alloc_complex)(n), *output = FFTW(alloc_complex)(n);
    CHECK(forward && input && output);
    memset(input, 0, n * sizeof *input);
    input[1 % n] = 1;
    FFTW(execute_dft)(forward, input, output);
    for (int k = 0; k < n; k += 1 + n / 64)
        CHECK(cabs(output[k] - cexp(-2 * M_PI * I * k / n)) < 4 * TOLERANCE);
    FFTW(free)(input);
    FFTW(free)(output);
}
