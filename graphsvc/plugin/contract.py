"""What a plugin declares and returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from pydantic import BaseModel, ConfigDict

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from numpy.typing import ArrayLike

    from graphsvc.model.findings import Finding, FindingKind
    from graphsvc.model.graph import ConceptGraph
    from graphsvc.progress import Progress


class Params(BaseModel):
    """Base of a plugin's or view's parameters. Give each field a default and a description."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


@dataclass(frozen=True, kw_only=True)
class Output:
    """What a plugin gives. graphsvc attaches all of it, or nothing.

    A property has one value for each of `vertices` or `edges`: a number, a truth value, a text, or
    a row of numbers padded with NaN. A masked or NaN value is missing.
    """

    #: For people and programs, as JSON. NumPy values are converted, and NaN becomes null.
    result: Mapping[str, Any] = field(default_factory=dict)
    vertex_properties: Mapping[str, "ArrayLike"] = field(default_factory=dict)
    edge_properties: Mapping[str, "ArrayLike"] = field(default_factory=dict)
    #: The vertices that the properties describe; by default all.
    vertices: "ArrayLike | None" = None
    #: The numbers of the edges that the properties describe; by default the co-occurrence edges.
    edges: "ArrayLike | None" = None
    #: New co-occurrence edges among `vertices`, as rows of two vertices. They need a `weight`.
    cooccurrences: "ArrayLike | None" = None
    #: Numbers too bulky for the result, such as a grid, for views and later plugins.
    arrays: Mapping[str, "ArrayLike"] = field(default_factory=dict)
    #: Sentences that the user must see, such as "Only the 1,000 most used concepts were taken."
    notes: Sequence[str] = ()
    #: What an editor should look at. graphsvc lists and exports them, and keeps the decisions.
    findings: Sequence["Finding"] = ()
    #: The kinds that this run looked for, if not all that the plugin declares, or with a `note`.
    kinds: "Sequence[FindingKind] | None" = None


@dataclass(frozen=True, kw_only=True)
class View:
    """A picture for `graphsvc draw`, drawn on an empty matplotlib figure."""

    name: str
    summary: str
    draw: Callable[["ConceptGraph", Any, "Figure"], None]
    params: type[Params] = Params
    #: As for a plugin.
    needs: Sequence[str] = ()
    uses: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Plugin:
    """An algorithm. `run` sees the loaded data and the steps that it needs or uses, no others."""

    name: str
    summary: str
    run: Callable[["ConceptGraph", Any, "Progress"], Output]
    params: type[Params] = Params
    #: Properties ("weight", "x") and plugins ("radial") that are run first where they are missing.
    needs: Sequence[str] = ()
    #: The same, but the plugin also works where they do not fit the project.
    uses: Sequence[str] = ()
    #: Plugins whose steps it sees where the project has them; they are never run for its sake.
    follows: Sequence[str] = ()
    #: The names of the properties that it gives.
    provides: Sequence[str] = ()
    #: Among plugins that provide one property, the highest that fits is used unless the user chose.
    priority: int = 0
    #: Whether `analyze` runs it.
    standard: bool = False
    views: Sequence[View] = ()
    #: The kinds of its findings, in words for an editor. No two plugins share a kind.
    kinds: Sequence["FindingKind"] = ()
    #: The arrays that the viewer gets: as one list, or row by row without the padding. Where no
    #: array is called "concepts", that name gives the vertices that the plugin worked on.
    viewer_arrays: Mapping[str, Literal["flat", "rows"]] = field(default_factory=dict)
