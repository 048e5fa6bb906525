"""Dividing a rectangle among weights."""

from collections.abc import Sequence

Box = tuple[float, float, float, float]  # left, top, width, height


def slices(weights: Sequence[float], box: Box, side_by_side: bool) -> list[Box]:
    left, top, width, height = box
    scale = (width if side_by_side else height) / sum(weights)
    boxes, offset = [], 0.0
    for weight in weights:
        extent = weight * scale
        boxes.append(
            (left + offset, top, extent, height)
            if side_by_side
            else (left, top + offset, width, extent)
        )
        offset += extent
    return boxes


def squarified(weights: Sequence[float], box: Box) -> list[Box]:
    """Bruls, Huizing and van Wijk's tiling. The weights must descend."""
    left, top, width, height = box
    scale = width * height / sum(weights)
    boxes: list[Box] = []
    start = 0
    while start < len(weights):
        side = min(width, height)
        end, area, best = start, 0.0, float("inf")
        while end < len(weights):
            grown = area + weights[end] * scale
            square = (grown / side) ** 2
            worst = max(weights[start] * scale / square, square / (weights[end] * scale))
            if worst > best:
                break
            end, area, best = end + 1, grown, worst
        depth = area / side
        if width >= height:
            boxes += slices(weights[start:end], (left, top, depth, height), False)
            left, width = left + depth, max(width - depth, 1e-12)
        else:
            boxes += slices(weights[start:end], (left, top, width, depth), True)
            top, height = top + depth, max(height - depth, 1e-12)
        start = end
    return boxes
