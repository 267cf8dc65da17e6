"""Regressions and design rules drawn from model tests and built ships."""

from shiplib.empirical.bulb_checks import check_bulb_rules, check_conical_bulb
from shiplib.empirical.bulb_rules import (
    alvarino_bulb,
    bulb_area_ratio,
    bulb_area_ratio_for_speed,
    bulb_length_ratio,
    bulb_section,
    conical_bulb_length,
    similar_bulb_length_ratio,
)
from shiplib.empirical.carbon import carbon_intensity
from shiplib.empirical.extrapolation import ittc78, ittc78_power
from shiplib.empirical.friction import ittc57, schoenherr
from shiplib.empirical.harvald_method import harvald
from shiplib.empirical.hollenbach_method import hollenbach
from shiplib.empirical.holtrop_mennen import holtrop
from shiplib.empirical.kracht import ChartReadings, bulb_effect, kracht_power, kracht_split
from shiplib.empirical.model_test import ModelTest, prohaska
from shiplib.empirical.off_design import at_draught
from shiplib.empirical.propeller import (
    Propeller,
    best_pitch,
    keller_area_ratio,
    operating_point,
    wageningen_b,
)
from shiplib.empirical.propulsion import HullFactors, hull_factors, powering
from shiplib.empirical.seaway import (
    added_resistance,
    mean_added_resistance,
    sea_spectrum,
    slamming_probability,
)
from shiplib.empirical.sizing import size_container_ship
from shiplib.empirical.wind import Windage, wind_resistance
from shiplib.empirical.worth import Operation, refit_worth

__all__ = [
    "ChartReadings",
    "HullFactors",
    "ModelTest",
    "Operation",
    "Propeller",
    "Windage",
    "added_resistance",
    "alvarino_bulb",
    "at_draught",
    "best_pitch",
    "bulb_area_ratio",
    "bulb_area_ratio_for_speed",
    "bulb_effect",
    "bulb_length_ratio",
    "bulb_section",
    "carbon_intensity",
    "check_bulb_rules",
    "check_conical_bulb",
    "conical_bulb_length",
    "harvald",
    "hollenbach",
    "holtrop",
    "hull_factors",
    "ittc57",
    "ittc78",
    "ittc78_power",
    "keller_area_ratio",
    "kracht_power",
    "kracht_split",
    "mean_added_resistance",
    "operating_point",
    "powering",
    "prohaska",
    "refit_worth",
    "schoenherr",
    "sea_spectrum",
    "similar_bulb_length_ratio",
    "size_container_ship",
    "slamming_probability",
    "wageningen_b",
    "wind_resistance",
]
