"""A colour for each concept shown, and the legend that explains it."""

import numpy as np
from matplotlib.colors import to_rgba, to_rgba_array

from graphsvc.drawing import palette
from graphsvc.drawing.page import Page, colour_scale
from graphsvc.errors import InputError, unknown_name
from graphsvc.model import groupings
from graphsvc.model.arrays import Floats, Ints
from graphsvc.model.graph import ConceptGraph

#: Red is more, as in the ICE-Map; the middle is grey, since a white circle cannot be seen.
TREND_COLOURS = (*palette.DIVERGING[:2:-1], "#b4b9c0", *palette.DIVERGING[1::-1])
TOO_RARE = "#dfe2e6"
TREND_SCALE_PERCENTILE = 75  # a few new concepts grow so fast that all others would look flat


def colour_by(page: Page, graph: ConceptGraph, shown: Ints, by: str, safe: bool) -> Floats:
    if by == "auto":
        by = "cluster" if "cluster" in graph.vertex_properties else "branch"
    if by == "branch":
        return colour_groups(page, "Branches", groupings.by_branch(graph, shown), shown, safe)
    if by != "year" and by not in graph.vertex_properties:
        raise unknown_name("colouring", by, ["branch", "year", *graph.vertex_properties])
    if by == "cluster":
        return colour_groups(page, "Clusters", groupings.by_cluster(graph), shown, safe)
    values = groupings.mean_years(graph)[shown] if by == "year" else graph.vertex_values(by, shown)
    if values.ndim > 1:
        raise InputError(f"'{by}' holds rows of numbers, which cannot be a colour.")
    if values.dtype == object or by.endswith("cluster"):
        known = np.array([value == value for value in values])
        names, inverse = np.unique(values[known], return_inverse=True)
        numbers = np.zeros(len(graph), int)
        numbers[shown[known]] = inverse + 1
        grouping = groupings.Grouping(numbers, [str(name).removesuffix(".0") for name in names])
        return colour_groups(page, by, grouping, shown, safe)
    return _colour_values(page, by, values.astype(float))


def colour_groups(
    page: Page, title: str, grouping: groupings.Grouping, shown: Ints, safe: bool
) -> Floats:
    numbers = grouping.numbers[shown]
    if not grouping.names:
        return to_rgba_array([palette.category(2, safe)] * len(shown))
    colours = [palette.category(number, safe) for number in range(numbers.max() + 1)]
    entries = list(zip(colours[1:], grouping.names, strict=False))
    page.legend_title(title)
    page.legend_entries(entries + [(palette.GREY, "Other")] * bool((numbers == 0).any()))
    return to_rgba_array(colours)[numbers]


def _colour_trends(page: Page, values: Floats) -> Floats:
    moving = np.abs(values[np.nan_to_num(values) != 0])
    high = np.percentile(moving, TREND_SCALE_PERCENTILE) if len(moving) else 0.1
    page.legend_title("Yearly change of share")
    ends = [f"{np.expm1(end):+.1%}".replace("-", "−") for end in (-high, high)]
    page.legend_scale(TREND_COLOURS, [ends[0], "no trend", ends[1]])
    rgba = colour_scale(TREND_COLOURS)(0.5 + values / (2 * high))
    return _mark_missing(page, rgba, values, TOO_RARE, "Too rare to tell")


def _colour_values(page: Page, name: str, values: Floats) -> Floats:
    if np.isnan(values).all():
        raise InputError(f"No concept on the map has a value of '{name}'.")
    low, high = np.nanpercentile(values, [2, 98])
    colours: tuple[str, ...] = palette.SAFE_HEAT
    if name == "trend":
        return _colour_trends(page, values)
    if name.endswith("difference"):
        high = max(abs(low), abs(high))
        low, colours = -high, palette.DIVERGING
    page.legend_title("Mean year" if name == "year" else name)
    first, last = (format(end, ".1f" if name == "year" else ".3g") for end in (low, high))
    is_cut = bool(np.nanmin(values) < low), bool(np.nanmax(values) > high)
    page.legend_scale(colours, ["≤ " * is_cut[0] + first, "≥ " * is_cut[1] + last])
    rgba = colour_scale(colours)((values - low) / (high - low or 1))
    return _mark_missing(page, rgba, values, palette.GREY, "No value")


def _mark_missing(page: Page, rgba: Floats, values: Floats, colour: str, meaning: str) -> Floats:
    if np.isnan(values).any():
        page.legend_entries([(colour, meaning)])
        rgba[np.isnan(values)] = to_rgba(colour)
    return rgba
