"""The book's colours, its Matplotlib style, and how labels are typeset."""

import re
from html import escape
from types import MappingProxyType

import matplotlib as mpl
from cycler import cycler
from matplotlib.colors import LinearSegmentedColormap

# Okabe and Ito's palette, which colour-blind readers can tell apart.
CYCLE = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222", "#8c6d31")
COLOURS = MappingProxyType(
    {
        "total": "#222222",
        "wave": "#0072b2",
        "friction": "#009e73",
        "viscous": "#009e73",
        "bulb": "#d55e00",
        "transom": "#cc79a7",
        "appendage": "#8c6d31",
        "correlation": "#e69f00",
        "hull": "#0072b2",
        "bare": "#6b7480",
        "interference": "#cc79a7",
        "water": "#56b4e9",
        "printed": "#222222",
        "grey": "#8a929c",
    }
)
DASHES = {"solid": "solid", "dashed": "dash", "dotted": "dot", "dashdot": "dashdot"}
_SEA = ("#06284f", "#0b4f8a", "#1f7fb8", "#8fd0ea", "#ffffff")
if "sea" not in mpl.colormaps:
    mpl.colormaps.register(LinearSegmentedColormap.from_list("sea", _SEA))
WIDTH_INCHES = 6.4
GRID = "#e2e5e9"

# A symbol of one or two letters with a subscript, such as C_ABT, but not a name like wetted_area.
SUBSCRIPT = re.compile(r"(?<![\w\\])((?:[^\W\d_]|∇){1,2})_((?:[^\W_]|∇)+)(?!\w|\.[a-z]{3})")


def html_label(text: str) -> str:
    return SUBSCRIPT.sub(r"\1<sub>\2</sub>", escape(str(text), quote=False))


def matplotlib_label(text: str) -> str:
    label = SUBSCRIPT.sub(r"\1$_{\2}$", str(text).replace("$", r"\$"))
    # Matplotlib leaves a label that starts with an underscore out of the legend.
    return "\u200b" * label.startswith("_") + label


def use_style() -> None:
    mpl.rcParams.update(
        {
            "figure.figsize": (WIDTH_INCHES, 3.8),
            "figure.constrained_layout.use": True,
            "font.size": 11.5,
            "mathtext.default": "regular",
            "axes.titlesize": 11.5,
            "axes.titlelocation": "left",
            "axes.prop_cycle": cycler(color=CYCLE),
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.grid": True,
            "axes.axisbelow": True,
            "grid.color": GRID,
            "legend.frameon": False,
            "legend.fontsize": 10.5,
            "lines.linewidth": 1.8,
        }
    )
