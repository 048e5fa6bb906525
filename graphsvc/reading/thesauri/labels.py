"""Labels and notes in every language, and the one label to show for each concept."""

import re
import unicodedata
from collections import Counter, defaultdict
from functools import cache
from urllib.parse import unquote

import numpy as np

from graphsvc.model.thesaurus import Texts
from graphsvc.reading.rdf.statements import Statements
from graphsvc.reading.rdf.syntax import invalid_tags_warning
from graphsvc.reading.rdf.terms import DC, DCT, OBO, OBO_IN_OWL, RDFS, SKOS, SKOSXL
from graphsvc.reading.wording import counted, some

_KINDS = ("pref", "alt", "hidden")
_STAND_INS = (RDFS + "label", DCT + "title", DC + "title")
_SYNONYMS = (OBO_IN_OWL + "hasExactSynonym", OBO + "IAO_0000118")
_NOTES = {
    "notation": (SKOS + "notation",),
    "definition": (SKOS + "definition", OBO + "IAO_0000115", OBO_IN_OWL + "hasDefinition"),
    "scope": (SKOS + "scopeNote",),
}
PREDICATES = (
    *(f"{namespace}{kind}Label" for namespace in (SKOS, SKOSXL) for kind in _KINDS),
    *(SKOSXL + "literalForm", *_STAND_INS, *_SYNONYMS),
    *(predicate for predicates in _NOTES.values() for predicate in predicates),
)

Rows = list[tuple[str, str, str | None]]  # subject, text, language


@cache
def language_tag(written: str | None) -> str:
    return (written or "").strip().lower().replace("_", "-")


class Labels:
    def __init__(self, statements: Statements, numbers: dict[str, int], asked: str | None) -> None:
        self.warnings: list[str] = []
        rows = {kind: _with_xl(statements, kind) for kind in _KINDS}
        has_preferred = {uri for uri, text, _ in rows["pref"] if text.strip()}
        rows["pref"] += [
            row for row in statements.texts(*_STAND_INS) if row[0] not in has_preferred
        ]
        rows["alt"] += statements.texts(*_SYNONYMS)
        tags = {tag for kind in _KINDS for _, _, tag in rows[kind]}
        if invalid := sorted(tag for tag in tags if tag and "_" in tag):
            spelled = [re.sub(r"_(..)$", lambda region: region[0].upper(), tag) for tag in invalid]
            self.warnings.append(invalid_tags_warning(spelled))

        self.labels = _table(rows, numbers)
        notes = {kind: statements.texts(*predicates) for kind, predicates in _NOTES.items()}
        self.notes = _table(notes, numbers)
        self._others: dict[str, Rows] = defaultdict(list)
        for row in rows["pref"]:
            if row[0] not in numbers and row[1].strip():
                self._others[row[0]].append(row)
        self.language = self._choose_language(language_tag(asked))
        self.shown = self._names(list(numbers))

    def is_titled(self, uri: str) -> bool:
        return uri in self._others

    def of_other(self, uri: str) -> str:
        """The label of a scheme or group."""
        options = [
            (self._distance(language_tag(tag)), text) for _, text, tag in self._others.get(uri, ())
        ]
        return _tidy(min(options)[1]) if options else _last_part(uri)

    def _choose_language(self, asked: str) -> str:
        rows = zip(self.labels.kinds, self.labels.languages, strict=True)
        by_tag = Counter(tag for kind, tag in rows if kind == "pref")
        untagged = by_tag.pop("", 0)
        self._usage: Counter[str] = Counter()
        for tag, count in sorted(by_tag.items()):
            self._usage[_primary(tag)] += count
        commonest, most = self._usage.most_common(1)[0] if self._usage else ("", 0)
        if not asked:
            fallback = "" if untagged >= most else commonest
            return "en" if most and self._usage["en"] >= most / 2 else fallback
        if most and not self._usage[_primary(asked)]:
            self.warnings.append(
                f"no label is in '{asked}', so others are shown. With --language, choose from: "
                f"{some(sorted(self._usage), 30)}."
            )
        return asked

    def _distance(self, tag: str) -> int:
        """0 for the language asked for, then its variants, no tag, English, and the commonest."""
        if tag == self.language:
            return 0
        if _primary(tag) == _primary(self.language):
            return 1
        if tag == "" or _primary(tag) == "en":
            return 3 if tag else 2
        return 4 + sum(count > self._usage[_primary(tag)] for count in self._usage.values())

    def _names(self, uris: list[str]) -> list[str]:
        table = self.labels
        distance = {tag: self._distance(tag) for tag in set(table.languages)}
        rank = np.array([distance[tag] for tag in table.languages], int)
        rank += np.array([_KINDS.index(kind) for kind in table.kinds], int) * 10_000
        order = np.lexsort((rank, table.concepts))
        named, firsts = np.unique(table.concepts[order], return_index=True)
        names = np.empty(len(uris), object)
        names[named] = [table.texts[row] for row in order[firsts].tolist()]
        nameless = np.setdiff1d(np.arange(len(uris)), named).tolist()
        for concept in nameless:
            notations = [text for kind, _, text in self.notes.of(concept) if kind == "notation"]
            names[concept] = notations[0] if notations else _last_part(uris[concept])
        if nameless:
            self.warnings.append(
                f"{counted(len(nameless), 'concept')} without a label, shown by notation or the "
                "end "
                f"of the URI: {some((uris[concept] for concept in nameless), 2)}."
            )
        return names.tolist()


