// Runs an exported function on NAME.in and writes NAME.out, both in doubles. It fails if the function changes its input, or gives
// other bits in place. Each array is off vector alignment and ends where its allocation does.
#include <math.h>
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

static FILE *open_case(const char *name, const char *extension, const char *mode)
{
    char path[100];
    snprintf(path, sizeof path, "%s.%s", name, extension);
    FILE *file = fopen(path, mode);
    require(file != NULL, name, "cannot open a file");
    return file;
}

#define DEFINE_RUN(T) \
    static T *blank_##T(size_t count) \
    { \
        T *values = malloc((count + 1) * sizeof(T)); \
        for (size_t i = 0; i <= count; i++) \
            values[i] = NAN; \
        return values + 1; \
    } \
    \
    static void run_##T(void (*transform)(const T *, T *), const char *name, size_t inputs, size_t outputs) \
    { \
        T *in = blank_##T(inputs), *out = blank_##T(outputs), *both = blank_##T(inputs > outputs ? inputs : outputs); \
        FILE *source = open_case(name, "in", "rb"), *result = open_case(name, "out", "wb"); \
        double value; \
        for (size_t i = 0; i < inputs && fread(&value, sizeof value, 1, source) == 1; i++) \
            both[i] = in[i] = (T)value; \
        transform(in, out); \
        require(memcmp(in, both, inputs * sizeof(T)) == 0, name, "the input was changed"); \
        transform(both, both); \
        require(memcmp(out, both, outputs * sizeof(T)) == 0, name, "the result in place differs"); \
        require(isnan(in[-1]) && isnan(out[-1]) && isnan(both[-1]), name, "a guard was overwritten"); \
        for (size_t i = 0; i < outputs; i++) \
            fwrite(&(double){out[i]}, sizeof value, 1, result); \
        fclose(source); \
        fclose(result); \
    }

DEFINE_RUN(float)
DEFINE_RUN(double)
