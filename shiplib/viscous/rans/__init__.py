"""The Reynolds-averaged flow round a hull: its grids, and what is measured on OpenFOAM's solution.

Axes are the ship's, so the water comes from ahead with a negative x velocity. Grids are indexed
``[station, round the girth from the keel, outwards]``.
"""
