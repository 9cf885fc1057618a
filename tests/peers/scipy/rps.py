"""The planner's chain as a SciPy user would solve it: build the sparse matrix, then BiCGSTAB.

usage: rps.py CAPACITY CLASSES LOAD    prints the overall blocking
Class c asks for a rate of c. The classes share 0.25 arrivals a second, and have one mean volume.
"""
import inspect
import sys

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import bicgstab

capacity, classes, load = int(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3])
arrivals, volume = 0.25 / classes, load * capacity / 0.25

# A state's key has one digit for each class. Keys are made in rising order, so a search finds the neighbours.
keys, used, jobs, places = np.zeros(1, np.int64), np.zeros(1, np.int32), np.zeros(1, np.int32), [1]
for rate in range(1, classes + 1):
    fits = [np.flatnonzero(used + count * rate <= capacity) for count in range(capacity // rate + 1)]
    keys = np.concatenate([keys[at] + count * places[-1] for count, at in enumerate(fits)])
    used = np.concatenate([used[at] + count * rate for count, at in enumerate(fits)])
    jobs = np.concatenate([jobs[at] + count for count, at in enumerate(fits)])
    places.append(places[-1] * len(fits))
states = len(keys)

sources, targets, rates = [], [], []
for rate in range(1, classes + 1):
    low = np.flatnonzero(used + rate <= capacity).astype(np.int32)
    high = np.searchsorted(keys, keys[low] + places[rate - 1]).astype(np.int32)
    count = keys[high] % places[rate] // places[rate - 1]
    sources += [low, high]
    targets += [high, low]
    rates += [np.full(len(low), arrivals), count / volume * (rate + (capacity - used[high]) / jobs[high])]
sources, targets, rates = map(np.concatenate, (sources, targets, rates))
leaving = np.bincount(sources, rates, states)
inflow = sparse.csr_matrix((rates / leaving[targets], (targets, sources)), (states, states))
del sources, targets, rates

# The empty state has the weight 1, and each other equation is divided by its state's leaving rate.
system = sparse.identity(states - 1, format="csr") - inflow[1:, 1:]
tolerance = "rtol" if "rtol" in inspect.signature(bicgstab).parameters else "tol"
rest, failed = bicgstab(system, inflow[1:, 0].toarray().ravel(), atol=0, **{tolerance: 1e-10})
if failed:
    sys.exit("BiCGSTAB did not converge")
p = np.concatenate([[1], rest])
print(np.mean([p[used + rate > capacity].sum() for rate in range(1, classes + 1)]) / p.sum())
