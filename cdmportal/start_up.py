"""Loading the libraries quickly, in a process that does one calculation and ends."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager

_UNLESS_SET = {
    "OPENBLAS_NUM_THREADS": "1",  # no matrix is multiplied, yet its threads spin when they start
    "PYDANTIC_DISABLE_PLUGINS": "1",  # looking for them opens a file of every installed package
}


@contextmanager
def quick_start() -> Iterator[None]:
    """What is made meanwhile stays to the end, so no garbage collection need ever look at it."""
    for name, value in _UNLESS_SET.items():
        os.environ.setdefault(name, value)
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
