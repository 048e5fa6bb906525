"""Writes reference.md from the declarations of the plugins and views."""

from pathlib import Path

from graphsvc import Plugin, View
from graphsvc.plugin.parameters import describe
from graphsvc.plugin.registry import Registry

INTRODUCTION = """# Plugins and views

Made from their declarations by `docs/make_reference.py`; `graphsvc plugins NAME` prints the same.
"""


def section(declared: Plugin | View) -> str:
    facts = {"Needs": declared.needs, "Provides": getattr(declared, "provides", ())}
    sentences = [
        f"{title} {', '.join(f'`{name}`' for name in names)}."
        for title, names in facts.items()
        if names
    ]
    if getattr(declared, "standard", False):
        sentences.append("`analyze` runs it.")
    lines = [f"### {declared.name}", "", " ".join([declared.summary, *sentences]), ""]
    if rows := describe(declared.params):
        lines += ["| Parameter | Values | Default | Meaning |", "|---|---|---|---|"]
        for row in rows:
            values = "list of names" if len(row.values) > 100 else row.values
            lines.append(f"| `{row.name}` | {values} | {row.default} | {row.description} |")
        lines.append("")
    return "\n".join(lines)


def reference() -> str:
    registry = Registry()
    plugins, views = (
        map(section, registry.plugins.values()),
        map(section, registry.views.values()),
    )
    return "\n".join([INTRODUCTION, "## Plugins\n", *plugins, "## Views\n", *views])


if __name__ == "__main__":
    Path(__file__).with_name("reference.md").write_text(reference())
