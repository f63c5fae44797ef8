// A C++ program as the users of FFTW write them: the derivative of a sine, in both precisions' types.
#include <cmath>
#include <complex>
#include <cstdio>
#include <memory>
#include <type_traits>
#include <vector>

#include <fftw3.h>

using Plan = std::unique_ptr<std::remove_pointer_t<fftw_plan>, decltype(&fftw_destroy_plan)>;

static_assert(!std::is_same_v<fftw_plan, fftwf_plan>, "Overloads tell the precisions apart.");
static_assert(std::is_same_v<fftwf_complex, float[2]>);

int main()
{
    const int n = 90;
    std::vector<double> samples(n);
    std::vector<std::complex<double>> bins(n / 2 + 1);
    auto *pairs = reinterpret_cast<fftw_complex *>(bins.data());
    Plan forward(fftw_plan_dft_r2c_1d(n, samples.data(), pairs, FFTW_MEASURE), fftw_destroy_plan);
    Plan backward(fftw_plan_dft_c2r_1d(n, pairs, samples.data(), FFTW_PATIENT), fftw_destroy_plan);
    for (int j = 0; j < n; j++)
        samples[j] = std::sin(3 * 2 * M_PI * j / n);

    fftw_execute(forward.get());
    for (std::size_t k = 0; k < bins.size(); k++)
        bins[k] *= std::complex<double>(0, double(k) / n);
    fftw_execute(backward.get());

    for (int j = 0; j < n; j++) {
        if (!(std::abs(samples[j] - 3 * std::cos(3 * 2 * M_PI * j / n)) < 1e-12))
            return 1;
    }
    std::puts(fftw_version);
}
