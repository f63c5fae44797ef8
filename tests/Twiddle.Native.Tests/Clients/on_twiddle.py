"""A plug-in for pytest that runs scipy's own tests under the backend, and counts the calls that it serves."""
from typing import Any

import pytest
import scipy.fft
import scipy.fftpack
import twiddle_fft

# scipy 1.10 weighs the wrong end of an orthonormal DST-II or DST-III, so that its matrix is not orthogonal.
# These tests expect that.
EXPECTING_THE_FAULT = [
    *[f"test_fftpack_equivalience[ortho-{kind}-{name}]" for kind in (2, 3) for name in ("dst", "dstn")],
    *[f"test_orthogonalize_dcst{kind}[dst-ortho]" for kind in (2, 3)],
]


class Counting:
    __ua_domain__ = twiddle_fft.__ua_domain__
    calls = 0

    @staticmethod
    def __ua_function__(method: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        result = twiddle_fft.__ua_function__(method, args, kwargs)
        Counting.calls += result is not NotImplemented
        return result


def pytest_configure() -> None:
    """For all threads, and with scipy's own backend behind it."""
    scipy.fft.set_global_backend(Counting)
    scipy.fft.register_backend("scipy")


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    has_fault = abs(scipy.fftpack.dst([1.0, 2, 3, 4], norm="ortho")[-1] + 1) > 1e-9
    for item in items:
        if has_fault and item.name in EXPECTING_THE_FAULT:
            item.add_marker(pytest.mark.xfail(strict=True))


def pytest_terminal_summary(terminalreporter: Any) -> None:
    terminalreporter.write_line(f"Twiddle served {Counting.calls} calls.")
