"""Find the knot of a protein and where it lies. The protein is a made-up overhand knot."""

from pathlib import Path

import numpy as np

import yarnball_sage as yb

t = np.linspace(-2.35, 2.35, 2000)
curve = 4 * np.c_[t**3 - 3 * t, t**4 - 4 * t**2, (t**5 - 10 * t) / 5]
along = np.append(0, np.linalg.norm(np.diff(curve, axis=0), axis=1).cumsum())
trace = curve[np.searchsorted(along, np.arange(0, along[-1], 3.8))]
Path("knotted.pdb").write_text(
    "".join(
        f"ATOM  {k:5}  CA  GLY A{k:4}    {x:8.3f}{y:8.3f}{z:8.3f}  1.00  0.00           C\n"
        for k, (x, y, z) in enumerate(trace, 1)
    )
)

(chain,) = yb.read_curves("knotted.pdb")
print("minimal closure:", yb.identify(chain.close()).name)
print("random closures:", yb.knot_spectrum(chain))
core = yb.knot_core(chain)
print(core)
core.plot(path="core.png")
yb.knot_map(chain).plot(path="map.png")
