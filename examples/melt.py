"""Which rings of a periodic melt are linked, and which are knotted."""

from collections import Counter

import networkx
import numpy as np

import yarnball_sage as yb

side, dice = 15.0, np.random.default_rng(1)
bonds = 0.6 * dice.normal(size=(30, 100, 3))
rings = (bonds - bonds.mean(axis=1, keepdims=True)).cumsum(axis=1) + side * dice.random((30, 1, 3))

melt = yb.Curves(rings % side, box=side)  # Wrapped, as a simulation holds them.
graph = yb.linking_graph(melt)
print(graph.number_of_edges(), "linked pairs, such as", next(iter(graph.edges(data=True))))
print("largest cluster:", max(map(len, networkx.connected_components(graph))), "rings")
print(Counter(yb.identify(ring).name for ring in melt.components))