def _with_xl(statements: Statements, kind: str) -> Rows:
    rows = statements.texts(f"{SKOS}{kind}Label", f"{SKOSXL}{kind}Label")
    if links := statements.links(f"{SKOSXL}{kind}Label"):
        forms = defaultdict(list)
        for label, text, tag in statements.texts(SKOSXL + "literalForm"):
            forms[label].append((text, tag))
        rows += [(uri, *form) for uri, label in links for form in forms[label]]
    return rows


def _table(rows_by_kind: dict[str, Rows], numbers: dict[str, int]) -> Texts:
    """Sorted and distinct, so that every syntax and order of statements gives the same table."""
    rows = [row for found in rows_by_kind.values() for row in found]
    kinds = np.repeat(np.arange(len(rows_by_kind)), list(map(len, rows_by_kind.values())))
    concepts = np.array([numbers.get(row[0], -1) for row in rows], np.int32)
    tags = np.array([language_tag(row[2]) for row in rows], object)
    texts = np.array([" ".join(row[1].split()) for row in rows], object)
    accented = [at for at, text in enumerate(texts) if not text.isascii()]
    texts[accented] = [_tidy(text) for text in texts[accented]]
    order = np.flatnonzero((concepts >= 0) & (texts != ""))
    order = order[np.lexsort((kinds[order], concepts[order]))]
    # Only the rows that share a concept and kind need their texts compared.
    group = concepts[order].astype(np.int64) * len(rows_by_kind) + kinds[order]
    tied = np.flatnonzero(np.bincount(group)[group] > 1)
    keys = list(zip(group[tied].tolist(), tags[order[tied]], texts[order[tied]], strict=True))
    ranking = sorted(range(len(keys)), key=keys.__getitem__)
    order[tied] = order[tied][ranking]
    repeats = [at for at in range(1, len(keys)) if keys[ranking[at]] == keys[ranking[at - 1]]]
    order = np.delete(order, tied[repeats])
    names = np.array(list(rows_by_kind), object)
    return Texts(
        concepts[order], names[kinds[order]].tolist(), tags[order].tolist(), texts[order].tolist()
    )


def _tidy(text: str) -> str:
    text = " ".join(text.split())
    return unicodedata.normalize("NFC", text)


def _primary(tag: str) -> str:
    return tag.partition("-")[0]


def _last_part(uri: str) -> str:
    return unquote(re.split(r"[/#:]", uri.rstrip("/#"))[-1]) or uri
