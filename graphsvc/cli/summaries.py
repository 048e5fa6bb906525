"""Projects and results in words."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from graphsvc.cli.reviews import write_habits, write_release
from graphsvc.cli.terminal import write

if TYPE_CHECKING:
    from graphsvc.model.step import Step
    from graphsvc.project.project import Project

SHOWN_ITEMS = 10
SHOWN_INLINE = 5


def write_project(project: "Project") -> None:
    summary = project.summary()
    write("Read")
    for file in summary["files"]:
        counts = ", ".join(_counted(count, what) for what, count in file["counts"].items())
        write(f"  {file['file']}: {file['role']}, {file['format']}" + (counts and f"; {counts}"))
        if columns := [f"{use}: {', '.join(names)}" for use, names in file["columns"].items()]:
            write(f"    columns used for {'; '.join(columns)}")
    write("Project")
    write(f"  {_concepts_in_words(summary)}")
    for name, counts in summary["sets"].items():
        documents, annotations, concepts = (
            _counted(counts[what], what) for what in ("documents", "annotations", "concepts")
        )
        write(f"  {name}: {documents}, {annotations} on {concepts}")
    if summary["results"]:
        write("Results")
        width = max(map(len, summary["results"]))
        for plugin, sentence in summary["results"].items():
            write(f"  {plugin:{width}}  {sentence}".rstrip())


def write_review(project: "Project", earlier_release: object) -> None:
    """What a new release changed, if this command loaded one, and where the findings are."""
    review = project._review()
    release = review.graph.release
    if release is not None and release is not earlier_release:
        write_release(release.summary, 0)
    if kinds := review.overview():
        counts = {
            state: sum(line["counts"][state] for line in kinds) for state in kinds[0]["counts"]
        }
        write("Findings")
        listed = ", ".join(f"{count:,} {state}" for state, count in counts.items() if count)
        write(f"  {listed}. To go through them: graphsvc review {project.folder}")
        write_habits(kinds, project.folder)


def release_before(project: "Project") -> object:
    return project.graph.release if project._store.exists() else None


def write_output_files(project: "Project") -> None:
    from graphsvc.project.outputs import written_outputs

    files = written_outputs(project.folder) if project.folder else []
    if not files:
        return
    write(f"Files in {project.folder}")
    for title, suffixes in (
        ("to explore", (".html",)),
        ("pictures", (".png", ".svg")),
        ("for Gephi", (".gexf",)),
        ("for NetworkX", (".graphml",)),
    ):
        if names := [file.name for file in files if file.suffix in suffixes]:
            write(f"  {title:12}  {', '.join(names)}")


def write_step(step: "Step") -> None:
    result = dict(step.result)
    write(f"{step.plugin}: {result.pop('summary', 'done.')}")
    for note in step.notes:
        write(f"Note: {note}")
    parts = {"parameters": step.params, "seconds": step.seconds, "result": result}
    for line in _outline({name: part for name, part in parts.items() if part != {}}):
        write(line)


def _counted(count: int, plural: str) -> str:
    return f"{count:,} {re.sub(r's(?= |$)', '', plural) if count == 1 else plural}"


def _concepts_in_words(summary: dict[str, Any]) -> str:
    flagged = [
        f"{summary[flag]:,} {flag}" for flag in ("deprecated", "undeclared") if summary[flag]
    ]
    words = _counted(summary["concepts"], "concepts") + (
        f" ({', '.join(flagged)})" if flagged else ""
    )
    if summary["broader"] or summary["related"]:
        words += f", {summary['broader']:,} broader and {summary['related']:,} related links"
    return words + (f"; labels in '{summary['language']}'" if summary["language"] else "")


def _outline(values: dict[str, Any], indent: str = "") -> Iterator[str]:
    for key, value in values.items():
        if isinstance(value, dict) and value and "label" not in value:
            yield f"{indent}{key}:"
            yield from _outline(value, indent + "  ")
        elif isinstance(value, list) and value and isinstance(value[0], dict | list):
            yield f"{indent}{key}:"
            yield from (f"{indent}  - {_inline(item)}" for item in value[:SHOWN_ITEMS])
            if len(value) > SHOWN_ITEMS:
                yield f"{indent}  and {len(value) - SHOWN_ITEMS:,} more; --json gives all"
        else:
            yield f"{indent}{key}: {_inline(value)}"


def _inline(value: Any, nested: bool = False) -> str:
    match value:
        case {"label": label} if nested:
            return str(label)
        case dict():
            shown = {key: item for key, item in value.items() if key not in ("uri", "label")}
            details = "; ".join(f"{key}: {_inline(item, True)}" for key, item in shown.items())
            if "label" not in value:
                return f"({details})" if nested else details
            return f"{value['label']} ({details})" if details else str(value["label"])
        case [_, *_]:
            items = [_inline(item, True) for item in value[:SHOWN_INLINE]]
            return ", ".join(items + ["…"] * (len(value) > SHOWN_INLINE))
        case float():
            return f"{value:.6g}" if abs(value) < 1e5 else f"{value:,.0f}"
        case None | []:
            return "-"
    return str(value)
