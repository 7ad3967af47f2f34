"""Whether the kernels that are shaped for vector instructions really compile to them."""

from __future__ import annotations

import os
import re
import tempfile

with tempfile.TemporaryDirectory() as cache:
    os.environ["NUMBA_CACHE_DIR"] = cache  # Numba cannot show code that it loaded from a cache.
    import yarnball_sage as yb
    from yarnball_sage.counting import triples
    from yarnball_sage.invariants import linking
    from yarnball_sage.lattice import bitplanes, steps

    yb.GridLink(yb.random_yarn_ball(24, 2, seed=1).components).linking_number()
    yb.random_yarn_ball(24, seed=1).v3()

for kernel in (steps._unit_steps, linking._sweep_voxels, triples._count_block, bitplanes._sweep):
    assembly = kernel.inspect_asm(kernel.signatures[0])
    wide = re.findall(r"^\s*vp\w+.*%[yz]mm", assembly, re.MULTILINE)
    name = f"{kernel.py_func.__module__}.{kernel.__name__}"
    print(f"{name:<64} {len(wide):>10} integer instructions on x86 registers of 256 bits or more")
