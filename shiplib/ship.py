"""A ship described by its main particulars."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from shiplib._checks import finite, non_negative, positive, require, within
from shiplib._result import Result, Values, frozen, quantity


@dataclass(frozen=True, kw_only=True, eq=False)
class Ship(Result):
    """Main particulars at one loading, or at many: any number may be an array.

    Parameters
    ----------
    length, beam, draught : float or array_like
        Waterline length, moulded breadth and mean draught [m].
    volume : float or array_like
        Displaced volume [m³].
    midship_coefficient, waterplane_coefficient : float or array_like
        :math:`C_M` and :math:`C_{WP}` [-].
    lcb_percent : float or array_like
        Centre of buoyancy forward of the middle of the waterline [% of `length`].
    bulb_area, bulb_centre : float or array_like
        The bulb's section at the stem [m²], and the height of its centroid above the keel [m].
    transom_area : float or array_like
        Immersed transom area at rest [m²].
    stern_shape : float or array_like
        Holtrop's :math:`C_{stern}`: -25 pram with gondola, -10 V sections, 0 normal,
        10 U sections with a Hogner stern.
    appendages : sequence of (float, float)
        Wetted area [m²] and :math:`1 + k_2` of each appendage.
    trim : float or array_like
        Draught aft less draught forward [m].
    entrance_angle_deg, wetted_area : float or array_like, optional
        Half angle of entrance [°] and bare-hull wetted area [m²]. Estimated if left out.

    Examples
    --------
    >>> ship = Ship(length=100, beam=16, draught=5, volume=4800,
    ...             midship_coefficient=0.96, waterplane_coefficient=0.75)
    >>> ship.block_coefficient, ship.prismatic_coefficient
    (0.6, 0.625)
    """

    length: Values = quantity("m", "Waterline length")
    beam: Values = quantity("m", "Breadth")
    draught: Values = quantity("m", "Mean draught")
    volume: Values = quantity("m³", "Displaced volume")
    midship_coefficient: Values = quantity("-", "Midship coefficient")
    waterplane_coefficient: Values = quantity("-", "Waterplane coefficient")
    lcb_percent: Values = quantity("% of L", "Centre of buoyancy, forward of the middle", 0.0)
    bulb_area: Values = quantity("m²", "Bulb section area", 0.0)
    bulb_centre: Values = quantity("m", "Height of the bulb section's centroid", 0.0)
    transom_area: Values = quantity("m²", "Immersed transom area", 0.0)
    stern_shape: Values = quantity("-", "Stern shape coefficient", 0.0)
    appendages: Sequence[tuple[float, float]] = ()
    trim: Values = quantity("m", "Trim by the stern", 0.0)
    entrance_angle_deg: Values = quantity("°", "Half angle of entrance", None)
    wetted_area: Values = quantity("m²", "Wetted area", None)

    def __post_init__(self) -> None:
        for item in dataclasses.fields(self):
            value = getattr(self, item.name)
            if item.metadata and (value is not None or item.default is not None):
                self._store(**{item.name: finite(item.name, value, item.metadata["unit"])})
        object.__setattr__(self, "appendages", _checked_appendages(self.appendages))
        self._check_shapes()
        self._check_form()
        self._check_ends()

    def _check_shapes(self) -> None:
        shapes = {name: np.shape(value) for name, *_, value in self._quantities() if np.ndim(value)}
        try:
            np.broadcast_shapes(*shapes.values())
        except ValueError:
            raise ValueError(f"a Ship's arrays must have matching shapes, not {shapes}") from None

    def _check_form(self) -> None:
        for name in ("length", "beam", "draught"):
            positive(name, getattr(self, name), "m")
        positive("volume", self.volume, "m³")
        for name in ("midship_coefficient", "waterplane_coefficient"):
            within(name, getattr(self, name), 0.1, 1 + 1e-9, cure="give a fraction, not per cent")
        block, prismatic = self.block_coefficient, self.prismatic_coefficient
        cure = "cannot exceed 1; give volume in m³ (not tonnes) and the dimensions in m"
        require(block <= 1 + 1e-9, "the block coefficient volume/(L B T)", block, "", cure)
        cure = "cannot exceed 1; check volume [m³] and midship_coefficient"
        require(prismatic <= 1 + 1e-9, "the prismatic coefficient C_B/C_M", prismatic, "", cure)
        cure = "give it in per cent of the length, from the middle of the waterline, + forward"
        within("lcb_percent", self.lcb_percent, -15, 15, "%", cure)
        cure = "must be less than twice the draught, or one end leaves the water"
        require(abs(self.trim) < 2 * self.draught, "trim", self.trim, "m", cure)
        if self.wetted_area is not None:
            positive("wetted_area", self.wetted_area, "m²")

    def _check_ends(self) -> None:
        midship_area = self.beam * self.draught * self.midship_coefficient
        for name in ("bulb_area", "transom_area"):
            area = non_negative(name, getattr(self, name), "m²")
            rule = "cannot exceed the midship section; give the immersed area in m²"
            require(area <= midship_area * (1 + 1e-9), name, area, "m²", rule)
        non_negative("bulb_centre", self.bulb_centre, "m")
        within("stern_shape", self.stern_shape, -25, 10, cure="use -25, -10, 0 or 10")
        if self.entrance_angle_deg is not None:
            angle = positive("entrance_angle_deg", self.entrance_angle_deg, "°")
            require(angle < 90, "entrance_angle_deg", angle, "°", "a half angle is below 90°")

    @property
    def block_coefficient(self) -> Values:
        """Volume over length × beam × draught [-]."""
        return self.volume / (self.length * self.beam * self.draught)

    @property
    def prismatic_coefficient(self) -> Values:
        """Volume over length × midship section area [-]."""
        return self.block_coefficient / self.midship_coefficient

    @property
    def draught_fore(self) -> Values:
        """Draught at the forward perpendicular [m]."""
        return self.draught - self.trim / 2

    @property
    def draught_aft(self) -> Values:
        """Draught at the aft perpendicular [m]."""
        return self.draught + self.trim / 2

    def _key(self) -> tuple[Any, ...]:
        numbers = [(name, value) for name, *_, value in self._quantities()]
        numbers += [("appendage", value) for pair in self.appendages for value in pair]
        return tuple((name, np.shape(v), np.asarray(v).tobytes()) for name, v in numbers)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ship) and (self is other or self._key() == other._key())

    def __hash__(self) -> int:
        return hash(self.volume if isinstance(self.volume, float) else self.volume.shape)

    def replace(self, **changes: Any) -> "Ship":
        """A copy with some particulars changed."""
        return dataclasses.replace(self, **changes)


def _checked_appendages(appendages: Any) -> tuple[tuple[float, float], ...]:
    try:
        pairs = [(area, factor) for area, factor in appendages]
    except (TypeError, ValueError):
        raise ValueError(
            f"appendages is {appendages!r}, but must be pairs of (area in m², 1 + k2),"
            " such as [(50, 1.5)]"
        ) from None
    return tuple(
        (
            frozen(non_negative("an appendage's area", area, "m²")),
            frozen(within("an appendage's 1 + k2", factor, 1, 10, cure="give (area, 1 + k2)")),
        )
        for area, factor in pairs
    )
