"""What is costly to make and holds for one version of a project."""

import secrets
import shutil
from collections.abc import Callable
from pathlib import Path


def cache_place(work: Path, project: str, version: str, kind: str) -> Path:
    return work / "cache" / project / version / kind


def fill_cache(work: Path, place: Path, make: Callable[[Path], object]) -> None:
    """Made aside and then moved, so that a kill leaves nothing half-made. Older versions go."""
    draft = work / "scratch" / secrets.token_hex(8)
    make(draft)
    for version in place.parents[1].glob("*"):
        if version != place.parent:
            shutil.rmtree(version, ignore_errors=True)
    place.parent.mkdir(parents=True, exist_ok=True)
    try:
        draft.rename(place)
    except OSError:
        if not place.exists():  # else another process was quicker
            raise
        shutil.rmtree(draft, ignore_errors=True)
