"""Labels and notes in every language, and the one label to show for each concept."""

import re
import unicodedata
from collections import Counter, defaultdict
from functools import cache, partial
from itertools import compress
from urllib.parse import unquote

import numpy as np

from graphsvc.model.arrays import Ints
from graphsvc.model.thesaurus import Texts
from graphsvc.reading.rdf.statements import Statements, TextColumns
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


@cache
def language_tag(written: str | None) -> str:
    return (written or "").strip().lower().replace("_", "-")


def preferred_labels(statements: Statements) -> TextColumns:
    """Where a resource has none, its rdfs:label or title stands in."""
    preferred, stand_ins = _with_xl(statements, "pref"), statements.text_columns(*_STAND_INS)
    if not len(stand_ins.subjects):
        return preferred
    is_filled = np.fromiter(map(bool, map(str.strip, preferred.texts)), bool)
    is_needed = ~np.isin(stand_ins.subjects, preferred.subjects[is_filled])
    return TextColumns.joined(preferred, stand_ins.take(is_needed))


class Labels:
    """`concept_of` gives each resource's place in `uris`, or -1."""

    def __init__(
        self, statements: Statements, uris: list[str], concept_of: Ints, asked: str | None
    ) -> None:
        self.warnings: list[str] = []
        rows = {
            "pref": preferred_labels(statements),
            "alt": TextColumns.joined(
                _with_xl(statements, "alt"), statements.text_columns(*_SYNONYMS)
            ),
            "hidden": _with_xl(statements, "hidden"),
        }
        tags = set().union(*(columns.tags for columns in rows.values()))
        if invalid := sorted(tag for tag in tags if tag and "_" in tag):
            spelled = [re.sub(r"_(..)$", lambda region: region[0].upper(), tag) for tag in invalid]
            self.warnings.append(invalid_tags_warning(spelled))

        self.labels = _table(rows, concept_of)
        notes = {kind: statements.text_columns(*names) for kind, names in _NOTES.items()}
        self.notes = _table(notes, concept_of)
        self._others: dict[str, list[tuple[str, str | None]]] = defaultdict(list)
        others = rows["pref"].take(concept_of[rows["pref"].subjects] < 0)
        for subject, text, tag in zip(*others, strict=True):
            if text.strip():
                self._others[statements.uris[subject]].append((text, tag))
        self.language = self._choose_language(language_tag(asked))
        self.shown = self._names(uris)

    def is_titled(self, uri: str) -> bool:
        return uri in self._others

    def of_other(self, uri: str) -> str:
        """The label of a scheme or group."""
        options = [
            (self._distance(language_tag(tag)), text) for text, tag in self._others.get(uri, ())
        ]
        return _tidy(min(options)[1]) if options else _last_part(uri)

    def _choose_language(self, asked: str) -> str:
        by_tag = Counter(compress(self.labels.languages, map("pref".__eq__, self.labels.kinds)))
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
        rank = np.fromiter(map(distance.get, table.languages), int)
        rank += np.fromiter(map(_KINDS.index, table.kinds), int) * 10_000
        order = np.lexsort((rank, table.concepts))
        named, firsts = np.unique(table.concepts[order], return_index=True)
        names = np.empty(len(uris), object)
        names[named] = np.fromiter(table.texts, object)[order[firsts]]
        nameless = np.delete(np.arange(len(uris)), named).tolist()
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


def _with_xl(statements: Statements, kind: str) -> TextColumns:
    plain = statements.text_columns(f"{SKOS}{kind}Label", f"{SKOSXL}{kind}Label")
    if not (links := statements.numbered_links(f"{SKOSXL}{kind}Label").tolist()):
        return plain
    forms, rows_of = statements.text_columns(SKOSXL + "literalForm"), defaultdict(list)
    for row, label in enumerate(forms.subjects.tolist()):
        rows_of[label].append(row)
    pairs = [(subject, row) for subject, label in links for row in rows_of[label]]
    subjects, rows = np.array(pairs, np.int32).reshape(-1, 2).T
    return TextColumns.joined(plain, forms.take(rows)._replace(subjects=subjects))


def _table(rows_by_kind: dict[str, TextColumns], concept_of: Ints) -> Texts:
    """Sorted and distinct, so that every syntax and order of statements gives the same table."""
    rows = TextColumns.joined(*rows_by_kind.values())
    sizes = [len(columns.subjects) for columns in rows_by_kind.values()]
    kinds = np.repeat(np.arange(len(sizes)), sizes)
    concepts = concept_of[rows.subjects]
    tags = np.fromiter(map(language_tag, rows.tags), object)
    spaced = map(" ".join, map(str.split, rows.texts))
    texts = np.fromiter(map(partial(unicodedata.normalize, "NFC"), spaced), object)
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
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _primary(tag: str) -> str:
    return tag.partition("-")[0]


def _last_part(uri: str) -> str:
    return unquote(re.split(r"[/#:]", uri.rstrip("/#"))[-1]) or uri
