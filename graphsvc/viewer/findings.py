"""The findings that a mailed report holds. A served viewer asks the server instead."""

from itertools import islice
from typing import Any

from graphsvc.review.history import history
from graphsvc.review.review import Review

MOST_OPEN = 1000  # of each kind; the page says where there are more
MOST_ACTIONS = 200
_UNUSED = ("edit", "score", "made")


def reported_review(review: Review) -> dict[str, Any]:
    kinds = review.overview()
    findings = []
    for name in (line["name"] for line in kinds):
        keys = list(review.keys(name))
        shown = set(islice((key for key in keys if review.state_of(key) == "open"), MOST_OPEN))
        for key in keys:
            if key in shown or review.state_of(key) != "open":
                described = review.describe(key)
                findings.append(
                    {name: described[name] for name in described if name not in _UNUSED}
                )
    return {
        "kinds": kinds,
        "findings": findings,
        "open": review.open_by_concept().tolist(),
        "history": history(review)[:MOST_ACTIONS],
        "release": review.graph.release and review.graph.release.summary,
    }
