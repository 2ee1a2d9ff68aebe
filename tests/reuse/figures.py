"""Laying a chart out takes ten times as long as saying what is in it.

The portal's own code runs every time. Only matplotlib's work on an identical figure is spared.
"""

import hashlib
import io
import pickle
from types import FunctionType

import matplotlib
from matplotlib.figure import Figure
from matplotlib.transforms import TransformNode


class _Description(pickle.Pickler):
    """All that a figure holds, in a form that is compared and never loaded."""

    def reducer_override(self, thing):
        if isinstance(thing, TransformNode):  # it lists those that use it by their addresses
            return type(thing), (), vars(thing) | {"_parents": None}
        if isinstance(thing, FunctionType) and "<locals>" in thing.__qualname__:
            code, cells = thing.__code__, [cell.cell_contents for cell in thing.__closure__ or ()]
            named = map(thing.__globals__.get, code.co_names)
            used = [each if callable(each) else repr(each) for each in named]
            return tuple, (), (id(code), used, cells, thing.__defaults__)
        return NotImplemented


def _digest(*things):
    described = io.BytesIO()
    _Description(described).dump(things)
    return hashlib.sha256(described.getvalue()).digest()


def install(patch):
    save, drawn = Figure.savefig, {}

    def savefig(figure, output, **options):
        if not isinstance(output, io.StringIO):
            return save(figure, output, **options)
        key = _digest(figure, options, dict.copy(matplotlib.rcParams))
        if key not in drawn:
            save(figure, text := io.StringIO(), **options)
            drawn[key] = text.getvalue()
        output.write(drawn[key])
        return None

    patch.setattr(Figure, "savefig", savefig)
