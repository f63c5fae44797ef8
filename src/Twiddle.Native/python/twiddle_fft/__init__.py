"""A backend for scipy.fft that runs on Twiddle's native library.

    with scipy.fft.set_backend(twiddle_fft):
        spectrum = scipy.fft.rfft(samples)

What it cannot do, such as long double, goes back to scipy. So does a call with a bad argument, for scipy to refuse.
"""
from __future__ import annotations

import functools
from typing import Any, Callable

import numpy as np
import scipy.fft

from ._job import Job
from ._library import Array
from ._request import Request, Unsupported

__all__: list[str] = []
__ua_domain__ = "numpy.scipy.fft"

# Each holds a plan and its tables. scipy keeps about as many.
_KEPT_JOBS = 32

# The library keeps less than 512 KB of complex data on one thread, and asking for the workers takes a while.
_FEWEST_SHARED = 1 << 14


@functools.lru_cache(maxsize=_KEPT_JOBS)
def _job_for(
    method: Callable[..., Any],
    shape: tuple[int, ...],
    strides: tuple[int, ...],
    dtype: np.dtype[Any],
    positional: tuple[Any, ...],
    named: tuple[tuple[str, Any], ...],
    default_workers: int,
) -> Job | None:
    try:
        return Job(Request.of(method.__name__, shape, positional, dict(named), default_workers), shape, strides, dtype)
    except Unsupported:
        return None


def _frozen(argument: Any) -> Any:
    """A list of lengths or axes as a key of the cache."""
    if isinstance(argument, np.ndarray):
        argument = argument.tolist()
    return tuple(argument) if isinstance(argument, list) else argument


def _as_array(x: Any) -> Array | None:
    """None for another library's array, which may not be in this memory at all."""
    is_foreign = not isinstance(x, np.ndarray) and hasattr(x, "__dlpack__")
    return None if is_foreign else np.asarray(x)


def __ua_function__(method: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
    if not args:
        kwargs = dict(kwargs)
        args = (kwargs.pop("x", None),)
    x = args[0]
    if type(x) is not np.ndarray and (x := _as_array(x)) is None:
        return NotImplemented
    is_plain = len(args) == 1 and not kwargs
    workers = 1 if is_plain and x.size < _FEWEST_SHARED else scipy.fft.get_workers()
    if is_plain:
        job = _job_for(method, x.shape, x.strides, x.dtype, (), (), workers)
    else:
        positional = tuple(map(_frozen, args[1:]))
        named = tuple(zip(kwargs, map(_frozen, kwargs.values())))
        try:
            job = _job_for(method, x.shape, x.strides, x.dtype, positional, named, workers)
        except TypeError:
            # An argument cannot be a key, and so is none that scipy documents.
            return NotImplemented
    result = None if job is None else job.run(x)
    return NotImplemented if result is None else result
