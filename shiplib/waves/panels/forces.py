"""Forces from the pressure on the hull's panels, for both sides, in units of ρV²L²."""

import numpy as np

from shiplib._result import Floats
from shiplib.geometry import Hull
from shiplib.geometry.offsets import immersed, integral
from shiplib.waves.panels.hull_mesh import HullMesh
from shiplib.waves.panels.wetted import Attitude, Body


def pressure_of(velocity: Floats) -> Floats:
    """Bernoulli's pressure coefficient."""
    return 1 - (velocity**2).sum(axis=1)


def drag_strips(mesh: HullMesh, velocity: Floats) -> Floats:
    """The drag of the dynamic pressure on each strip of the hull between two stations."""
    panels = mesh.sources
    return mesh.table(pressure_of(velocity) * panels.normal[:, 0] * panels.area).sum(axis=1)


def linear_drag(mesh: HullMesh, velocity: Floats, waveless: Floats, wavenumber: float) -> Floats:
    """The wave resistance of each strip, if the panels end at the still waterline.

    The double body has no drag, so what the mesh gives for it is error, and is taken off. The
    water piled above the panels pushes with ρgζ²/2 per metre.
    """
    height = mesh.table(pressure_of(velocity))[:, -1] / (2 * wavenumber)
    piled = -wavenumber * height**2 * np.diff(mesh.waterline[1])
    return drag_strips(mesh, velocity) - drag_strips(mesh, waveless) + piled


def hydrostatic_drag(mesh: HullMesh, wavenumber: float) -> tuple[Floats, Floats]:
    """The drag of the water's weight: along each strip's waterline, and round each section.

    Over any part of the hull it is exactly ρg∮z²/2 dy round the edge, which the panels' own sum
    would drown in error.
    """

    def along(edge: Floats) -> Floats:
        y, z = edge[..., 1], edge[..., 2]
        ahead, behind = z[..., 1:], z[..., :-1]
        return wavenumber * (ahead**2 + ahead * behind + behind**2) / 3 * np.diff(y)

    return along(mesh.grid[:, -1]), along(mesh.grid).sum(axis=1)


def linear_balance(hull: Hull, mesh: HullMesh, velocity: Floats, wavenumber: float) -> Attitude:
    """The attitude at which a wall-sided hull's buoyancy would balance the pressure."""
    panels, afloat = mesh.sources, hull.hydrostatics()
    x = panels.centre[:, 0] * hull.length
    on_hull = panels.centre[:, 0] >= mesh.outline.start
    # The downward force on each panel, as a volume of water.
    suction = pressure_of(velocity) * panels.normal[:, 2] * panels.area * on_hull
    suction *= hull.length**3 / wavenumber
    inertia = (afloat.km_longitudinal - afloat.kb) * afloat.volume
    slope = float(np.sum(suction * (afloat.lcf - x)) / inertia)
    sinkage = suction.sum() / afloat.waterplane_area + slope * (afloat.lcf - hull.midships)
    return Attitude(float(sinkage) / hull.length, slope)


def imbalance(
    at_rest: Body,
    body: Body,
    level: Floats,
    attitude: Attitude,
    mesh: HullMesh,
    pressure: Floats,
    wavenumber: float,
) -> Attitude:
    """The further sinkage and trim that would balance the ship's weight.

    The ship is taken to be pulled along at the height of its centre of buoyancy at rest.
    """
    panels = mesh.sources
    stations = mesh.grid[:, 0, 0]
    on_hull = np.clip((stations[1:] - at_rest.x[0]) / np.diff(stations), 0, 1)
    on_hull = on_hull[np.nonzero(mesh.panelled)[0]]
    # The force on each panel, as a volume of water.
    force = -(pressure * panels.area * on_hull / wavenumber)[:, None] * panels.normal
    z, y = immersed(at_rest.z, at_rest.y, 0 * at_rest.x)
    tow = integral(integral(y * z, z), at_rest.x) / integral(integral(y, z), at_rest.x)
    along, sections = hydrostatic_drag(mesh, 1.0)
    bow_down = force[:, 2] @ (body.midships - panels.centre[:, 0])
    bow_down += force[:, 0] @ (panels.centre[:, 2] - tow) + (along.sum() + sections[0]) * tow
    weight, _ = _buoyancy(at_rest, 0 * at_rest.x, Attitude())
    buoyancy, stiffness = _buoyancy(at_rest, np.interp(at_rest.x, body.x, level, left=0), attitude)
    left = weight - buoyancy - [force[:, 2].sum(), bow_down]
    return Attitude(*map(float, np.linalg.solve(stiffness, left)))


def _buoyancy(body: Body, level: Floats, attitude: Attitude) -> tuple[Floats, Floats]:
    """The hydrostatic lift and its moment, as volumes, and their rates with sinkage and trim."""
    z, y = immersed(body.z, body.y, level + body.lowering(attitude))
    x, breadth = body.x, 2 * y[:, -1]
    arms = (body.midships - x) ** np.arange(3)[:, None]
    lift = integral(arms[:2] * (2 * np.trapezoid(y, z) - breadth * level), x)
    area, moment, inertia = integral(arms * breadth, x)
    return lift, np.array([[area, moment], [moment, inertia]])
