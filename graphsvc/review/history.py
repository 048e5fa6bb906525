"""The log in words."""

from typing import Any

from graphsvc.review.decisions import Decision
from graphsvc.review.log import Entry
from graphsvc.review.review import Review


def history(review: Review) -> list[dict[str, Any]]:
    """The latest action first."""
    return [
        {
            "id": entry["id"],
            "time": entry["time"],
            "by": entry.get("by") or next((each["by"] for each in decisions), ""),
            "what": entry_in_words(review, entry),
            "note": next((each["note"] for each in decisions), ""),
            "keys": [each["key"] for each in decisions[:100]],
            "undone": entry["id"] in review.standing.undone,
        }
        for entry in reversed(review.standing.entries)
        if entry["action"] != "undo"
        for decisions in [entry.get("decisions", [])]
    ]


def entry_in_words(review: Review, entry: Entry) -> str:
    if "kinds" in entry:
        known = review.kinds()
        names = (known[name].title if name in known else name for name in entry["kinds"])
        return f"{entry['action'].title()}d: {'; '.join(names)}"
    decisions = [Decision(**fields) for fields in entry["decisions"]]
    if entry["action"] == "import":
        objections = len(entry.get("objections", ()))
        kept = f", and kept {objections:,} as objections" * bool(objections)
        return f"Imported {len(decisions):,} of a sheet's decisions{kept}"
    first, states = decisions[0], {each.state for each in decisions}
    verb = {"later": "Put off", "open": "Reopened"}.get(first.state, first.state.title())
    verb = "Left open" if first.state == "open" and first.note else verb
    if len(decisions) > 1 or len(states) > 1:
        titles = dict.fromkeys(each.kind["title"] for each in decisions)
        return f"{verb} {len(decisions):,} findings: {'; '.join(titles)}"
    return f"{verb}: {first.in_words or first.finding['reason']}"
