"""Finding the C function with which numpy computes a ufunc, so that a logarithm has the same bits in every form."""

import ctypes
from functools import cache
from itertools import product

import numpy as np

_SHARES = {1: 64, 2: 8, 3: 4}
"""By a ufunc's arguments, how many shares are tried in each place. The loop has room for no more than three."""

_Loop = ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 4)


class _Ufunc(ctypes.Structure):
    """How PyUFuncObject begins, in numpy's C interface."""

    _fields_ = (
        ("head", ctypes.c_byte * object.__basicsize__),
        *((name, ctypes.c_int) for name in ("nin", "nout", "nargs", "identity")),
        *((name, ctypes.POINTER(ctypes.c_void_p)) for name in ("functions", "data")),
        ("ntypes", ctypes.c_int),
    )


@cache
def inner_loop(ufunc: np.ufunc) -> tuple[int, int] | None:
    """The addresses of the loop over doubles and of its data. None unless it is seen to give the ufunc's numbers."""
    signature = "d" * ufunc.nin + "->d"
    if ufunc.nin not in _SHARES or signature not in ufunc.types:
        return None
    raw, place = _Ufunc.from_address(id(ufunc)), ufunc.types.index(signature)
    if (raw.nin, raw.nout, raw.nargs, raw.ntypes) != (ufunc.nin, 1, ufunc.nargs, ufunc.ntypes) or not raw.functions:
        return None
    loop, data = raw.functions[place], (raw.data and raw.data[place]) or 0
    return (loop, data) if loop and _agrees(ufunc, loop, data) else None


def _agrees(ufunc: np.ufunc, loop: int, data: int) -> bool:
    """It is tried on shares and on counts in each place, so that some lie within its domain."""
    choices = np.concatenate([np.linspace(0.003, 0.997, _SHARES[ufunc.nin]), [2.0, 7.0]])
    numbers, sizes = np.zeros((ufunc.nargs, 16)), np.array([1, *[8] * ufunc.nargs], np.intp)
    addresses, pointers = [row.ctypes.data for row in numbers], np.zeros(ufunc.nargs, np.uintp)
    arguments = pointers.ctypes.data, sizes.ctypes.data, sizes[1:].ctypes.data, data
    samples = np.array(list(product(choices, repeat=ufunc.nin)))
    with np.errstate(all="ignore"):
        expected = ufunc(*samples.T.copy())
    defined = np.isfinite(expected)
    for sample, value in zip(samples[defined], expected[defined], strict=True):
        numbers[:-1, 0], pointers[:] = sample, addresses  # A loop may move its pointers on.
        _Loop(loop)(*arguments)
        if numbers[-1, 0] != value:
            return False
    return bool(defined.any())
