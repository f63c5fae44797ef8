"""What a call of scipy.fft asks for, with its defaults filled in."""
from __future__ import annotations

import operator
import os
import re
from dataclasses import dataclass
from typing import Any

_NAME = re.compile(r"(?P<inverse>i?)(?P<kind>fft|rfft|hfft|dct|dst)(?P<rank>[2n]?)")


class Unsupported(Exception):
    """The call is left to scipy."""


def require(condition: object) -> None:
    if not condition:
        raise Unsupported


@dataclass(frozen=True)
class Request:
    kind: str
    is_inverse: bool
    # Of a cosine or sine transform, the type that is computed: for an inverse, that is not the one that was named.
    cosine_type: int
    axes: tuple[int, ...]
    # The length of the transform along each of the axes.
    lengths: tuple[int, ...]
    is_ortho: bool
    divides_by_length: bool
    may_overwrite: bool
    workers: int

    @property
    def gives_reals(self) -> bool:
        """Whether it takes half of a spectrum, and gives real numbers."""
        return _gives_reals(self.kind, self.is_inverse)

    @staticmethod
    def of(
        name: str, shape: tuple[int, ...], positional: tuple[Any, ...], named: dict[str, Any], default_workers: int
    ) -> Request:
        parts = _NAME.fullmatch(name)
        if parts is None or not shape or 0 in shape:
            raise Unsupported
        kind, is_inverse, rank = parts["kind"], bool(parts["inverse"]), parts["rank"]
        given = _bind(kind, rank, positional, named)
        norm = given["norm"]
        require(norm in (None, "backward", "ortho", "forward") and given.get("plan") is None)
        require(given.get("orthogonalize") in (None, norm == "ortho"))
        cosine_type = _integer(given.get("type", 2))
        require(1 <= cosine_type <= 4)
        axes, lengths = _axes_and_lengths(given, shape, doubles_last=_gives_reals(kind, is_inverse))
        return Request(
            kind,
            is_inverse,
            cosine_type={2: 3, 3: 2}.get(cosine_type, cosine_type) if is_inverse else cosine_type,
            axes=axes,
            lengths=lengths,
            is_ortho=norm == "ortho",
            divides_by_length=norm != "ortho" and is_inverse != (norm == "forward"),
            may_overwrite=bool(given["overwrite_x"]),
            workers=default_workers if given["workers"] is None else _workers(given["workers"]),
        )


def _gives_reals(kind: str, is_inverse: bool) -> bool:
    return kind == ("rfft" if is_inverse else "hfft")


def _bind(kind: str, rank: str, positional: tuple[Any, ...], named: dict[str, Any]) -> dict[str, Any]:
    """The arguments after x, by name."""
    names = [*(("s", "axes") if rank else ("n", "axis")), "norm", "overwrite_x", "workers"]
    names = ["type", *names, "orthogonalize"] if kind in ("dct", "dst") else [*names, "plan"]
    require(len(positional) <= len(names) and set(named) <= set(names[len(positional):]))
    defaults = {"type": 2, "axis": -1, "axes": (-2, -1) if rank == "2" else None}
    return {**{name: defaults.get(name) for name in names}, **dict(zip(names, positional)), **named}


def _axes_and_lengths(
    given: dict[str, Any], shape: tuple[int, ...], doubles_last: bool
) -> tuple[tuple[int, ...], tuple[int, ...]]:
    if "axis" in given:
        axes, lengths = [_integer(given["axis"])], None if given["n"] is None else [_integer(given["n"])]
        require(lengths != [-1])
    else:
        lengths = None if given["s"] is None else _integers(given["s"])
        count = len(shape if lengths is None else lengths)
        axes = list(range(-count, 0)) if given["axes"] is None else _integers(given["axes"])
    require(axes and all(-len(shape) <= axis < len(shape) for axis in axes))
    axes = [axis % len(shape) for axis in axes]
    if lengths is None:
        lengths = [shape[axis] for axis in axes]
        if doubles_last:
            lengths[-1] = 2 * (lengths[-1] - 1)
    require(len(set(axes)) == len(axes) == len(lengths))
    lengths = [shape[axis] if length == -1 else length for axis, length in zip(axes, lengths)]
    require(min(lengths) >= 1)
    return tuple(axes), tuple(lengths)


def _workers(given: Any) -> int:
    """A negative number counts back from all the processors."""
    count = _integer(given)
    count += (os.cpu_count() or 1) + 1 if count < 0 else 0
    require(count >= 1)
    return count


def _integers(given: Any) -> list[int]:
    return [_integer(item) for item in (given if isinstance(given, (tuple, range)) else [given])]


def _integer(given: Any) -> int:
    try:
        return operator.index(given)
    except TypeError:
        raise Unsupported from None
