"""Short LLVM code for indexing, ``len``, ``min``, ``max`` and ``range``, the bulk of a kernel.

Numba copies each structure to the stack before it reads a field, and leaves LLVM to undo that. The
machine code comes out the same, but writing, parsing and undoing it is over a third of a compile.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

from numba.core import cgutils, types
from numba.core.typing import templates

Generator = Callable[..., Any]


def install(context: Any) -> None:
    """Use the short forms in ``context``, which is one compile's own copy."""
    numbas_own = context.get_function

    def get_function(function: Any, signature: Any, **options: Any) -> Any:
        operation = getattr(function, "typing_key", function)
        for form in (_access, _extreme, _loop) if signature is not None and signature.args else ():
            if found := form(context, operation, signature):
                return found
        return numbas_own(function, signature, **options)

    context.get_function = get_function
    context.pair_first = lambda builder, pair, kind: builder.extract_value(pair, 0)
    context.pair_second = lambda builder, pair, kind: builder.extract_value(pair, 1)


def signature_of(context: Any, function: Any, arguments: Any) -> Any:
    """That of ``min`` or ``max`` of numbers, for which Numba would compile a function."""
    if not _is_extreme(getattr(function, "typing_key", None), arguments) or not context.callstack:
        return None
    if context.callstack[0].func_id.modname.startswith("numba."):  # That has only the long forms.
        return None
    common = context.unify_types(*map(types.unliteral, arguments))
    return templates.signature(common, *[common] * len(arguments))


def _is_extreme(operation: Any, kinds: Any) -> bool:
    numbers = all(isinstance(kind, (types.Integer, types.Float)) for kind in kinds)
    return operation in (min, max) and len(kinds) > 1 and numbers


def _extreme(context: Any, operation: Any, signature: Any) -> Generator | None:
    """For ``min`` and ``max``. As in Python, the first of equals or of unordered values wins."""
    kind = signature.return_type
    if not _is_extreme(operation, signature.args) or set(signature.args) != {kind}:
        return None
    order = operator.lt if operation is min else operator.gt
    beats = context.get_function(order, templates.signature(types.boolean, kind, kind))

    def generate(builder: Any, values: Any, loc: Any = None) -> Any:
        return reduce(lambda a, b: builder.select(beats(builder, (b, a)), b, a), values)

    return generate


def _access(context: Any, operation: Any, signature: Any) -> Generator | None:
    """For reading, writing or measuring a contiguous array of numbers."""
    kind = signature.args[0]
    if operation not in (len, operator.getitem, operator.setitem) or not _is_plain(kind):
        return None
    model = context.data_model_manager[kind]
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


def _is_plain(kind: Any) -> bool:
    numbers = (types.Integer, types.Float, types.Boolean)
    contiguous = isinstance(kind, types.Array) and kind.layout == "C" and kind.aligned
    return contiguous and kind.ndim > 0 and isinstance(kind.dtype, numbers)


def _loop(context: Any, operation: Any, signature: Any) -> Generator | None:
    """For making a range with no step, and for going on in any range.

    Numba's branches are kept, here and at the start of a loop. LLVM vectorises worse without them.
    """
    given, result = signature.args[0], signature.return_type

    def build(builder: Any, **fields: Any) -> Any:
        model, value = context.data_model_manager[result], context.get_constant_null(result)
        for name, field in fields.items():
            value = builder.insert_value(value, field, model.get_field_position(name))
        return value

    def make(builder: Any, values: Any, loc: Any = None) -> Any:
        start, stop = values if len(values) == 2 else (values[0].type(0), values[0])
        return build(builder, start=start, stop=stop, step=stop.type(1))

    def advance(builder: Any, values: Any, loc: Any = None) -> Any:
        model = context.data_model_manager[given]
        at, step, left = (model.get(builder, values[0], name) for name in ("iter", "step", "count"))
        count = builder.load(left)
        more = builder.icmp_signed(">", count, count.type(0))
        found = cgutils.alloca_once_value(builder, count.type(0))
        with builder.if_then(more):
            builder.store(value := builder.load(at), found)
            builder.store(builder.sub(count, count.type(1), flags=["nsw"]), left)
            builder.store(builder.add(value, step), at)
        return build(builder, first=builder.load(found), second=more)

    if operation is range and len(signature.args) < 3:
        return make
    is_step = isinstance(given, types.RangeIteratorType) and operation == "iternext"
    return advance if is_step else None
