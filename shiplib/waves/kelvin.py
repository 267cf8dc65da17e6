"""The geometry of Kelvin's wave pattern, which is the same for every ship in deep water."""

import numpy as np
from numpy.typing import ArrayLike

from shiplib._checks import non_negative, positive, scalar_or_array
from shiplib._result import Values
from shiplib.water import G
from shiplib.waves._inputs import wave_angle

#: Half angle of the wedge that holds the waves, arcsin(1/3) [°].
KELVIN_ANGLE_DEG = float(np.degrees(np.arcsin(1 / 3)))


def wavelength(speed: ArrayLike, angle_deg: ArrayLike = 0.0) -> Values:
    r"""Length of the deep-water wave that keeps pace with a ship.

    .. math:: \lambda = 2\pi V^2 \cos^2\theta / g

    Parameters
    ----------
    speed : array_like
        Ship speed :math:`V` [m/s], 0 or more.
    angle_deg : array_like
        Direction :math:`\theta` in which the wave travels, off the ship's course [°], between
        -90 and 90. The default gives the transverse waves.

    Returns
    -------
    float or ndarray
        Wavelength [m]. It holds where the water is deeper than about half of it.

    References
    ----------
    Thomson (Lord Kelvin), "On ship waves", 1887, known here second-hand.

    Examples
    --------
    >>> round(wavelength(10.0), 2), round(wavelength(10.0, 60), 2)
    (64.05, 16.01)
    """
    phase_speed = non_negative("speed", speed, "m/s") * np.cos(wave_angle(angle_deg))
    return scalar_or_array(2 * np.pi * phase_speed**2 / G)


def kelvin_crest(
    speed: ArrayLike, angle_deg: ArrayLike, *, order: ArrayLike = 1
) -> tuple[Values, Values]:
    r"""Points on a line of constant phase behind a disturbance at the origin.

    .. math::

        x = -n\lambda_0 \cos\theta\,(1 + \sin^2\theta), \qquad
        y = n\lambda_0 \cos^2\theta \sin\theta

    Parameters
    ----------
    speed : array_like
        Ship speed [m/s], which sets the transverse wavelength :math:`\lambda_0`.
    angle_deg : array_like
        Wave direction :math:`\theta` [°]: transverse waves up to 35.26, divergent beyond.
    order : array_like
        :math:`n`, the number of wavelengths astern at which the line crosses the track.

    Returns
    -------
    x, y : float or ndarray
        Distance ahead (so negative) and abeam [m]. The constant phase shifts of real crests,
        an eighth of a wavelength either way, are left out.

    References
    ----------
    Thomson (Lord Kelvin), "On ship waves", 1887, known here second-hand.

    Examples
    --------
    >>> x, y = kelvin_crest(10.0, 35.264)
    >>> round(float(np.degrees(np.arctan(-y / x))), 2)
    19.47
    """
    reach = positive("order", order) * wavelength(speed)
    theta = wave_angle(angle_deg)
    cos, sin = np.cos(theta), np.sin(theta)
    return scalar_or_array(-reach * cos * (1 + sin**2)), scalar_or_array(reach * cos**2 * sin)
