"""Array types, and the running of an element-by-element kernel on long inputs."""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.errors import InputError

Floats: TypeAlias = NDArray[np.float64]
# A float for single values and an array otherwise, as with numpy's own functions.
Numbers: TypeAlias = Any

_CHUNK = 32_768  # Elements whose temporaries still fit the processor's cache.
_MAX_THREADS = 8


def common_shape(**arguments: Numbers) -> tuple[int, ...]:
    """The shape to which the arguments broadcast."""
    shapes = {
        name: value.shape for name, value in arguments.items() if isinstance(value, np.ndarray)
    }
    if not shapes:
        return ()
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = ", ".join(
            f"{name} has {' by '.join(map(str, shape))}"
            for name, shape in shapes.items()
            if math.prod(shape) != 1
        )
        raise InputError(
            f"The sizes do not fit ({sizes}); give single values, ranges of one size, "
            "or a column with a row."
        ) from None


def plain(values: Numbers) -> Numbers:
    """A Python float for a single value; an array as it is."""
    return values if isinstance(values, np.ndarray) and values.ndim else float(values)


def element(values: Numbers, shape: tuple[int, ...], index: int) -> Any:
    """The element at a flat index, once `values` is broadcast to `shape`."""
    return np.broadcast_to(values, shape).flat[index]


def thread_count() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, _MAX_THREADS)


@cache
def _pool(process_id: int) -> ThreadPoolExecutor:
    """Kept between calls, since new threads start on one core; a forked process needs its own."""
    return ThreadPoolExecutor(thread_count())


def in_chunks(
    kernel: Callable[..., Numbers], shape: tuple[int, ...], *arguments: Numbers
) -> Numbers:
    """Run `kernel` over cache-sized pieces on several threads; numpy releases the GIL."""
    size = math.prod(shape)
    if size <= _CHUNK:
        return kernel(*arguments)
    flat = [a if np.ndim(a) == 0 else np.broadcast_to(a, shape).reshape(-1) for a in arguments]
    result = np.empty(size)

    def fill(start: int) -> None:
        piece = slice(start, start + _CHUNK)
        result[piece] = kernel(*(a if np.ndim(a) == 0 else a[piece] for a in flat))

    list(_pool(os.getpid()).map(fill, range(0, size, _CHUNK)))
    return result.reshape(shape)
