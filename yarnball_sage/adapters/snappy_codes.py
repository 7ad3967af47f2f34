"""DT codes and braid words by spherogram, as names that ``to_grid`` takes."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from ..diagram.arrows import Arrows
from ..diagram.summands import split_pieces
from ..support import work
from ..support.errors import InputError
from .snappy_links import to_spherogram

Code = TypeVar("Code")


def dt_code(arrows: Arrows) -> str:
    """With flips, so that it keeps the handedness. A code is of one piece, so ``|`` joins those."""
    pieces = split_pieces(arrows)
    if [c for piece in pieces for c in piece] != list(range(arrows.component_count)):
        raise InputError(
            f"the link is split into the components {pieces}, an order that DT codes cannot keep; "
            "write a PD code"
        )
    return " | ".join(_each_piece(arrows, _dt_code))


def braid_word(arrows: Arrows) -> str:
    """A braid whose closure is the oriented link. The order of the components is not kept."""
    crossings = arrows.crossing_count
    work.permit(f"spherogram's braid for {crossings:,} crossings", 2e-8 * crossings**4, False)
    word, strands = [], 0
    for letters in _each_piece(arrows, _letters):
        word += [letter + strands if letter > 0 else letter - strands for letter in letters]
        strands += max(map(abs, letters), default=0) + 1
    unused = strands > max(map(abs, word), default=0) + 1 or not word
    return f"braid:{[strands, word] if unused else word}".replace(" ", "")


def _each_piece(arrows: Arrows, code: Callable[[Arrows], Code]) -> list[Code]:
    return [code(arrows.sublink(piece)) for piece in split_pieces(arrows)]


def _dt_code(piece: Arrows) -> str:
    code, flips = to_spherogram(piece).DT_code(flips=True)
    parts = [tuple(map(int, part)) for part in code]
    return f"DT:{parts},{list(map(int, flips))}".replace(" ", "")


def _letters(piece: Arrows) -> list[int]:
    return list(map(int, to_spherogram(piece).braid_word())) if piece.crossing_count else []
