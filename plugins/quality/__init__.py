"""The checks of qSKOS that need no network, and SKOS's integrity conditions."""

from importlib import import_module
from typing import Any, Literal

from pydantic import Field

from graphsvc import ConceptGraph, NotApplicable, Output, Params, Plugin, Progress

#: By module. An error breaks SKOS or the software that uses it; info is often a matter of policy.
CHECKS = {
    "labels": {
        "empty-labels": "error",
        "language-tags": "warning",
        "language-coverage": "info",
        "no-common-language": "warning",
        "undocumented-concepts": "info",
        "missing-labels": "warning",
        "overlapping-labels": "warning",
        "unprintable-characters": "warning",
        "inconsistent-preflabels": "error",
        "disjoint-labels": "error",
        "ambiguous-notations": "warning",
    },
    "structure": {
        "orphan-concepts": "warning",
        "disconnected-clusters": "info",
        "cycles": "error",
        "valueless-related": "info",
        "solely-transitive": "warning",
        "omitted-top-concepts": "warning",
        "top-concepts-with-broader": "warning",
        "hierarchical-redundancy": "warning",
        "reflexive-relations": "error",
        "one-way-relations": "info",
        "relation-clashes": "error",
        "mapping-clashes": "error",
        "mapping-misuse": "warning",
        "disjoint-classes": "error",
    },
    "linked_data": {
        "undefined-skos-terms": "error",
        "non-http-uris": "info",
        "missing-out-links": "info",
    },
}
NAMES = tuple(name for group in CHECKS.values() for name in group)
CheckName = Literal[NAMES]  # type: ignore[valid-type]


class QualityParams(Params):
    checks: list[CheckName] = Field([], description="Run only these checks; by default all.")
    skip: list[CheckName] = Field([], description="Leave these checks out.")
    limit: int | None = Field(
        1000, ge=0, description="The most findings to list for each check; all are counted."
    )


def run(graph: ConceptGraph, params: QualityParams, progress: Progress) -> Output:
    from graphsvc_plugins.quality.vocabulary import Vocabulary

    if not graph.thesaurus.sources:
        raise NotApplicable("This needs a thesaurus.")
    vocabulary = Vocabulary(graph)
    checks: dict[str, dict[str, Any]] = {}
    for module, severities in CHECKS.items():
        for name, severity in severities.items():
            if name in params.skip or name not in (params.checks or NAMES):
                continue
            progress(len(checks) / len(NAMES), name)
            check = getattr(import_module(f"{__name__}.{module}"), name.replace("-", "_"))
            found = sorted(check(vocabulary), key=lambda finding: finding[::-1])
            listed = [finding._asdict() for finding in found[: params.limit]]
            checks[name] = {"severity": severity, "count": len(found), "findings": listed}
    totals = [
        sum(check["count"] for check in checks.values() if check["severity"] == level)
        for level in ("error", "warning", "info")
    ]
    summary = "Errors: {:,}; warnings: {:,}; for information: {:,}.".format(*totals)
    return Output(result={"summary": summary, "checks": checks})


plugin = Plugin(
    name="quality",
    summary="Checks labels, structure and links against SKOS and good practice.",
    run=run,
    params=QualityParams,
    standard=True,
)
