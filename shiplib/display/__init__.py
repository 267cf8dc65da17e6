"""Figures, tables and sliders that work in JupyterLab, on the website and on paper."""

from shiplib._lazy import lazy_names

_NAMES = {
    "controls": "Choice Slider",
    "explorer": "explore",
    "output": "say show shown_warnings table",
    "plot": "Plot Scene",
    "recording": "recorded",
    "style": "COLOURS",
    "hulls": "area_curves body_plan bow_profile bow_view bulb_dimensions bulb_sections"
    " curvature_map hull_scene lines_plan",
    "refit": "bow_lines bow_stripes",
    "openings": "ship_and_bulbs ship_in_waves",
    "sources": "panel_net stream_past",
    "kelvin": "crest_pattern wake_map wave_map wedge_construction",
    "rays": "ray_plan rays_and_shortcut rays_off_hull",
    "flow": "bow_pressure panel_mesh wave_contours",
    "viscous": "added_words cut_plot flows_table history_plot meshes_table skin_plot",
    "design": "saving_cells",
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names.split()}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
