"""What a project holds, in numbers."""

from dataclasses import asdict
from typing import Any

import numpy as np

from graphsvc.model.graph import ConceptGraph


def summarize(graph: ConceptGraph) -> dict[str, Any]:
    thesaurus = graph.thesaurus
    return {
        "title": thesaurus.title,
        "language": graph.language,
        "concepts": len(thesaurus),
        "deprecated": int(thesaurus.deprecated.sum()),
        "undeclared": int(thesaurus.undeclared.sum()),
        "broader": len(thesaurus.broader),
        "related": len(thesaurus.related),
        "mapped": len(graph.mapped),
        "cooccurrences": len(graph.network.pairs),
        "sets": {
            name: {
                "kind": annotations.kind,
                "documents": len(annotations.documents),
                "annotations": int(annotations.matrix.nnz),
                "concepts": int(np.count_nonzero(annotations.occurrences)),
            }
            for name, annotations in graph.sets.items()
        },
        "files": [
            {key: value for key, value in asdict(report).items() if key not in _LEFT_OUT}
            for report in graph.reports
        ],
        "results": {
            step.plugin: step.result.get("summary", "")
            for step in sorted(
                graph.steps.values(), key=lambda step: (len(step.inputs), step.plugin)
            )
        },
        "warnings": list(graph.warnings),
    }


# A summary may be served or mailed, so it names no folder; the warnings stand once, at its end.
_LEFT_OUT = ("origin", "warnings")
