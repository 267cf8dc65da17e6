"""Ledger rows for the thesis's ray theory, §3.1 to 3.4."""

import numpy as np

from shiplib.ledger import Ledger
from shiplib.studies.ulcs.lines import BEAM, DRAUGHT, LENGTH
from shiplib.water import KNOT, G
from shiplib.waves import Source, rays, wave_elevation


def ray_ledger() -> Ledger:
    """Eqs. 1 to 15 and the assumptions made about them."""
    book = Ledger("ulcs")
    _ray_equations(book)
    _doublet(book)
    _source_and_neck(book)
    book.missing(
        "§3.1, Fig. 3.1",
        "Bulb radius of least root-mean-square pressure",
        "no value",
        "The text gives neither a result nor the region averaged over, and has no figures."
        " The chapter applies the criterion within one draught of the stem",
    )
    return book


def _ray_equations(book: Ledger) -> None:
    theta = np.radians(np.arange(0, 90, 0.01))
    sin, cos = np.sin(theta), np.cos(theta)
    widest = np.degrees(np.arctan(sin * cos / (2 * sin**2 + cos))).max()
    stream = rays.BowFlow(entrance_angle_deg=0, beam=BEAM, draught=DRAUGHT)
    restored = rays.trace_rays(stream, count=200).divergent_angle_deg
    book.claim(
        "Eqs. 4 and 5",
        "The ray equations give Kelvin's wedge in a uniform stream",
        "19.47° implied",
        f"{widest:.2f}° as printed",
        abs(widest - 19.47) < 0.01,
        f"Eq. 4 lacks a factor cos θ, which §3.3 has. With it the angle is {restored:.2f}°",
    )

    bow = stream.replace(entrance_angle_deg=21)
    fan = rays.trace_rays(bow, launch_angle_deg=[30])
    u, v = bow.velocity(fan.x[0], fan.y[0])
    slow, fast = (
        rays.steady_wavenumber(speed * u, speed * v, fan.wave_angle_deg[0]) * speed**2 / G
        for speed in (5, 15)
    )
    gap = np.abs(np.array([slow, fast]) / fan.wavenumber[0] - 1).max()
    book.claim(
        "§3.1.1, eqs. 1 to 3",
        "Ray paths do not depend on Froude number",
        "yes",
        "yes" if gap < 1e-3 else "no",
        gap < 1e-3,
        "One traced path satisfies the dispersion relation at 5 and at 15 m/s, within 0.1 %",
    )
    heading = np.degrees(np.arctan2(np.diff(fan.y[0]), -np.diff(fan.x[0])))
    book.claim(
        "§3.1.1",
        "Ray paths are straight",
        "yes",
        f"the 30° ray turns {np.ptp(heading):.0f}°",
        np.ptp(heading) < 1,
        "They are straight only in uniform flow; this is a wedge bow of 21°",
    )
    change = fan.wavenumber.max() / fan.wavenumber.min()
    book.claim(
        "§3.3",
        "The wave number is constant along a ray",
        "assumed",
        f"changes by a factor of {change:.1f}",
        change < 1.1,
        "On the same ray. It follows the local stream, by eq. 2",
    )
    [(_, y)] = rays.shortcut_rays(bow, [0.01])
    shortcut = np.degrees(np.arctan2(y[-1], 2 * BEAM))
    true = rays.trace_rays(bow).divergent_angle_deg
    book.claim(
        "§3.3, eq. 6",
        "tan θ = v/u gives the ray paths",
        "yes",
        f"pattern of {shortcut:.0f}°, against {true:.0f}°",
        abs(true - shortcut) < 1,
        "It gives streamlines, so from the stem it gives the waterline. True rays also need dθ/dt",
    )


def _doublet(book: Ledger) -> None:
    radius, depth, x, y = 5.0, 6.0, 9.0, 4.0
    flow = rays.BowFlow(
        entrance_angle_deg=0, beam=BEAM, draught=DRAUGHT, bulb_radius=radius, bulb_depth=depth
    )
    book.claim(
        "Eq. 7",
        "Doublet strength of a 5 m bulb, μ/(U L³)",
        "0.5 r_b/L³",
        f"0.5 (r_b/L)³ = {0.5 * (radius / LENGTH) ** 3:.2e}",
        False,
        "As printed it is not a pure number. A sphere's doublet goes as the cube of its radius",
    )
    small, large = (
        v / (u + 1) for u, v in (flow.replace(bulb_radius=r).velocity(x, y) for r in (2, radius))
    )
    formula = -3 * x * y / (x**2 + y**2 + depth**2 - 3 * x**2)
    book.claim(
        "Eqs. 8 to 11",
        "v/u of a doublet and its image, at (9, 4) m and 6 m deep",
        f"{formula:.4f} by eq. 11",
        f"{large:.4f}",
        bool(np.allclose([small, large], formula)),
        "It leaves out the stream, and so is the same for bulbs of 2 and 5 m radius",
    )


def _source_and_neck(book: Ledger) -> None:
    speed, area, depth, aft, abeam = 25 * KNOT, 70.0, 6.0, 300.0, 40.0
    k0, theta = G / speed**2, np.linspace(0, np.pi / 2, 20_001)[:-1]
    sec = 1 / np.cos(theta)
    phases = np.cos(k0 * aft * sec) * np.cos(k0 * abeam * np.sin(theta) * sec**2)
    waves = np.exp(-k0 * depth * sec**2) * sec**3 * phases
    formula = 8 * k0 * area / (4 * np.pi) * np.trapezoid(waves, theta)
    computed = wave_elevation(Source(area=area, depth=depth), speed, -aft, abeam, shortest=1)
    book.claim(
        "Eq. 12",
        "Wave of a 70 m² source 6 m deep at 25 kn, 300 m aft and 40 m abeam",
        f"{formula:.3f} m by eq. 12",
        f"{computed:.3f} m",
        abs(computed / formula - 1) < 0.01,
        "Against the far field of the chapter Kelvin and Michell, within 1 %",
    )
    body = rays.source_doublet_body(strength=0.1, separation=1.5)
    x, y = body.x[1:], body.y[1:]
    radius, at_source = np.hypot(x, y), np.arctan2(y, 1.5 - x)
    residual = np.abs(radius * y + radius * at_source / (np.pi - 1) + 0.1 * y / radius).min()
    book.claim(
        "Eq. 15",
        "The body's outline follows from eqs. 13 and 14",
        "middle term R θ₁/(π − 1)",
        "R (θ₁/π − 1)",
        residual < 1e-6,
        "As printed every term is positive, so there is no outline",
    )
    book.compare(
        "§3.4",
        "Doublet strength μ₁ at which the neck breaks",
        "0.25",
        rays.neck_limit(1000),
        reason=f"With the source far ahead. At one half-breadth it is {rays.neck_limit(1):.2f}",
    )
