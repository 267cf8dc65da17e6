"""The figures, tables and sentences of a design, under the names that its chapter uses."""

from shiplib.display import design as figures
from shiplib.display import design_files as files
from shiplib.display import design_report as report
from shiplib.display import design_words as words
from shiplib.display import trim as trimming
from shiplib.display import worth as money
from shiplib.display.as_read import faired_if_coarse, show_reading
from shiplib.display.design_sea import at_sea
from shiplib.display.viscous import show_viscous_check

__all__ = ["at_sea", "faired_if_coarse", "figures", "files", "money", "report", "show_reading"]
__all__ += ["show_viscous_check", "trimming", "words"]
