"""Linear ship waves in deep water: Kelvin's pattern, Havelock's bodies and Michell's thin ship.

The ship moves towards +x, y is measured from the centreplane, and elevation is positive upwards.
"""

from shiplib.waves.bodies import Source, Sphere
from shiplib.waves.far_field import havelock, wave_amplitude, wave_elevation, wave_spectrum
from shiplib.waves.kelvin import KELVIN_ANGLE_DEG, kelvin_crest, wavelength
from shiplib.waves.side_profile import wave_profile
from shiplib.waves.thin_ship import MichellResistance, michell

__all__ = [
    "KELVIN_ANGLE_DEG",
    "MichellResistance",
    "Source",
    "Sphere",
    "havelock",
    "kelvin_crest",
    "michell",
    "wave_amplitude",
    "wave_elevation",
    "wave_profile",
    "wave_spectrum",
    "wavelength",
]
