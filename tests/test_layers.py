"""The imports follow the picture in docs/code.md."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = ROOT / "yarnball_sage"
ON_DEMAND = {
    ("link", "pictures"),
    ("gauss", "pictures"),
    ("source", "io"),
    ("polynomial", "adapters"),
}
FOREIGN = {"snappy", "spherogram", "sage", "regina", "database_knotinfo"}


def levels():
    picture = (ROOT / "docs/code.md").read_text(encoding="utf-8").split("```")[1]
    rows = [re.split(r" {3,}", line)[0].split() for line in picture.strip().splitlines()]
    return {name: level for level, row in enumerate(rows) for name in row}


def imports(path):
    """(whether it is one of ours, its top-level name) for each import in a module."""
    folder = path.relative_to(PACKAGE).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((False, alias.name.split(".")[0]) for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            yield False, node.module.split(".")[0]
        elif isinstance(node, ast.ImportFrom) and node.level > len(folder):
            names = [node.module] if node.module else [alias.name for alias in node.names]
            yield from ((True, name.split(".")[0]) for name in names if name != "__version__")


def test_imports_point_down():
    level = levels()
    layers = {
        path: path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for path in PACKAGE.rglob("*.py")
    }
    layers = {path: layer for path, layer in layers.items() if not layer.startswith("__")}
    assert set(layers.values()) == set(level)
    for path, layer in layers.items():
        for ours, name in imports(path):
            if ours and (path.stem, name) not in ON_DEMAND:
                assert level[name] >= level[layer], f"{path} imports {name}"
            assert ours or name not in FOREIGN or layer == "adapters", f"{path} imports {name}"
