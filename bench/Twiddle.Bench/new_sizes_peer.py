"""The peer of NewSizesSection. For each line `job first second` it times one call of scipy,
and answers with the seconds and one number of the result."""
import sys
import time
from typing import Any, Callable

import numpy as np
import scipy
from scipy import fft, signal

PROBE = 3


def samples(count: int) -> Any:
    places = np.arange(count, dtype=np.int64)
    return places * places % 1009 / 1009 - 0.5


def prepare(job: str, first: int, second: int) -> Callable[[], Any]:
    x = samples(first * second if job == "image" else first)
    z = x * (1 + 0.5j)
    taps = samples(second)
    calls: dict[str, Callable[[], Any]] = {
        "complex": lambda: fft.fft(z, overwrite_x=True),
        "real": lambda: fft.rfft(x),
        "image": lambda: fft.rfft2(x.reshape(first, second)),
        "hilbert": lambda: signal.hilbert(x),
        "resample": lambda: signal.resample(x, second),
        "dct": lambda: fft.dct(x, overwrite_x=True),
        "zoom": lambda: signal.zoom_fft(x, [0.1, 0.2], second, fs=1),
        "convolve": lambda: signal.fftconvolve(x, taps),
    }
    return calls[job]


def main() -> None:
    print(scipy.__version__, flush=True)
    for line in sys.stdin:
        job, first, second = line.split()
        call = prepare(job, int(first), int(second))
        start = time.perf_counter()
        result = call()
        seconds = time.perf_counter() - start
        probe = complex(result.flat[PROBE])
        print(seconds, probe.real + probe.imag, flush=True)


if __name__ == "__main__":
    main()
