"""A span of years as a parameter, and the documents within it."""

import re
from typing import Annotated

from pydantic import BeforeValidator

from graphsvc import AnnotationSet, InputError

_SPAN = re.compile(r"(\d{4})|(\d{4})?\s*(?:-|–|\.\.)\s*(\d{4})?")


def _as_span(years: object) -> str | None:
    if isinstance(years, list | tuple) and len(years) == 2:
        years = "-".join(str(year or "") for year in years)
    if years is None:
        return None
    span = re.sub(r"\s*,\s*", "-", str(years).strip("[] "))
    if not _SPAN.fullmatch(span):
        raise ValueError("write it as 2015, 2010-2015, 2010- or -2015")
    return span


Years = Annotated[str | None, BeforeValidator(_as_span)]


def of_years(annotations: AnnotationSet, span: str | None) -> AnnotationSet:
    """The documents of those years; it is an error if there are none."""
    chosen = annotations.of_years(span)
    if span and not len(chosen.documents):
        known = annotations.documents.years[annotations.documents.years > 0]
        advice = (
            f"Its years run from {known.min()} to {known.max()}."
            if len(known)
            else "It has no years; load it again and name its year column."
        )
        raise InputError(f"No document of '{annotations.name}' is from {span}. {advice}")
    return chosen
