"""A gzip stream that is found too large long before all of it has been parsed.

The size that gzip records is no help: it wraps at 4 GiB, covers the last member alone, and is not
checked until the end. So a stream that looks set to pass the limit is unpacked once just to be
counted, which is many times quicker than parsing it. No other stream pays for that.
"""

import gzip
from collections.abc import Callable
from typing import BinaryIO

from readers import limits

_STRETCH = 256 * 1024  # packed bytes over which a ratio is taken; gzip reads up to 128 KiB ahead
_USUAL_RATIO = 40  # readings pack to between a fourth and a thirtieth, since their times differ
_BEST_RATIO = 1032  # deflate cannot do better
_STEP = 256 * 1024


class Gunzip(gzip.GzipFile):
    """``size`` is that of ``packed``. Past the limit, the result of ``too_large`` is raised."""

    def __init__(self, packed: BinaryIO, size: int, too_large: Callable[[], Exception]) -> None:
        super().__init__(fileobj=packed, mode="rb")
        self._packed, self._size, self._too_large = packed, size, too_large
        self._counted: int | None = None
        self._mark = (0, 0)  # packed and unpacked bytes at the last look

    def probe(self) -> None:
        """Look at the first stretch, so that a caller who reads only a few rows is told too."""
        if self._size * _BEST_RATIO > limits.MAX_UNPACKED_BYTES:
            while self._mark == (0, 0) and self.read(_STEP):
                pass
            self.seek(0)
            self._mark = (0, 0)

    def read(self, size: int | None = -1) -> bytes:
        data = super().read(-1 if size is None else size)
        packed, unpacked = self._packed.tell(), self.tell()
        if packed - self._mark[0] >= min(_STRETCH, self._size):
            ratio = (unpacked - self._mark[1]) / (packed - self._mark[0])
            self._mark = (packed, unpacked)
            # The forecast is rough, so half the limit is enough to have it counted.
            forecast = unpacked + ratio * (self._size - packed)
            if ratio > _USUAL_RATIO and forecast > limits.MAX_UNPACKED_BYTES / 2:
                self.count()
        return data

    def count(self) -> int:
        """The unpacked size. Reading then goes on from where it was."""
        if self._counted is None:
            place, total = self._packed.tell(), 0
            self._packed.seek(0)
            with gzip.GzipFile(fileobj=self._packed, mode="rb") as whole:
                while data := whole.read(_STEP):
                    total += len(data)
                    if total > limits.MAX_UNPACKED_BYTES:
                        raise self._too_large()
            self._packed.seek(place)
            self._counted = total
        return self._counted
