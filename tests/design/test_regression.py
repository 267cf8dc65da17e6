import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from shiplib.design import fit_quadratic, space_filling
from shiplib.design.quadratic import Quadratic

BOX = {"a": (0.0, 4.0), "b": (-1.0, 1.0), "c": (10.0, 11.0)}
CASES = space_filling(BOX, 30)
NOISE = np.random.default_rng(1).normal(size=30)


def test_an_exact_quadratic_is_recovered_and_its_absent_terms_are_dropped():
    a, b, _ = CASES.to_numpy().T
    fit = fit_quadratic(CASES, 2 - 3 * a + b + 0.5 * a**2 + 4 * a * b)
    expected = {(): 2, ("a",): -3, ("b",): 1, ("a", "a"): 0.5, ("a", "b"): 4}
    assert fit.coefficients == pytest.approx(expected)
    assert fit.left_out_error < 1e-9
    assert fit.adjusted_r_squared == pytest.approx(1)
    assert "a × b" in fit._repr_html_()


def test_with_all_terms_the_left_out_errors_are_those_of_the_hat_matrix():
    a, b, c = CASES.to_numpy().T
    c = c - 10.5
    design = np.column_stack([a**0, a, b, c, a * a, b * b, c * c, a * b, a * c, b * c])
    hat = design @ np.linalg.solve(design.T @ design, design.T)
    values = np.sin(a) + 0.1 * NOISE
    residual = values - hat @ values
    fit = fit_quadratic(CASES, values, significance=1)
    assert values - fit.left_out == pytest.approx(residual / (1 - np.diag(hat)))
    assert fit.fit_error == pytest.approx(np.sqrt(np.mean(residual**2)))
    assert fit.adjusted_r_squared == pytest.approx(
        1 - residual @ residual / 20 / values.var(ddof=1)
    )


def test_a_term_goes_at_the_p_value_of_the_ordinary_t_test():
    x = np.linspace(-1, 1, 30)
    # With nothing left for the square to explain, only the slope's own test decides.
    values = 0.8 * x + NOISE - np.polyfit(x, NOISE, 2)[0] * x**2
    p = stats.linregress(x, values).pvalue
    assert set(fit_quadratic({"x": x}, values, significance=1.01 * p).coefficients) == {(), ("x",)}
    constant = fit_quadratic({"x": x}, values, significance=0.99 * p)
    assert constant(pd.DataFrame({"x": x})) == pytest.approx(np.full(30, values.mean()))


def test_a_left_out_case_takes_no_part_in_choosing_the_terms():
    values = CASES.a + 0.3 * CASES.b**2 + 0.3 * NOISE
    spoilt = values + 50 * (CASES.index == 7)
    fit, other = fit_quadratic(CASES, values), fit_quadratic(CASES, spoilt)
    assert set(fit.coefficients) != set(other.coefficients)
    assert other.left_out[7] == pytest.approx(fit.left_out[7])


def test_the_left_out_error_of_a_long_series_is_its_noise():
    cases = space_filling({"a": (0, 1), "b": (0, 1)}, 400)
    values = cases.a * cases.b + np.random.default_rng(0).normal(0, 0.05, 400)
    assert fit_quadratic(cases, values).left_out_error == pytest.approx(0.05, rel=0.1)


@settings(max_examples=10, deadline=None)
@given(scale=st.floats(1e-3, 1e3), origin=st.floats(-50, 50))
def test_units_and_origins_do_not_change_the_fit(scale, origin):
    values = CASES.a * CASES.b + 0.2 * NOISE
    moved = (CASES + origin) * scale
    first, second = fit_quadratic(CASES, values), fit_quadratic(moved, 1e3 * values)
    assert set(first.coefficients) == set(second.coefficients)
    assert second(moved) == pytest.approx(1e3 * first(CASES), abs=1e-4)


@settings(max_examples=10, deadline=None)
@given(st.lists(st.floats(-5, 5), min_size=5, max_size=5))
def test_no_point_of_a_grid_lies_below_the_minimum(numbers):
    terms = [("a",), ("b",), ("a", "a"), ("a", "b"), ("b", "b")]
    surface = Quadratic(dict(zip(terms, numbers, strict=True)))
    a, b = np.meshgrid(np.linspace(0, 4, 41), np.linspace(-1, 1, 41))
    best = surface.minimum({"a": (0, 4), "b": (-1, 1)})
    assert surface(best) <= surface({"a": a, "b": b}).min() + 1e-3


def test_a_constrained_minimum_is_the_foot_of_the_perpendicular():
    bowl, box = Quadratic({("a", "a"): 1e6, ("b", "b"): 1e6}), {"a": (-5, 5), "b": (-5, 5)}
    best = bowl.minimum(box, lambda case: case["a"] + 2 * case["b"] - 5)
    assert best == pytest.approx({"a": 1, "b": 2}, abs=1e-3)
    with pytest.raises(ValueError, match="widen the bounds"):
        bowl.minimum(box, lambda case: case["a"] - 6)
    with pytest.raises(ValueError, match="no value is given for b"):
        bowl.minimum({"a": (0, 1)})


@pytest.mark.parametrize(
    ("cases", "values", "message"),
    [
        (CASES[:11], NOISE[:11], "need at least 12"),
        (CASES, NOISE[:29], "one number for every case"),
        (CASES, np.append(NOISE[:29], np.nan), "finite"),
        (CASES, np.ones(30), "values does not vary"),
        (CASES.assign(c=1), NOISE, "c does not vary"),
        (CASES.assign(c=2 * CASES.a), NOISE, "cannot tell all the terms apart"),
        (CASES.assign(c=np.arange(30) % 2), NOISE, "three or more values"),
        (CASES.assign(c="nabla"), NOISE, "must be a number"),
        (CASES.to_numpy(), NOISE, "named column"),
    ],
)
def test_bad_series_are_refused(cases, values, message):
    with pytest.raises(ValueError, match=message):
        fit_quadratic(cases, values)


def test_significance_in_per_cent_is_refused():
    with pytest.raises(ValueError, match="significance is 5"):
        fit_quadratic(CASES, NOISE, significance=5)
