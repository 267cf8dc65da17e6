"""Regressions and design rules drawn from model tests and built ships."""

from shiplib.empirical.friction import ittc57, schoenherr
from shiplib.empirical.holtrop_mennen import holtrop
from shiplib.empirical.propeller import (
    Propeller,
    best_pitch,
    keller_area_ratio,
    operating_point,
    wageningen_b,
)
from shiplib.empirical.propulsion import HullFactors, hull_factors, powering

__all__ = [
    "HullFactors",
    "Propeller",
    "best_pitch",
    "holtrop",
    "hull_factors",
    "ittc57",
    "keller_area_ratio",
    "operating_point",
    "powering",
    "schoenherr",
    "wageningen_b",
]
