"""Quadratic regression of a series, with backward elimination and an honest error."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations_with_replacement, product
from math import prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from shiplib._checks import finite, require
from shiplib._result import Floats, frozen
from shiplib.design.quadratic import Quadratic, Term

_MOST_FOLDS = 100
# Scatter below this share of the values' size is rounding, and makes no term significant.
_ROUNDING = 1e-10


@dataclass(frozen=True, eq=False)
class QuadraticFit(Quadratic):
    """What `fit_quadratic` returns. Call it to predict, and use `minimum` to optimise.

    Attributes
    ----------
    coefficients : mapping
        Of each term that was kept, in the parameters' own units.
    adjusted_r_squared : float
        The share of the variance explained, corrected for the number of terms.
    fit_error : float
        The root mean square error on the cases that were fitted.
    left_out : ndarray
        Each case as predicted by a regression that never saw it.
    left_out_error : float
        The root mean square error of those predictions: what to expect of a new case.
    """

    adjusted_r_squared: float
    fit_error: float
    left_out: Floats
    left_out_error: float


def fit_quadratic(cases: Any, values: ArrayLike, *, significance: float = 0.05) -> QuadraticFit:
    r"""Fit a quadratic to a series by least squares, and drop the terms that it cannot support.

    .. math:: f = \beta_0 + \sum_i \beta_i X_i + \sum_{i \le j} \beta_{ij} X_i X_j

    Backward elimination removes the term with the largest p-value in Student's t test, refits,
    and repeats until all are significant. A parameter's linear term stays as long as any square
    or product holds it, so the result does not depend on the parameters' origins or units.

    Parameters
    ----------
    cases : pandas.DataFrame or mapping
        A column for each parameter, as from `space_filling`. Five parameters make 21 terms, and
        there must be at least two more cases than terms.
    values : array_like
        The result of each case, in any unit. The errors have the same unit.
    significance : float
        The largest p-value that a term may have. 1 keeps them all.

    Returns
    -------
    QuadraticFit
        It holds only within the region that the cases cover.

    Notes
    -----
    Each case is left out in turn (above 100 cases, each hundredth part), and the elimination is
    repeated without it. Choosing the terms once, on all the cases, would flatter the error.

    References
    ----------
    The method is that of Yu and Lee, A Fundamental Study on the Hull Form Design Method for the
    Fore-body of Medium-sized Passenger Ship with Gooseneck Bulb, section II B.

    Examples
    --------
    >>> from shiplib.design import space_filling
    >>> cases = space_filling({"a": (0, 4), "b": (0, 1)}, 20)
    >>> fit = fit_quadratic(cases, (cases.a - 3) ** 2 + cases.b)
    >>> fit.to_frame().round(6).to_numpy().tolist()
    [['1', 9.0], ['a', -6.0], ['b', 1.0], ['a²', 1.0]]
    """
    names, table, results = _checked(cases, values)
    level = finite("significance", significance)
    require((level > 0) & (level <= 1), "significance", level, "", "must be above 0 and at most 1")
    terms = [term for n in range(3) for term in combinations_with_replacement(names, n)]
    if len(results) < len(terms) + 2:
        raise ValueError(
            f"there are {len(results)} cases, but the {len(terms)} terms of a quadratic in"
            f" {len(names)} parameters need at least {len(terms) + 2}; run more cases"
        )
    centre = dict(zip(names, table.mean(axis=0), strict=True))
    scale = dict(zip(names, table.std(axis=0), strict=True))
    coded = {name: (x - centre[name]) / scale[name] for name, x in zip(names, table.T, strict=True)}
    ones = np.ones(len(results))
    design = np.column_stack([ones * prod(coded[name] for name in term) for term in terms])

    kept, beta = _eliminate(design, results, terms, significance)
    left_out, folds = np.empty(len(results)), np.arange(len(results)) % _MOST_FOLDS
    for out in (folds == fold for fold in np.unique(folds)):
        columns, weights = _eliminate(design[~out], results[~out], terms, significance)
        left_out[out] = design[out][:, columns] @ weights
    squares = np.sum((design[:, kept] @ beta - results) ** 2)
    return QuadraticFit(
        coefficients=_decoded(
            {terms[k]: b for k, b in zip(kept, beta, strict=True)}, centre, scale
        ),
        adjusted_r_squared=float(1 - squares / (len(results) - len(kept)) / results.var(ddof=1)),
        fit_error=float(np.sqrt(squares / len(results))),
        left_out=frozen(left_out),
        left_out_error=float(np.sqrt(np.mean((left_out - results) ** 2))),
    )


def _checked(cases: Any, values: ArrayLike) -> tuple[list[str], Floats, Floats]:
    if not hasattr(cases, "keys") or not (names := list(cases.keys())):
        raise ValueError(f"cases is {cases!r:.60}, but must hold a named column for each parameter")
    results = finite("values", values)
    columns = [finite(str(name), cases[name]) for name in names]
    for name, column in [*zip(names, columns, strict=True), ("values", results)]:
        if column.ndim != 1 or column.shape != results.shape:
            raise ValueError(
                f"{name} has shape {column.shape} and values {results.shape}, but each must hold"
                " one number for every case"
            )
        if np.unique(column).size < 2:
            raise ValueError(f"{name} does not vary from case to case, so it cannot be fitted")
    return names, np.column_stack(columns), results


def _eliminate(
    design: Floats, values: Floats, terms: list[Term], significance: float
) -> tuple[list[int], Floats]:
    """The columns of `design` that survive, and their coefficients."""
    if np.linalg.matrix_rank(design) < len(terms):
        raise ValueError(
            "the cases cannot tell all the terms apart, or cannot once one is left out: give each"
            " parameter three or more values, independently of the others, as space_filling does"
        )
    kept = list(range(len(terms)))
    while True:
        inverse, freedom = np.linalg.pinv(design[:, kept]), len(values) - len(kept)
        beta = inverse @ values
        scatter = np.linalg.norm(design[:, kept] @ beta - values) / np.sqrt(freedom)
        scatter = max(scatter, _ROUNDING * np.abs(values).max())
        t = np.abs(beta) / (scatter * np.linalg.norm(inverse, axis=1))
        needed = {(), *((name,) for k in kept if len(terms[k]) == 2 for name in terms[k])}
        t[[terms[k] in needed for k in kept]] = np.inf
        if 2 * stats.t.sf(t.min(), freedom) <= significance:
            return kept, beta
        del kept[int(np.argmin(t))]


def _decoded(
    coded: dict[Term, float], centre: dict[str, float], scale: dict[str, float]
) -> dict[Term, float]:
    """Multiply out each (X − centre) / scale."""
    plain: dict[Term, float] = defaultdict(float)
    for term, coefficient in coded.items():
        factors = [[((n,), 1 / scale[n]), ((), -centre[n] / scale[n])] for n in term]
        for parts in product(*factors):
            names = tuple(name for part, _ in parts for name in part)
            plain[names] += float(coefficient * prod(weight for _, weight in parts))
    return dict(plain)
