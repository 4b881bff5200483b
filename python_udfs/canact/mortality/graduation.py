"""Whittaker-Henderson graduation (217044, section 5.4.2)."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from canact.checks import Floats


def whittaker_henderson(
    raw: Floats, weights: Floats, orders: Sequence[int], smoothing: Sequence[float]
) -> Floats:
    """Minimise Σ weight (graduated − raw)² + Σ smoothing (Δ^order graduated)².

    `raw` is a vector or a grid, with one order and one smoothing factor per axis.
    Weights are scaled to a mean of 1, so that the smoothing factors do not depend on their unit.
    """
    weights = (weights / weights.mean()).ravel()
    system = sparse.diags(weights)
    for axis, (order, factor) in enumerate(zip(orders, smoothing, strict=True)):
        along_axis = sparse.csr_matrix(np.diff(np.eye(raw.shape[axis]), order, axis=0))
        before = sparse.identity(int(np.prod(raw.shape[:axis])))
        after = sparse.identity(int(np.prod(raw.shape[axis + 1 :])))
        differences = sparse.kron(sparse.kron(before, along_axis), after)
        system = system + factor * (differences.T @ differences)
    graduated: Floats = spsolve(system.tocsc(), weights * raw.ravel())
    return graduated.reshape(raw.shape)
