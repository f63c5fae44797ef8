/* The interface's data symbols, which C# cannot export. */

/* A program has room for a copy that is as long as its FFTW's was, so these are short. */
const char fftw_version[] = "fftw-3.3.10-twiddle";
const char fftw_cc[] = "dotnet";
const char fftw_codelet_optim[] = "";

extern const char fftwf_version[sizeof fftw_version] __attribute__((alias("fftw_version")));
extern const char fftwf_cc[sizeof fftw_cc] __attribute__((alias("fftw_cc")));
extern const char fftwf_codelet_optim[sizeof fftw_codelet_optim] __attribute__((alias("fftw_codelet_optim")));
