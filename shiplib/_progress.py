"""Progress bars, for a terminal and a notebook alike."""

import sys
from typing import Any

from tqdm import tqdm


def in_notebook() -> bool:
    """Whether standard error goes to a notebook, which paints all of it red, as for an error."""
    return type(sys.stderr).__module__.startswith("ipykernel")


def progress_bar(*items: Any, **options: Any) -> tqdm:
    return tqdm(*items, file=sys.stdout if in_notebook() else sys.stderr, **options)
