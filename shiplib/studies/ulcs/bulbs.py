"""The six bulbs of Tables 4.1 and 4.2, as geometry on the fitted hull."""

from functools import cache

import pandas as pd

from shiplib._checks import one_of
from shiplib.empirical.bulb_checks import SYMBOLS
from shiplib.geometry import BulbFit, Hull, fit_bulb, kracht_parameters
from shiplib.studies.ulcs import printed
from shiplib.studies.ulcs.lines import bare_hull


@cache
def bulb_fit(name: str) -> BulbFit:
    """The nabla bulb nearest to the printed parameters, simply added to the bare hull."""
    row = printed.bulbs().loc[one_of("bulb", name, printed.BULBS)]
    wanted = {**row, "volume": row["volume_percent"] / 100}
    return fit_bulb(bare_hull(), section="nabla", **{key: wanted[key] for key in SYMBOLS})


@cache
def bulbous_hull(name: str) -> Hull:
    """The hull with bulb "A1" to "B3", its forebody fined to keep the displacement (§4.4)."""
    return bare_hull().with_bulb(bulb_fit(name).bulb, constant_displacement=True)


def achieved_parameters() -> pd.DataFrame:
    """Kracht's six parameters measured on each `bulbous_hull`, all as fractions."""
    measured = {name: kracht_parameters(bulbous_hull(name)) for name in printed.BULBS}
    return pd.DataFrame(
        {key: {name: getattr(found, key) for name, found in measured.items()} for key in SYMBOLS}
    )


def parameter_errors() -> pd.DataFrame:
    """Achieved over printed, less one."""
    wanted = printed.bulbs()
    return (
        achieved_parameters() / wanted.assign(volume=wanted["volume_percent"] / 100)[[*SYMBOLS]] - 1
    )
