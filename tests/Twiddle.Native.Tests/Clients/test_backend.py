"""The backend against scipy's own, and two programs that link FFTW. Run with the library first on both paths."""
import itertools
import multiprocessing
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import scipy.fft
import twiddle_fft

NAMES = [
    inverse + kind + rank
    for inverse, kind, rank in itertools.product(["", "i"], ["fft", "rfft", "hfft", "dct", "dst"], ["", "2", "n"])
    if hasattr(scipy.fft, inverse + kind + rank)
]


def ours(name: str, *args: Any, **kwargs: Any) -> Any:
    with scipy.fft.set_backend(twiddle_fft, only=True):
        return getattr(scipy.fft, name)(*args, **kwargs)


def assert_close(actual: Any, expected: Any) -> None:
    assert (actual.shape, actual.dtype) == (expected.shape, expected.dtype)
    size = max(float(np.linalg.norm(expected)), 1)
    assert np.linalg.norm(actual - expected) <= 10 * np.finfo(actual.dtype).eps * size


def any_array(random: np.random.Generator, may_be_complex: bool) -> Any:
    """Three axes in any order, with steps of either sign, and at times one that is broadcast."""
    dtype = random.choice(["f8", "f4", "i2", ">f8", *(["c16", "c8"] * 2 if may_be_complex else [])])
    shape = random.integers(4, 13, size=3)
    values = 9 * random.standard_normal(shape) + (1j * random.standard_normal(shape) if "c" in dtype else 0)
    steps = tuple(slice(None, None, step) for step in random.choice([1, 1, 1, -1, 2, -2], size=3))
    view = values.astype(dtype)[steps].transpose(random.permutation(3))
    return np.broadcast_to(view[:1], view.shape) if random.integers(8) == 0 else view


def any_options(random: np.random.Generator, name: str) -> dict[str, Any]:
    options: dict[str, Any] = {"norm": [None, "backward", "ortho", "forward"][random.integers(4)]}
    count = random.integers(1, 4) if name[-1] in "2n" else 1
    axes, lengths = (random.permutation(3)[:count] - 3).tolist(), random.integers(2, 15, size=count).tolist()
    lengths = lengths if random.integers(2) else None
    options.update({"axes": axes, "s": lengths} if name[-1] in "2n" else {"axis": axes[0], "n": (lengths or [None])[0]})
    if "dct" in name or "dst" in name:
        # scipy 1.10 weighs the wrong end of an orthonormal DST-II or DST-III.
        options["type"] = random.choice([1, 4] if "dst" in name and options["norm"] == "ortho" else [1, 2, 3, 4])
    return options


@pytest.mark.parametrize("name", NAMES)
def test_random_calls_give_what_scipy_does(name: str) -> None:
    random = np.random.default_rng(NAMES.index(name))
    for _ in range(16):
        x = any_array(random, may_be_complex=name.startswith(("fft", "ifft", "irfft", "hfft")))
        options = any_options(random, name)
        before, expected = x.copy(), getattr(scipy.fft, name)(x, **options)
        assert_close(ours(name, x, **options), expected)
        assert np.array_equal(x, before)
        assert_close(ours(name, x=x, overwrite_x=True, workers=-1, **options), expected)


def test_the_orthonormal_sine_transform_is_orthogonal() -> None:
    assert_close(ours("dst", [1, 2, 3, 4], norm="ortho"), np.array([4.619397662556434, -2, 1.913417161825449, -1]))


def test_a_strided_array_is_not_copied() -> None:
    x = np.ones((512, 600), complex)[::-2, ::2]
    ours("fft", x, n=256)
    tracemalloc.start()
    result = ours("fft", x, n=256)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.nbytes <= peak < 1.1 * result.nbytes


def test_an_array_that_may_be_overwritten_holds_the_result() -> None:
    x = np.arange(64, dtype=complex)[::-1]
    expected = scipy.fft.fft(x)
    assert np.shares_memory(ours("fft", x, overwrite_x=True), x)
    assert_close(x, expected)


