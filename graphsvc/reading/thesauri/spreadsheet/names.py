"""Finding the rows that a cell names, by id or by label."""

import re
from collections import defaultdict

_REMARK = re.compile(r"(.+?)\s+[(\[](.+)[)\]]", re.S)


def listed_names(cell: str, separators: str = ";|\n") -> list[str]:
    """Split at these signs, except inside brackets. Opentheso puts ## between values."""
    parts = re.findall(rf"(?:\([^()]*\)|[^{re.escape(separators)}])+", cell.replace("##", "\n"))
    return [part.strip() for part in parts if part.strip()]


def without_remark(name: str) -> str:
    """The id in "ex:1 (Boats)"."""
    return found[1] if (found := _REMARK.fullmatch(name)) else name


class Names:
    def __init__(self) -> None:
        self._known: dict[str, dict[str, None]] = defaultdict(dict)

    def add_code(self, code: str, key: str) -> None:
        self._known["=" + code][key] = None

    def add_label(self, label: str, key: str) -> None:
        self._known["'" + label][key] = self._known["~" + label.casefold()][key] = None

    def lookup(self, name: str) -> list[str]:
        code = name.strip("<>")
        # pandas writes a column of ids with gaps as 1.0, 2.0, …
        keys = ["=" + code, "'" + name, "~" + name.casefold(), "=" + code.removesuffix(".0")]
        found = next(filter(None, map(self._known.get, keys)), {})
        return list(found or self._by_id_and_label(name))

    def names_in(self, cell: str) -> list[str]:
        names = [cell] if self.lookup(cell) else listed_names(cell)
        for separators in (";|\n,", ";|\n, "):
            if all(map(self.lookup, names)):
                break
            parts = listed_names(cell, separators)
            are_ids = ":" in cell and all(":" in part for part in parts)
            is_list = all(map(self.lookup, parts)) and (" " not in separators or ":" in cell)
            if is_list or (are_ids and any(map(self.lookup, parts))):
                names = parts
        return names

    def _by_id_and_label(self, name: str) -> list[str]:
        """Both at once, as in "ex:1 (Boats)", "Boats [12]" or "12 - Boats"."""
        found = _REMARK.fullmatch(name) or re.fullmatch(r"(\S+?):?\s+(?:[-–] )?(.+)", name)
        for code, label in (found.groups(), found.groups()[::-1]) if found else ():
            keys = self._known.get("=" + code.strip("<>"), {})
            if agreeing := [key for key in keys if key in self._known.get("'" + label, ())]:
                return agreeing
        code = without_remark(name)  # the remark may be the label in another language
        is_id = ":" in code and name.count("(") == 1
        return list(self._known.get("=" + code, ())) if is_id else []
