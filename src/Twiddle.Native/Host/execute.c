/* Entering managed code takes as long as a short transform, so a plan that is all machine code is called from here. */

#include <stdint.h>

typedef void transform(void *input, void *output, void *work);

/* Handle.cs has the same fields. */
struct plan {
    transform *_Atomic apart;
    transform *_Atomic in_place;
    _Atomic uintptr_t work_alignment;
    void *input;
    void *output;
};

void twiddle_execute(const struct plan *plan, void *input, void *output);

void fftw_execute_dft(const struct plan *plan, void *input, void *output)
{
    if (!plan)
        return;
    transform *code = input == output ? plan->in_place : plan->apart;
    if (code && ((uintptr_t)output & plan->work_alignment) == 0)
        code(input, output, output);
    else
        twiddle_execute(plan, input, output);
}

void fftw_execute(const struct plan *plan)
{
    if (plan)
        fftw_execute_dft(plan, plan->input, plan->output);
}

/* A plan knows its own kind and precision. */
#define ALSO_NAMED(function, name) __typeof__(function) name __attribute__((alias(#function)))

ALSO_NAMED(fftw_execute, fftwf_execute);
ALSO_NAMED(fftw_execute_dft, fftw_execute_dft_r2c);
ALSO_NAMED(fftw_execute_dft, fftw_execute_dft_c2r);
ALSO_NAMED(fftw_execute_dft, fftw_execute_r2r);
ALSO_NAMED(fftw_execute_dft, fftwf_execute_dft);
ALSO_NAMED(fftw_execute_dft, fftwf_execute_dft_r2c);
ALSO_NAMED(fftw_execute_dft, fftwf_execute_dft_c2r);
ALSO_NAMED(fftw_execute_dft, fftwf_execute_r2r);
