"""Short LLVM code for ``a[i]``, ``a[i] = x`` and ``len(a)``, which make up most of every kernel.

Numba copies the array's description to the stack for each of these, and leaves LLVM to undo that.
The machine code comes out the same, but writing, parsing and undoing it is a third of a compile.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from numba.core import types


def short_form(context: Any, function: Any, signature: Any) -> Callable[..., Any] | None:
    """How to generate this call, if it is one of those three on a contiguous array of numbers."""
    operation, array = getattr(function, "typing_key", function), signature.args[:1]
    if operation not in (len, operator.getitem, operator.setitem) or not _is_plain(*array):
        return None
    kind, model = array[0], context.data_model_manager[array[0]]
    shape, data = map(model.get_field_position, ("shape", "data"))
    if operation is len:
        return lambda builder, values, loc=None: builder.extract_value(values[0], [shape, 0])
    index = signature.args[1]
    several = isinstance(index, types.BaseTuple)
    kinds = list(index) if several else [index]
    if len(kinds) != kind.ndim or not all(isinstance(k, types.Integer) for k in kinds):
        return None

    def generate(builder: Any, values: Any, loc: Any = None) -> Any:
        offset = None
        for axis, integer in enumerate(kinds):
            place = builder.extract_value(values[1], axis) if several else values[1]
            place = context.cast(builder, place, integer, types.intp)
            size = builder.extract_value(values[0], [shape, axis])
            if integer.signed:
                from_end = builder.icmp_signed("<", place, place.type(0))
                place = builder.select(from_end, builder.add(place, size), place)
            offset = place if offset is None else builder.add(builder.mul(offset, size), place)
        address = builder.gep(builder.extract_value(values[0], data), [offset], inbounds=True)
        if operation is operator.getitem:
            return context.unpack_value(builder, kind.dtype, address)
        value = context.cast(builder, values[2], signature.args[2], kind.dtype)
        context.pack_value(builder, kind.dtype, value, address)
        return context.get_dummy_value()

    return None if context.enable_boundscheck else generate


def _is_plain(kind: Any = None) -> bool:
    numbers = (types.Integer, types.Float, types.Boolean)
    contiguous = isinstance(kind, types.Array) and kind.layout == "C" and kind.aligned
    return contiguous and kind.ndim > 0 and isinstance(kind.dtype, numbers)
