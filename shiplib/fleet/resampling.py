"""Least squares with a bootstrap over whole voyages, since the rows of one voyage move together."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from shiplib._result import Floats, Values

DRAWS = 400
FEWEST_VOYAGES = 3


class Fit(NamedTuple):
    """Coefficients from all the points, and a row of them for each resampled set of voyages."""

    coefficients: Floats
    draws: Floats
    voyages: int

    def error(self, draws: Floats) -> Values:
        """The standard error of anything worked out from `draws`; NaN from too few voyages."""
        spare = self.voyages - len(self.coefficients)
        scale = np.sqrt(self.voyages / spare) if spare >= FEWEST_VOYAGES - 1 else np.nan
        return scale * np.std(draws, axis=0)

    def half_width(self, draws: Floats) -> Values:
        """Half the 95 % interval. Student's t widens it when the voyages are few."""
        return stdtrit(max(self.voyages - len(self.coefficients), 1), 0.975) * self.error(draws)


def fit_by_voyage(terms: ArrayLike, values: ArrayLike, voyage: ArrayLike) -> Fit:
    """Fit `values` to the columns of `terms`, and again for each draw of voyages."""
    X, y = np.asarray(terms, float), np.asarray(values, float)
    labels, index = np.unique(np.asarray(voyage), return_inverse=True)
    count, width = len(labels), X.shape[1]
    # A resample's normal equations are a weighted sum of those of its voyages.
    normal, moment = np.zeros((count, width, width)), np.zeros((count, width))
    order = np.argsort(index, kind="stable")
    for i, rows in enumerate(np.split(order, np.cumsum(np.bincount(index))[:-1])):
        normal[i], moment[i] = X[rows].T @ X[rows], y[rows] @ X[rows]
    times = np.random.default_rng(0).multinomial(count, np.full(count, 1 / count), DRAWS)
    weights = np.vstack([np.ones(count), times])
    inverse = np.linalg.pinv(np.tensordot(weights, normal, 1), 1e-11, hermitian=True)
    solved = np.einsum("bij,bj->bi", inverse, weights @ moment)
    return Fit(solved[0], solved[1:], count)
