/* The transforms as sums in long double, from "What FFTW Really Computes" in FFTW's manual. */
#pragma once
#include "check.h"

typedef long double complex wide;

/* The values below these are those of fftw_r2r_kind. */
enum { FORWARD = FFTW_RODFT11 + 1, BACKWARD, REAL_TO_COMPLEX, COMPLEX_TO_REAL };

static int period_of(int kind, int n)
{
    if (kind == FFTW_REDFT00 || kind == FFTW_RODFT00)
        return 2 * (kind == FFTW_REDFT00 ? n - 1 : n + 1);
    return kind > FFTW_REDFT00 && kind <= FFTW_RODFT11 ? 2 * n : n;
}

/* What input j adds to output k. turn[m] is exp(2πi·m/order), where the order is four periods. */
static wide term(int kind, int n, long j, long k, wide x, const wide *turn, long order)
{
#define TURN(half_steps, other_half_steps) turn[(half_steps) * (other_half_steps) % order]
    wide root = TURN(2 * j, 2 * k);
    int weight = j == 0 || 2 * j == n ? 1 : 2;
    switch (kind) {
    case FORWARD: case REAL_TO_COMPLEX: return x * conjl(root);
    case BACKWARD: return x * root;
    case COMPLEX_TO_REAL: return weight * creall(x * root);
    case FFTW_R2HC: return x * (2 * k <= n ? creall(root) : cimagl(root));
    case FFTW_HC2R: return weight * x * (2 * j <= n ? creall(root) : cimagl(root));
    case FFTW_DHT: return x * (creall(root) + cimagl(root));
    case FFTW_REDFT00: return (j == 0 || j == n - 1 ? 1 : 2) * x * creall(root);
    case FFTW_REDFT10: return 2 * x * creall(TURN(2 * j + 1, 2 * k));
    case FFTW_REDFT01: return (j == 0 ? 1 : 2) * x * creall(TURN(2 * j, 2 * k + 1));
    case FFTW_REDFT11: return 2 * x * creall(TURN(2 * j + 1, 2 * k + 1));
    case FFTW_RODFT00: return 2 * x * cimagl(TURN(2 * j + 2, 2 * k + 2));
    case FFTW_RODFT10: return 2 * x * cimagl(TURN(2 * j + 1, 2 * k + 2));
    case FFTW_RODFT01: return (j == n - 1 ? 1 : 2) * x * cimagl(TURN(2 * j + 2, 2 * k + 1));
    default: return 2 * x * cimagl(TURN(2 * j + 1, 2 * k + 1));
    }
#undef TURN
}

/* Transforms a dense array along one axis, and corrects that axis's length in the shape. Frees the old array. */
static wide *transform_along(wide *data, int *shape, int rank, int axis, int kind, int n)
{
    long outer = 1, inner = 1, order = 4 * period_of(kind, n);
    for (int i = 0; i < rank; i++)
        *(i < axis ? &outer : &inner) *= i == axis ? 1 : shape[i];
    int columns = shape[axis], rows = kind == REAL_TO_COMPLEX ? n / 2 + 1 : n;
    wide *turn = malloc(order * sizeof *turn), *result = calloc(outer * rows * inner + 1, sizeof *result);
    for (long m = 0; m < order; m++)
        turn[m] = cexpl(2 * M_PIl * I * m / order);
    for (long place = 0; place < outer * rows * inner; place++) {
        const wide *line = data + place / (rows * inner) * columns * inner + place % inner;
        for (int j = 0; j < columns; j++)
            result[place] += term(kind, n, j, place / inner % rows, line[j * inner], turn, order);
    }
    shape[axis] = rows;
    free(turn);
    free(data);
    return result;
}
