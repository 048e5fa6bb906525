"""The viewer's page: as the server shows it, and as one file that holds a project."""

import base64
import hashlib
import html
import json
from importlib.resources import files

from graphsvc.errors import SetupError
from graphsvc.model.graph import ConceptGraph
from graphsvc.review.review import Review
from graphsvc.viewer.payload import packed_payload

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
{head}
<link rel="icon" href="data:,">
<title>{title}</title>
</head>
<body>
<noscript>This page needs JavaScript. Save it, and open it in a browser.</noscript>
<div id="app"></div>
{scripts}
</body>
</html>
"""


def asset(name: str) -> str:
    try:
        return (files("graphsvc.viewer") / "static" / name).read_text("utf-8")
    except FileNotFoundError:
        raise SetupError(
            "The viewer is not built. Install graphsvc again with pip, which builds it."
        ) from None


def served_page(reading_options: object) -> str:
    head = '<link rel="stylesheet" href="viewer.css">'
    options = json.dumps(reading_options).replace("<", "\\u003c")
    scripts = (
        f'<script type="application/json" id="reading-options">{options}</script>\n'
        '<script src="viewer.js"></script>'
    )
    return _PAGE.format(head=head, title="graphsvc", scripts=scripts)


def report(graph: ConceptGraph, review: Review) -> bytes:
    """The project travels as base64, in which no label can end a script."""
    script, style = asset("viewer.js"), asset("viewer.css")
    policy = (
        f"default-src 'none'; script-src {_hash(script)}; style-src {_hash(style)}; img-src "
        "data:; base-uri 'none'; form-action 'none'"
    )
    data = base64.b64encode(packed_payload(graph, review)).decode()
    return _PAGE.format(
        head='<meta http-equiv="Content-Security-Policy" '
        f'content="{policy}">\n<style>{style}</style>',
        title=html.escape(graph.thesaurus.title),
        scripts='<script type="application/gzip" '
        f'id="project">{data}</script>\n<script>{script}</script>',
    ).encode(errors="replace")


def _hash(content: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()}'"
