"""The checks of qSKOS that need no network, and SKOS's integrity conditions."""

from importlib import import_module
from typing import Any, Literal

from pydantic import Field

from graphsvc import ConceptGraph, Edit, Finding, NotApplicable, Output, Params, Plugin, Progress
from graphsvc_plugins.quality.kinds import KINDS, MODULES

NAMES = tuple(KINDS)
CheckName = Literal[NAMES]  # type: ignore[valid-type]


class QualityParams(Params):
    checks: list[CheckName] = Field([], description="Run only these checks; by default all.")
    skip: list[CheckName] = Field([], description="Leave these checks out.")
    limit: int | None = Field(
        1000, ge=0, description="The most findings of each check in the result; all are kept."
    )


def run(graph: ConceptGraph, params: QualityParams, progress: Progress) -> Output:
    from graphsvc_plugins.quality.vocabulary import Vocabulary

    if not graph.thesaurus.sources:
        raise NotApplicable("This needs a thesaurus.")
    vocabulary = Vocabulary(graph)
    checks: dict[str, dict[str, Any]] = {}
    findings: list[Finding] = []
    for name, kind in KINDS.items():
        if name in params.skip or name not in (params.checks or NAMES):
            continue
        progress(len(checks) / len(NAMES), name)
        check = getattr(import_module(f"{__name__}.{MODULES[name]}"), name.replace("-", "_"))
        found = [
            Finding(kind=name, concepts=concepts, reason=message, about=about, edit=_if_named(edit))
            for concepts, message, edit, about in sorted(check(vocabulary), key=_by_message)
        ]
        listed = [
            {"concepts": each.concepts, "message": each.reason, "key": each.key}
            for each in found[: params.limit]
        ]
        checks[name] = {"severity": kind.level, "count": len(found), "findings": listed}
        findings += found
    totals = [
        sum(check["count"] for check in checks.values() if check["severity"] == level)
        for level in ("error", "warning", "info")
    ]
    summary = "Errors: {:,}; warnings: {:,}; for information: {:,}.".format(*totals)
    return Output(
        result={"summary": summary, "checks": checks},
        findings=findings,
        kinds=[KINDS[name] for name in checks],
    )


def _if_named(edit: Edit | None) -> Edit | None:
    """A blank node has no name by which a decision could hold on to it."""
    return None if edit is None or "'_:b" in repr(edit.arguments) else edit


def _by_message(fault: Any) -> Any:
    return fault.message, fault.concepts, fault.about or ()


plugin = Plugin(
    name="quality",
    summary="Checks labels, structure and links against SKOS and good practice.",
    run=run,
    params=QualityParams,
    standard=True,
    kinds=tuple(KINDS.values()),
)
