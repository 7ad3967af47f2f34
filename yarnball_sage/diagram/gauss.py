"""The public Gauss diagram, and the words that it and formulas are written in."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from ..support.arguments import plural, quote
from ..support.errors import InputError
from .arrows import Arrows
from .codes import from_gauss
from .pd import PDCode, to_pd

_TOKEN = re.compile(r"\||[^\s|]+")
_END = re.compile(r"([OU])([0-9]{1,9})([+-]?)")


class End(NamedTuple):
    """One end of an arrow in a word. The sign is 0 where the word gives none."""

    arrow: int
    over: bool
    sign: int


Word = tuple[tuple[End, ...], ...]
"""The ends on each circle, with arrows numbered from 0 as they are first met."""


def parse_word(text: str, *, signed: bool = False) -> Word:
    """Read a word such as ``O1+ U2 | U1 O2``. A sign may be given at either end of its arrow."""
    if not isinstance(text, str):
        raise InputError(f"expected a word such as 'O1 U2 U1 O2', not {quote(text)}")
    circles: list[list[tuple[int, bool]]] = [[]]
    arrows: dict[int, list[re.Match[str]]] = {}
    signs: dict[int, str] = {}
    for token in _TOKEN.finditer(text):
        if token.group() == "|":
            circles.append([])
            continue
        end = _END.fullmatch(token.group())
        if end is None:
            raise _pointing(token, "is not an arrow end such as O1, U2 or O3-")
        label = int(end[2])
        earlier = arrows.setdefault(label, [])
        if any(other.group()[0] == end[1] for other in earlier):
            raise _pointing(token, f"is a second {end[1]} end of arrow {label}")
        if end[3] and signs.setdefault(label, end[3]) != end[3]:
            raise _pointing(token, f"contradicts the sign at the other end of arrow {label}")
        earlier.append(token)
        circles[-1].append((label, end[1] == "O"))
    for label, tokens in arrows.items():
        if len(tokens) == 1:
            raise _pointing(tokens[0], f"is the only end of arrow {label}; it needs an O and a U")
        if signed and label not in signs:
            raise _pointing(tokens[0], f"has no sign; write {tokens[0].group()}+ or -")
    number = {label: index for index, label in enumerate(arrows)}
    value = {"+": 1, "-": -1, "": 0}
    return tuple(
        tuple(End(number[label], over, value[signs.get(label, "")]) for label, over in circle)
        for circle in circles
    )


def _pointing(token: re.Match[str], problem: str) -> InputError:
    begin = max(0, token.start() - 40)
    excerpt = re.sub(r"\s", " ", token.string[begin : token.start() + 40])
    carets = " " * (token.start() - begin) + "^" * min(len(token.group()), 40)
    return InputError(
        f"{quote(token.group())} at position {token.start()} {problem}\n    {excerpt}\n    {carets}"
    )


def format_word(word: Word) -> str:
    """The text that :func:`parse_word` reads back as ``word``."""
    tokens = []
    for circle in word:
        tokens += [f"{'UO'[over]}{arrow + 1}{('', '+', '-')[sign]}" for arrow, over, sign in circle]
        tokens.append("|")
    return " ".join(tokens[:-1])


def word_of(arrows: Arrows) -> Word:
    """A diagram as a word."""
    columns = (arrows.crossing_numbers(), arrows.over, arrows.sign)
    ends = tuple(map(End, *(column.tolist() for column in columns)))
    offsets = arrows.offsets.tolist()
    return tuple(ends[begin:end] for begin, end in zip(offsets, offsets[1:], strict=False))


class GaussDiagram:
    """A link diagram, as the crossings met along each component from its base point.

    ``GridLink.gauss_diagram()`` makes one, and so does a signed Gauss code: ``O1+`` passes over
    crossing 1, which is positive, and ``|`` separates components. The code must be planar.
    ``str`` gives the code back.

    >>> D = yb.GaussDiagram("O1+ U2+ O3+ U1+ O2+ U3+")
    >>> D
    <GaussDiagram: 1 component, 3 crossings>
    >>> yb.v2(D)
    1
    """

    def __init__(self, code: str) -> None:
        self._arrows = from_gauss(parse_word(code, signed=True))

    @classmethod
    def _wrap(cls, arrows: Arrows) -> GaussDiagram:
        diagram = cls.__new__(cls)
        diagram._arrows = arrows
        return diagram

    def crossing_count(self) -> int:
        """The number of crossings.

        >>> yb.GaussDiagram("O1+ U2+ | U1+ O2+").crossing_count()
        2
        """
        return self._arrows.crossing_count

    def PD_code(self) -> PDCode:
        """The PD code, in the convention of :meth:`GridLink.PD_code`.

        >>> yb.GaussDiagram("O1+ U2+ | U1+ O2+").PD_code()
        [(2, 3, 1, 4), (3, 2, 4, 1)]
        """
        return to_pd(self._arrows)

    def plot(self, *, path: Any = None, ax: Any = None) -> Any:
        """A matplotlib figure of the diagram, with the options of :meth:`GridLink.plot`.

        >>> figure = yb.GaussDiagram("O1+ U2+ O3+ U1+ O2+ U3+").plot()
        """
        from ..pictures import plot_gauss

        return plot_gauss(self._arrows, path=path, ax=ax)

    def _repr_svg_(self) -> str | None:
        from ..pictures import thumbnail

        return thumbnail(self._arrows)

    def _key(self) -> tuple[bytes, ...]:
        return tuple(array.tobytes() for array in self._arrows)

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, GaussDiagram) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        return format_word(word_of(self._arrows))

    def __repr__(self) -> str:
        components = plural(self._arrows.component_count, "component")
        return f"<GaussDiagram: {components}, {plural(self.crossing_count(), 'crossing')}>"
