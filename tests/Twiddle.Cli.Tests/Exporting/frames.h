// Runs an exported function on each frame of NAME.in and writes NAME.out, both in doubles. It fails if the function
// changes its input, or gives other bits in place. Each array is exactly as long as it must be.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void require(int condition, const char *name, const char *fault)
{
    if (condition)
        return;
    fprintf(stderr, "%s: %s\n", name, fault);
    exit(1);
}

// POWER_OF takes a call to the power of two that its result is to be multiplied by.
#define RUN(name, POWER_OF, T, inputs, outputs) \
    do \
    { \
        FILE *source = fopen(#name ".in", "rb"), *result = fopen(#name ".out", "wb"); \
        require(source != NULL && result != NULL, #name, "cannot open a file"); \
        double *frame = malloc(inputs * sizeof(double)); \
        T *in = malloc(inputs * sizeof(T)), *out = malloc(outputs * sizeof(T)); \
        T *both = malloc((inputs + (outputs - inputs) * (outputs - inputs > 0)) * sizeof(T)); \
        while (fread(frame, sizeof(double), inputs, source) == inputs) \
        { \
            for (int i = 0; i < inputs; i++) \
                both[i] = in[i] = (T)frame[i]; \
            memset(out, 0x55, outputs * sizeof(T)); \
            int power = POWER_OF(name(in, out)); \
            require(memcmp(in, both, inputs * sizeof(T)) == 0, #name, "the input was changed"); \
            require(POWER_OF(name(both, both)) == power, #name, "the power in place differs"); \
            require(memcmp(out, both, outputs * sizeof(T)) == 0, #name, "the result in place differs"); \
            for (int i = 0; i < outputs; i++) \
                fwrite(&(double){times_two_to(power, out[i])}, sizeof(double), 1, result); \
        } \
        fclose(source); \
        fclose(result); \
    } while (0)
