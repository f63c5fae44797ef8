"""The native library, through ctypes."""
from __future__ import annotations

import ctypes
import os
import sys
import threading
from ctypes import c_int, c_ssize_t, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

from ._request import Request

Array = npt.NDArray[Any]

# FFTW_ESTIMATE, and the two flags that the library has for this backend.
_ESTIMATE, _ORTHO, _NORMALIZED = 1 << 6, 1 << 28, 1 << 29

# The values of fftw_r2r_kind for the types I to IV.
_KINDS = {"dct": (3, 5, 4, 6), "dst": (7, 9, 8, 10)}

_MOST_WORKERS = 256

# In numpy's binary interface, the address of an array's data follows the head of the object.
_DATA_OFFSET = object.__basicsize__


def _load() -> ctypes.CDLL:
    """The library that was published with this package, or else the one that the loader finds."""
    beside = Path(__file__).resolve().parents[2] / "lib" / "libtwiddle.so"
    try:
        return ctypes.CDLL(str(beside) if beside.exists() else beside.name)
    except OSError as failure:
        raise ImportError(f"twiddle_fft needs {beside}, or {beside.name} on LD_LIBRARY_PATH: {failure}") from None


_native = _load()

# A plan knows its own kind and precision, so these serve all.
execute = _native.fftw_execute_dft
_destroy = _native.fftw_destroy_plan
execute.restype = _destroy.restype = None

# The number of threads is a setting of the whole library, so planners take turns.
_planning = threading.Lock()
os.register_at_fork(before=_planning.acquire, after_in_parent=_planning.release, after_in_child=_planning.release)


class Axis(ctypes.Structure):
    """fftw_iodim64"""

    _fields_ = [("length", c_ssize_t), ("input_stride", c_ssize_t), ("output_stride", c_ssize_t)]


class Plan:
    def __init__(self, handle: int):
        self.handle = c_void_p(handle)
        # The module's names may be gone when the last plans are.
        self._destroy = _destroy

    def __del__(self) -> None:
        self._destroy(self.handle)


def plan(
    request: Request, input_type: np.dtype[Any], output_type: np.dtype[Any], axes: list[Axis], batch: list[Axis]
) -> Plan | None:
    """A plan that runs on any arrays of its layout, in place too if both sides have the same."""
    prefix = "fftwf_" if input_type.char in "fF" else "fftw_"
    family = {"cc": "dft", "fc": "dft_r2c", "cf": "dft_c2r", "ff": "r2r"}[input_type.kind + output_type.kind]
    last: list[object] = [1 if request.is_inverse else -1] if family == "dft" else []
    if family == "r2r":
        last = [(c_int * len(axes))(*[_KINDS[request.kind][request.cosine_type - 1]] * len(axes))]
    last.append(_ESTIMATE | (_ORTHO if request.is_ortho else _NORMALIZED if request.divides_by_length else 0))
    sizes = len(axes), (Axis * len(axes))(*axes), len(batch), (Axis * len(batch))(*batch)

    # A planner only compares the addresses that it is given.
    planner, set_threads = _native[f"{prefix}plan_guru64_{family}"], _native[f"{prefix}plan_with_nthreads"]
    planner.restype = c_void_p
    with _planning:
        threads = _native[f"{prefix}planner_nthreads"]()
        set_threads(min(request.workers, _MOST_WORKERS))
        handle = planner(*sizes, c_void_p(1), c_void_p(2), *last)
        set_threads(threads)
    return Plan(handle) if handle else None


def _ask_address(array: Array) -> c_void_p:
    return c_void_p(array.ctypes.data)


def _read_address(array: Array) -> c_void_p:
    return c_void_p.from_address(id(array) + _DATA_OFFSET)


def _can_read_addresses() -> bool:
    probe = np.empty(1)
    return sys.implementation.name == "cpython" and _read_address(probe).value == _ask_address(probe).value


# Asking twice takes about as long as a transform of 2,000 points.
address_of = _read_address if _can_read_addresses() else _ask_address