def test_workers_share_a_long_transform() -> None:
    x = np.random.default_rng(1).standard_normal((64, 4096))
    assert_close(ours("rfft", x, workers=2), scipy.fft.rfft(x))
    assert "twiddle helper\n" in [path.read_text() for path in Path("/proc/self/task").glob("*/comm")]


@pytest.mark.parametrize("name, x, options", [
    ("fft", np.ones(4, np.longdouble), {}),
    ("dct", np.ones(4, complex), {}),
    ("dct", np.ones(4), {"orthogonalize": True}),
    ("fft", np.ones((0, 4)), {}),
    ("fftn", np.ones(4), {"axes": []}),
])
def test_the_rest_is_handed_back(name: str, x: Any, options: dict[str, Any]) -> None:
    assert twiddle_fft.__ua_function__(getattr(scipy.fft, name), (x,), options) is NotImplemented
    with scipy.fft.set_backend(twiddle_fft):
        result = getattr(scipy.fft, name)(x, **options)
    assert np.array_equal(result, getattr(scipy.fft, name)(x, **options))


@pytest.mark.parametrize("options", [{"n": 0}, {"n": -1}, {"axis": 2}, {"norm": "both"}, {"workers": 0}, {"n": {}}])
def test_scipy_refuses_a_bad_argument(options: dict[str, Any]) -> None:
    with scipy.fft.set_backend(twiddle_fft), pytest.raises((ValueError, IndexError, TypeError)):
        scipy.fft.fft(np.ones(4), **options)


def first_bin(length: int) -> complex:
    return complex(ours("fft", np.ones(length))[0])


def test_threads_and_forked_processes() -> None:
    lengths = range(1, 100)
    with ThreadPoolExecutor(4) as threads, multiprocessing.get_context("fork").Pool(2) as processes:
        assert list(threads.map(first_bin, lengths)) == pytest.approx(lengths)
        assert processes.map(first_bin, lengths) == pytest.approx(lengths)


def assert_fftw_is_not_loaded() -> None:
    maps = Path("/proc/self/maps").read_text()
    assert "libfftw3.so" not in maps and "libfftw3f.so" not in maps


@pytest.mark.parametrize("dtype", ["f8", "f4"])
def test_pyfftw(dtype: str) -> None:
    import pyfftw.interfaces.scipy_fft as theirs
    import pyfftw

    assert_fftw_is_not_loaded()
    x = np.random.default_rng(2).standard_normal((6, 20, 9)).astype(dtype)[:, ::2]
    for name in ["fft", "ifft2", "fftn", "rfft", "rfftn", "irfft", "irfftn", "dct", "idst"]:
        assert_close(getattr(theirs, name)(x, workers=2), getattr(scipy.fft, name)(x))

    def plan(*flags: str) -> Any:
        return pyfftw.FFTW(np.zeros(48, dtype), np.zeros(25, np.result_type(dtype, "c8")), flags=flags)

    plan("FFTW_MEASURE")
    wisdom = pyfftw.export_wisdom()
    pyfftw.forget_wisdom()
    with pytest.raises(RuntimeError):
        plan("FFTW_WISDOM_ONLY")
    assert all(pyfftw.import_wisdom(wisdom))
    assert_close(plan("FFTW_WISDOM_ONLY")(x.ravel()[:48]), scipy.fft.rfft(x.ravel()[:48]))


def test_aubio() -> None:
    import aubio

    assert_fftw_is_not_loaded()
    tone = np.sin(2 * np.pi * 440 / 44100 * np.arange(2048)).astype("f4")
    transform = aubio.fft(2048)
    spectrum = transform(tone)
    assert_close((spectrum.norm * np.exp(1j * spectrum.phas)).astype("c8"), scipy.fft.rfft(tone))
    assert_close(transform.rdo(spectrum), tone)
    assert_close(aubio.dct(40)(tone[:40]), scipy.fft.dct(tone[:40], norm="ortho"))
    assert aubio.pitch("yinfft", 2048, 2048, 44100)(tone)[0] == pytest.approx(440, rel=0.01)
