/*
 * Twiddle's header for the interface of FFTW 3, in double (fftw_) and float (fftwf_). MIT licence.
 * It follows FFTW's manual, which says what each function does. docs/native-library.md says what differs.
 */
#ifndef FFTW3_H
#define FFTW3_H

#include <stddef.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The sign of the exponent. */
#define FFTW_FORWARD (-1)
#define FFTW_BACKWARD (+1)

#define FFTW_NO_TIMELIMIT (-1.0)

/* How hard a planner looks. */
#define FFTW_ESTIMATE 0x40U
#define FFTW_MEASURE 0x0U
#define FFTW_PATIENT 0x20U
#define FFTW_EXHAUSTIVE 0x8U
#define FFTW_WISDOM_ONLY 0x200000U

/* These change nothing: every plan keeps its input, and takes arrays of any alignment. */
#define FFTW_DESTROY_INPUT 0x1U
#define FFTW_UNALIGNED 0x2U
#define FFTW_CONSERVE_MEMORY 0x4U
#define FFTW_PRESERVE_INPUT 0x10U

typedef enum {
    FFTW_R2HC,    /* the real DFT, in halfcomplex order */
    FFTW_HC2R,    /* its inverse */
    FFTW_DHT,     /* the Hartley transform */
    FFTW_REDFT00, /* DCT-I */
    FFTW_REDFT01, /* DCT-III */
    FFTW_REDFT10, /* DCT-II */
    FFTW_REDFT11, /* DCT-IV */
    FFTW_RODFT00, /* DST-I */
    FFTW_RODFT01, /* DST-III */
    FFTW_RODFT10, /* DST-II */
    FFTW_RODFT11  /* DST-IV */
} fftw_r2r_kind, fftwf_r2r_kind;

/* An axis: its length, and its strides in the input and the output. */
typedef struct {
    int n, is, os;
} fftw_iodim, fftwf_iodim;

typedef struct {
    ptrdiff_t n, is, os;
} fftw_iodim64, fftwf_iodim64;

/* C's own complex numbers if <complex.h> came first, and otherwise pairs. */
#if defined(_Complex_I) && !defined(__cplusplus) && !defined(FFTW_NO_Complex)
typedef double _Complex fftw_complex;
typedef float _Complex fftwf_complex;
#else
typedef double fftw_complex[2];
typedef float fftwf_complex[2];
#endif

/* The guru planners, for one type of axis. */
#define TWIDDLE_DECLARE_GURU(guru, plan, real, pair, axis) \
    plan guru##_dft(int rank, const axis *dims, int howmany_rank, const axis *howmany_dims, \
        pair *in, pair *out, int sign, unsigned flags); \
    plan guru##_dft_r2c(int rank, const axis *dims, int howmany_rank, const axis *howmany_dims, \
        real *in, pair *out, unsigned flags); \
    plan guru##_dft_c2r(int rank, const axis *dims, int howmany_rank, const axis *howmany_dims, \
        pair *in, real *out, unsigned flags); \
    plan guru##_r2r(int rank, const axis *dims, int howmany_rank, const axis *howmany_dims, \
        real *in, real *out, const fftw_r2r_kind *kind, unsigned flags); \
    plan guru##_split_dft(int rank, const axis *dims, int howmany_rank, const axis *howmany_dims, \
        real *ri, real *ii, real *ro, real *io, unsigned flags); \
    plan guru##_split_dft_r2c(int rank, const axis *dims, int howmany_rank, const axis *howmany_dims, \
        real *in, real *ro, real *io, unsigned flags); \
    plan guru##_split_dft_c2r(int rank, const axis *dims, int howmany_rank, const axis *howmany_dims, \
        real *ri, real *ii, real *out, unsigned flags);

