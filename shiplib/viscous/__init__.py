"""Viscous flow: a thin boundary layer and the total resistance, or the whole flow by OpenFOAM."""

from shiplib.viscous.layer import (
    BoundaryLayer,
    Layer,
    TotalResistance,
    boundary_layer,
    grow_layer,
    total_resistance,
)
from shiplib.viscous.rans.bulb_drag import AddedDrag, added_drag
from shiplib.viscous.rans.flow import ViscousFlow
from shiplib.viscous.rans.run import viscous_flow
from shiplib.viscous.rans.wake import Disc

__all__ = [
    "AddedDrag",
    "BoundaryLayer",
    "Disc",
    "Layer",
    "TotalResistance",
    "ViscousFlow",
    "added_drag",
    "boundary_layer",
    "grow_layer",
    "total_resistance",
    "viscous_flow",
]
