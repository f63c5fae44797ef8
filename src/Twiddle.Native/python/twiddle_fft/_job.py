"""A request, made ready for arrays of one shape, layout and type."""
from __future__ import annotations

import math
from typing import Any

import numpy as np

from . import _library
from ._library import Array, Axis, Plan, address_of
from ._request import Request, require

# No plan is made for more, and the library's integers hold any stride of so many.
_MOST_ELEMENTS = 1 << 48


class Job:
    def __init__(self, request: Request, shape: tuple[int, ...], strides: tuple[int, ...], dtype: np.dtype[Any]):
        self._request = request
        self._input_type, self._output_type = _types(request, dtype)
        self._input_shape, self._output_shape = _shapes(request, shape)
        require(math.prod(self._input_shape) <= _MOST_ELEMENTS)
        self._kept = tuple(slice(min(lengths)) for lengths in zip(shape, self._input_shape))
        self._pads = any(wanted > length for length, wanted in zip(shape, self._input_shape))

        # hfft is irfft of the conjugate, and ihfft the conjugate of rfft.
        self._conjugates_input = request.kind == "hfft" and not request.is_inverse
        self._conjugates_output = request.kind == "hfft" and request.is_inverse

        # The plan reads the caller's array as it lies, a truncated one too, unless that must be padded or converted.
        steps = [divmod(stride, dtype.itemsize) for stride in strides]
        is_readable = dtype == self._input_type and not any(rest for _, rest in steps)
        self._copies = self._pads or self._conjugates_input or not is_readable
        self._strides = _dense_strides(self._input_shape) if self._copies else [step for step, _ in steps]

        # A plan for the same array on both sides is refused where that array's elements overlap.
        keeps_form = self._input_type == self._output_type
        wants_in_place = keeps_form and (self._copies or request.may_overwrite)
        self._in_place = self._plan(self._strides) if wants_in_place else None
        self._apart: Plan | None = None
        require(self._in_place or self._plan_apart())

    def run(self, x: Array) -> Array | None:
        """None if there is no plan after all."""
        if self._copies:
            x = self._copy(x)
        if self._in_place and x.flags.writeable:
            plan, result = self._in_place, x if self._copies else x[self._kept]
        elif apart := self._apart or self._plan_apart():
            plan, result = apart, np.empty(self._output_shape, self._output_type)
        else:
            return None
        _library.execute(plan.handle, address_of(x), address_of(result))
        if self._conjugates_output:
            np.conjugate(result, out=result)
        return result

    def _copy(self, x: Array) -> Array:
        copy = (np.zeros if self._pads else np.empty)(self._input_shape, self._input_type)
        copy[self._kept] = x[self._kept]
        if self._conjugates_input:
            np.conjugate(copy, out=copy)
        return copy

    def _plan_apart(self) -> Plan | None:
        self._apart = self._plan(_dense_strides(self._output_shape))
        return self._apart

    def _plan(self, output_strides: list[int]) -> Plan | None:
        request = self._request
        lengths = {**dict(enumerate(self._input_shape)), **dict(zip(request.axes, request.lengths))}
        axes = {axis: Axis(length, self._strides[axis], output_strides[axis]) for axis, length in lengths.items()}
        transformed = [axes.pop(axis) for axis in request.axes]
        return _library.plan(request, self._input_type, self._output_type, transformed, list(axes.values()))


def _types(request: Request, given: np.dtype[Any]) -> tuple[np.dtype[Any], np.dtype[Any]]:
    """Those of the input and the output. As in scipy, half precision becomes single, and integers double."""
    require(given.char in "?bBhHiIlLqQefdFD")
    real, complex_ = np.dtype("f" if given.char in "efF" else "d"), np.dtype("F" if given.char in "efF" else "D")
    if request.kind == "fft":
        return complex_, complex_
    if request.gives_reals:
        return complex_, real
    require(given.kind != "c")
    return real, real if request.kind in ("dct", "dst") else complex_


def _shapes(request: Request, given: tuple[int, ...]) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Those of the input, once it is padded or truncated, and of the output."""
    whole = list(given)
    for axis, length in zip(request.axes, request.lengths):
        whole[axis] = length
    halved = list(whole)
    if request.kind in ("rfft", "hfft"):
        halved[request.axes[-1]] = request.lengths[-1] // 2 + 1
    return (tuple(halved), tuple(whole)) if request.gives_reals else (tuple(whole), tuple(halved))


def _dense_strides(shape: tuple[int, ...]) -> list[int]:
    return [math.prod(shape[axis + 1:]) for axis in range(len(shape))]
