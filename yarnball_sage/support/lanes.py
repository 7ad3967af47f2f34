"""Two operations for kernels that Numba does not reach by itself, written as LLVM instructions.

LLVM turns them into whatever vector instructions the processor has.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from .jit import Array

LANES = 16


def _overlapping(_: Any, blocks: Any, block: Any, other: Any, lane: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        blocks, block, other, lane = values
        data = context.make_array(signature.args[0])(context, builder, blocks).data
        row = ir.VectorType(ir.DoubleType(), LANES)
        first_lane = ir.Constant(ir.VectorType(ir.IntType(32), LANES), None)

        def address(of_block: Any, side: int) -> Any:
            start = builder.mul(of_block, of_block.type(6 * LANES))
            return builder.gep(data, [builder.add(start, of_block.type(side * LANES))])

        mask = None
        for side in range(6):
            ours = builder.load(builder.bitcast(address(block, side), row.as_pointer()), align=8)
            bound = builder.load(builder.gep(address(other, (side + 3) % 6), [lane]))
            theirs = builder.insert_element(ir.Constant(row, None), bound, ir.IntType(32)(0))
            theirs = builder.shuffle_vector(theirs, theirs, first_lane)
            meets = builder.fcmp_ordered("<=" if side < 3 else ">=", ours, theirs)
            mask = meets if mask is None else builder.and_(mask, meets)
        return builder.zext(builder.bitcast(mask, ir.IntType(LANES)), ir.IntType(64))

    return types.int64(types.float64[:, :, ::1], types.int64, types.int64, types.int64), generate


def _lowest_bit(_: Any, bits: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.cttz(values[0], ir.IntType(1)(0))

    return types.int64(types.int64), generate


overlapping = cast(Callable[[Array, int, int, int], int], intrinsic(_overlapping))
"""A bit for each box of ``blocks[block]`` that meets the box ``blocks[other, :, lane]``.

A block has six rows of ``LANES`` floats: the low x, y and z of its boxes, then the high ones.
"""

lowest_bit = cast(Callable[[int], int], intrinsic(_lowest_bit))
"""The position of the lowest bit that is set."""
