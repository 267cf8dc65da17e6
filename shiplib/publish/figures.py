"""A figure's files and its HTML, for a page and a slide alike."""

import json
from base64 import b64decode
from html import escape, unescape
from pathlib import Path
from typing import Any


def write_image(encoded: str, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b64decode(encoded))


def script_data(data: Any) -> str:
    text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return f'<script type="application/json">{text}</script>'


def figure_start(figure: dict[str, Any], address: str, narrow: str = "") -> str:
    """All of a <figure> before its caption: the still, a `narrow` one, and any sliders' frames."""
    alt = escape(" ".join(figure["alt"].split()))
    image = f'<img src="{address}" width="{figure["width"]}" alt="{alt}">'
    if explorer := figure["explorer"]:
        return f'<figure class="shiplib explore">{image}{script_data(explorer)}'
    if narrow:
        image = f'<picture><source media="(max-width: 500px)" srcset="{narrow}">{image}</picture>'
    return f'<figure class="shiplib">{image}'


def opening_settings(figure: dict[str, Any]) -> str:
    """A sentence that says where the still's sliders stand, or nothing."""
    settings = [
        f"{unescape(control['label'].replace('<sub>', '_').replace('</sub>', ''))}:"
        f" {control['texts'][control['start']]}"
        for control in (figure["explorer"] or {}).get("controls", ())
    ]
    return f" (Shown at {'; '.join(settings)}.)" if settings else ""
