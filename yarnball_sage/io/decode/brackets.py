"""Nested lists as JSON, Python, Mathematica and KnotInfo print them. Nothing is evaluated."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...support.arguments import quote
from ...support.errors import TooLargeError
from ..faults import LineError, check_size
from .text import Chunks, is_blank, is_comment, lines_of

MAX_NESTING = 32
_TOO_DEEP = f"the lists are nested over {MAX_NESTING} deep, which is the limit"

HEAD = r"(?:PD|X[pm]?|List|Line|Link|Knot|vector|(?:np\.|numpy\.)?array)"
OPENER = re.compile(rf"(?<![\w.]){HEAD}?[\[({{](?![*])")
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_REMARK = re.compile(r"\(\*.*?(?:\*\)|\Z)|#[^\n]*", re.S)
_SCALAR = re.compile(r"np\.(?:u?int|float)[0-9]*\(([^()]*)\)")
_TOKEN = re.compile(
    rf"(?P<open>{HEAD}?[\[({{])|(?P<close>[\])}}])|(?P<comma>[,;])|(?P<space>[\s\"\\]+|dtype=\w+)|"
    r"(?P<number>(?P<digits>[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:`+[0-9.]*)?"
    r"(?:(?:[eE]|\*\^)(?P<power>[-+]?[0-9]+))?(?:/(?P<below>[0-9]+))?(?![\w.+-]))|"
    r"(?P<other>[^\s,\])}]+)"
)
_CROSSING = re.compile(r"X?[pm]?[\[({][^][(){}:]*[\])}]")
_OPENING = re.compile(r'(?:PD)?[\[({][\[({X"]+')
_AS_JSON = str.maketrans("{}()", "[][]")
_DEPTH = np.zeros(256, np.int8)
_DEPTH[list(b"[({")], _DEPTH[list(b"])}")] = 1, -1
_NOT_BRACKETS = bytes(np.flatnonzero(_DEPTH == 0).tolist())


def statements(chunks: Chunks) -> Iterator[tuple[int, str]]:
    """The text of each outermost list, and each line outside one, with its first line's number.

    A list that is never closed ends at an unindented line that opens as it did, or that no comma
    leads to, so that one bad line does not take the rest of the file with it.
    """
    held: list[str] = []
    first = depth = size = 0
    before = opening = ""
    for at, line in lines_of(chunks):
        bare = line.strip()
        if is_comment(bare) or (is_blank(bare) and (depth <= 0 or not bare)):
            held += [""] if held else []
            size += 8
            check_size(size)
            continue
        goes_on = before.endswith((",", "[", "{", "(", ":", "=", "\\")) or bare[0] in ",])}"
        inside = depth > 0 and (line[0].isspace() or bare[0] in "-0123456789" and "[" not in bare)
        crossings = _CROSSING.fullmatch(before) and _CROSSING.fullmatch(bare)
        opened = depth > 0 or (held and OPENER.search(held[0]))
        anew = depth > 0 and bool(opening) and _opening(line) == opening
        if held and (anew or not (opened and (goes_on or inside or crossings))):
            yield first, "\n".join(held)
            held = []
        if not held:
            first, depth, size, opening = at, 0, 0, _opening(line)
        held.append(line)
        depth += sum(map(bare.count, "[({")) - sum(map(bare.count, "])}"))
        before, size = bare, size + len(line) + 1
        check_size(size)
    if held:
        yield first, "\n".join(held)


def _opening(line: str) -> str:
    """The two or more brackets that a line starts with, if it does."""
    found = _OPENING.match(line)
    return found[0] if found else ""


def parse(text: str, line: int) -> Any:
    """The value of a text that starts on ``line``. Several lists in a row count as one list."""
    steps = _DEPTH[np.frombuffer(text.encode().translate(None, _NOT_BRACKETS), np.uint8)]
    if np.cumsum(steps, dtype=np.int32).max(initial=0) > MAX_NESTING:
        raise TooLargeError(_TOO_DEEP)
    is_object = re.search(r"""\{\s*["']""", text) is not None
    try:
        return json.loads(text if is_object else text.translate(_AS_JSON))
    except RecursionError:  # Brackets in strings can hide the depth.
        raise TooLargeError(_TOO_DEEP) from None
    except ValueError as error:
        if not is_object:
            return _parse_lists(text, line)
        at, problem = getattr(error, "lineno", 1), getattr(error, "msg", "a number is too long")
        raise LineError(f"this is not valid JSON: {problem}", line + at - 1) from None


def _parse_lists(text: str, line: int) -> Any:
    text = _SCALAR.sub(r"\1", _REMARK.sub(lambda found: "\n" * found[0].count("\n"), text))
    stack: list[list[Any]] = [[]]
    closers: list[str] = []
    last = "open"
    for token in _TOKEN.finditer(text):
        kind, problem = token.lastgroup or "", None
        if kind == "open":
            stack.append([])
            closers.append(token[0])
        elif kind == "close" and closers and _CLOSERS[closers[-1][-1]] == token[0]:
            items = stack.pop()
            wrapper = len(closers.pop()) > 1 and len(items) == 1 and isinstance(items[0], list)
            is_crossing = wrapper and len(items[0]) == 4 and not isinstance(items[0][0], list)
            stack[-1].append(items[0] if wrapper and not is_crossing else items)
        elif kind == "number":
            stack[-1].append(_number(token))
        elif kind in ("close", "other"):
            problem = f"{quote(token[0])} is out of place in a list of numbers"
        elif kind == "comma" and last in ("comma", "open") and closers:
            problem = "a value is missing before a comma"
        if problem:
            raise LineError(problem, line + text.count("\n", 0, token.start()))
        last = last if kind == "space" else kind
    if closers:
        raise LineError(
            f"the list that starts on line {line} is never closed; is the file truncated?",
            line + text.rstrip().count("\n"),
        )
    return stack[0][0] if len(stack[0]) == 1 else stack[0]


def _number(token: re.Match[str]) -> int | float:
    if token[0].lstrip("+-").isdecimal() and len(token[0]) < 100:
        return int(token[0])
    value = float(f"{token['digits']}e{token['power'] or 0}")
    return value if token["below"] is None else value / (float(token["below"]) or float("nan"))
