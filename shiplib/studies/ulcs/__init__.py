"""The 12,500 TEU container ship of Sarath (2005): its tables, its hull and its six bulbs."""

from shiplib.studies.ulcs.bulbs import bulbous_hull
from shiplib.studies.ulcs.lines import bare_hull
from shiplib.studies.ulcs.printed import BULBS

__all__ = ["BULBS", "bare_hull", "bulbous_hull"]
