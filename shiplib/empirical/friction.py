"""Friction lines: the drag coefficient of a smooth plate in turbulent flow."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import lambertw

from shiplib._checks import finite, require, scalar_or_array, warn
from shiplib._result import Floats, Values

LOWEST_REYNOLDS = 1e5


def ittc57(reynolds: ArrayLike) -> Values:
    r"""Frictional resistance coefficient from the ITTC-1957 line.

    .. math:: C_F = \frac{0.075}{(\log_{10} Re - 2)^2}

    Parameters
    ----------
    reynolds : array_like
        Reynolds number :math:`V L / \nu` [-], above 100. Warns outside 1e5 to 1e10.

    Returns
    -------
    float or ndarray
        :math:`C_F = R_F / (\frac12 \rho V^2 S)` [-].

    References
    ----------
    Proceedings of the 8th ITTC, Madrid, 1957 (known second-hand).

    Examples
    --------
    >>> ittc57(1e7)
    0.003
    """
    return scalar_or_array(ittc57_unchecked(_checked(reynolds)))


def ittc57_unchecked(reynolds: Values) -> Values:
    return 0.075 / (np.log10(reynolds) - 2) ** 2


def schoenherr(reynolds: ArrayLike) -> Values:
    r"""Frictional resistance coefficient from Schoenherr's line.

    .. math:: 0.242 / \sqrt{C_F} = \log_{10}(Re \, C_F)

    The equation is implicit, and is solved exactly with Lambert's W function.

    Parameters
    ----------
    reynolds : array_like
        Reynolds number :math:`V L / \nu` [-], above 100. Warns outside 1e5 to 1e10.

    Returns
    -------
    float or ndarray
        :math:`C_F` [-].

    References
    ----------
    Schoenherr (1932), as quoted by Sarath (2005), eq. 27.

    Examples
    --------
    >>> round(schoenherr(1e7), 7)
    0.0029343
    """
    slope = 0.121 * np.log(10)
    return scalar_or_array((slope / lambertw(slope * np.sqrt(_checked(reynolds))).real) ** 2)


def _checked(reynolds: ArrayLike) -> Floats:
    values = finite("reynolds", reynolds)
    rule = "must be above 100; check V [m/s], L [m] and the viscosity [m²/s]"
    require(values > 100, "reynolds", values, "", rule)
    if np.any((values < LOWEST_REYNOLDS) | (values > 1e10)):
        warn("reynolds is outside 1e5 to 1e10: the friction line is extrapolated")
    return values