/* All that there is once for each precision. */
#define TWIDDLE_DECLARE(fftw, plan, real, pair) \
    typedef struct fftw##_plan_s *plan; \
    \
    /* The basic planners */ \
    plan fftw##_plan_dft_1d(int n0, pair *in, pair *out, int sign, unsigned flags); \
    plan fftw##_plan_dft_2d(int n0, int n1, pair *in, pair *out, int sign, unsigned flags); \
    plan fftw##_plan_dft_3d(int n0, int n1, int n2, pair *in, pair *out, int sign, unsigned flags); \
    plan fftw##_plan_dft(int rank, const int *n, pair *in, pair *out, int sign, unsigned flags); \
    plan fftw##_plan_dft_r2c_1d(int n0, real *in, pair *out, unsigned flags); \
    plan fftw##_plan_dft_r2c_2d(int n0, int n1, real *in, pair *out, unsigned flags); \
    plan fftw##_plan_dft_r2c_3d(int n0, int n1, int n2, real *in, pair *out, unsigned flags); \
    plan fftw##_plan_dft_r2c(int rank, const int *n, real *in, pair *out, unsigned flags); \
    plan fftw##_plan_dft_c2r_1d(int n0, pair *in, real *out, unsigned flags); \
    plan fftw##_plan_dft_c2r_2d(int n0, int n1, pair *in, real *out, unsigned flags); \
    plan fftw##_plan_dft_c2r_3d(int n0, int n1, int n2, pair *in, real *out, unsigned flags); \
    plan fftw##_plan_dft_c2r(int rank, const int *n, pair *in, real *out, unsigned flags); \
    plan fftw##_plan_r2r_1d(int n0, real *in, real *out, fftw_r2r_kind kind0, unsigned flags); \
    plan fftw##_plan_r2r_2d(int n0, int n1, real *in, real *out, \
        fftw_r2r_kind kind0, fftw_r2r_kind kind1, unsigned flags); \
    plan fftw##_plan_r2r_3d(int n0, int n1, int n2, real *in, real *out, \
        fftw_r2r_kind kind0, fftw_r2r_kind kind1, fftw_r2r_kind kind2, unsigned flags); \
    plan fftw##_plan_r2r(int rank, const int *n, real *in, real *out, const fftw_r2r_kind *kind, unsigned flags); \
    \
    /* The advanced planners */ \
    plan fftw##_plan_many_dft(int rank, const int *n, int howmany, \
        pair *in, const int *inembed, int istride, int idist, \
        pair *out, const int *onembed, int ostride, int odist, int sign, unsigned flags); \
    plan fftw##_plan_many_dft_r2c(int rank, const int *n, int howmany, \
        real *in, const int *inembed, int istride, int idist, \
        pair *out, const int *onembed, int ostride, int odist, unsigned flags); \
    plan fftw##_plan_many_dft_c2r(int rank, const int *n, int howmany, \
        pair *in, const int *inembed, int istride, int idist, \
        real *out, const int *onembed, int ostride, int odist, unsigned flags); \
    plan fftw##_plan_many_r2r(int rank, const int *n, int howmany, \
        real *in, const int *inembed, int istride, int idist, \
        real *out, const int *onembed, int ostride, int odist, const fftw_r2r_kind *kind, unsigned flags); \
    \
    TWIDDLE_DECLARE_GURU(fftw##_plan_guru, plan, real, pair, fftw_iodim) \
    TWIDDLE_DECLARE_GURU(fftw##_plan_guru64, plan, real, pair, fftw_iodim64) \
    \
    /* Using a plan */ \
    void fftw##_execute(const plan p); \
    void fftw##_execute_dft(const plan p, pair *in, pair *out); \
    void fftw##_execute_dft_r2c(const plan p, real *in, pair *out); \
    void fftw##_execute_dft_c2r(const plan p, pair *in, real *out); \
    void fftw##_execute_r2r(const plan p, real *in, real *out); \
    void fftw##_execute_split_dft(const plan p, real *ri, real *ii, real *ro, real *io); \
    void fftw##_execute_split_dft_r2c(const plan p, real *in, real *ro, real *io); \
    void fftw##_execute_split_dft_c2r(const plan p, real *ri, real *ii, real *out); \
    void fftw##_destroy_plan(plan p); \
    \
    /* Asking about one */ \
    void fftw##_print_plan(const plan p); \
    void fftw##_fprint_plan(const plan p, FILE *output_file); \
    char *fftw##_sprint_plan(const plan p); \
    void fftw##_flops(const plan p, double *add, double *mul, double *fma); \
    double fftw##_cost(const plan p); \
    double fftw##_estimate_cost(const plan p); \
    \
    /* The planners' settings */ \
    void fftw##_set_timelimit(double seconds); \
    int fftw##_init_threads(void); \
    void fftw##_plan_with_nthreads(int nthreads); \
    int fftw##_planner_nthreads(void); \
    void fftw##_make_planner_thread_safe(void); \
    void fftw##_threads_set_callback( \
        void (*parallel_loop)(void *(*work)(char *), char *jobdata, size_t elsize, int njobs, void *data), \
        void *data); \
    void fftw##_cleanup(void); \
    void fftw##_cleanup_threads(void); \
    \
    /* Wisdom */ \
    typedef void (*fftw##_write_char_func)(char c, void *data); \
    typedef int (*fftw##_read_char_func)(void *data); \
    int fftw##_export_wisdom_to_filename(const char *filename); \
    void fftw##_export_wisdom_to_file(FILE *output_file); \
    char *fftw##_export_wisdom_to_string(void); \
    void fftw##_export_wisdom(fftw##_write_char_func write_char, void *data); \
    int fftw##_import_system_wisdom(void); \
    int fftw##_import_wisdom_from_filename(const char *filename); \
    int fftw##_import_wisdom_from_file(FILE *input_file); \
    int fftw##_import_wisdom_from_string(const char *input_string); \
    int fftw##_import_wisdom(fftw##_read_char_func read_char, void *data); \
    void fftw##_forget_wisdom(void); \
    \
    /* Memory */ \
    void *fftw##_malloc(size_t n); \
    real *fftw##_alloc_real(size_t n); \
    pair *fftw##_alloc_complex(size_t n); \
    void fftw##_free(void *p); \
    int fftw##_alignment_of(real *p); \
    \
    extern const char fftw##_version[], fftw##_cc[], fftw##_codelet_optim[];

TWIDDLE_DECLARE(fftw, fftw_plan, double, fftw_complex)
TWIDDLE_DECLARE(fftwf, fftwf_plan, float, fftwf_complex)

#undef TWIDDLE_DECLARE
#undef TWIDDLE_DECLARE_GURU

/* Twiddle's own: why this thread last got a null plan or had wisdom declined. Null if it never did. */
const char *twiddle_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
