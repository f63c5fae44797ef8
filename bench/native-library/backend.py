"""Times scipy.fft on a repeated size, with Twiddle as its backend and without."""
import statistics
import time
import timeit
from typing import Any, Callable

import numpy as np
import scipy.fft
import twiddle_fft

TARGET = 0.5
ROUNDS, ROUND_SECONDS = 31, 0.001

# Long enough for the library to compile a size that is repeated.
WARMING_SECONDS = 0.2

LENGTHS = [4096, 10007, 16384, 44100, 65536, 1 << 20]
CASES: list[tuple[str, tuple[int, ...]]] = [
    *[(name, (length,)) for name in ["fft", "rfft"] for length in LENGTHS],
    *[(name, (length,)) for name in ["ifft", "irfft", "dct", "fft of reals"] for length in [4096, 65536]],
    ("fft", (100, 1024)), ("fft2", (64, 64)), ("fft2", (512, 512)), ("rfft2", (480, 640)),
]


def race(call: Callable[[], Any]) -> tuple[float, float]:
    """scipy's seconds for a call and Twiddle's, by the medians of alternating rounds."""
    expected = call()
    with scipy.fft.set_backend(twiddle_fft, only=True):
        start = time.perf_counter()
        while time.perf_counter() - start < WARMING_SECONDS:
            actual = call()
    assert np.linalg.norm(actual - expected) < 20 * np.finfo(actual.dtype).eps * np.linalg.norm(expected)
    calls = 1 + int(ROUND_SECONDS / timeit.timeit(call, number=1))
    theirs, ours = [], []
    for _ in range(ROUNDS):
        theirs.append(timeit.timeit(call, number=calls) / calls)
        with scipy.fft.set_backend(twiddle_fft, only=True):
            ours.append(timeit.timeit(call, number=calls) / calls)
    return statistics.median(theirs), statistics.median(ours)


def signal(name: str, shape: tuple[int, ...], dtype: str) -> Any:
    samples = np.random.default_rng(1).standard_normal(shape).astype(dtype)
    if name == "irfft":
        return scipy.fft.rfft(samples)
    return samples if name.startswith(("rfft", "dct", "fft of reals")) else samples + 1j * samples[::-1]


print(f"\nThe backend's time over that of scipy {scipy.__version__}.\n")
print("| Call | scipy, double | Ratio | scipy, float | Ratio |\n|---|--:|--:|--:|--:|")
ratios = []
for name, shape in CASES:
    print(f"| {name} {'×'.join(map(str, shape))}", end="")
    for dtype in ["f8", "f4"]:
        function, x = getattr(scipy.fft, name.split()[0]), signal(name, shape, dtype)
        theirs, ours = race(lambda: function(x))
        ratios.append(ours / theirs)
        print(f" | {1e6 * theirs:.1f} µs | {ratios[-1]:.2f}", end="")
    print(" |", flush=True)
print("\n| Geometric mean | Worst | Target |\n|--:|--:|--:|")
print(f"| {statistics.geometric_mean(ratios):.2f} | {max(ratios):.2f} | {TARGET} |")
