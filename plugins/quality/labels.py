"""Checks of labels, notes and notations."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import chain, combinations
from typing import Any

from graphsvc import Edit
from graphsvc_plugins.quality.remedies import all_of, for_shared_label
from graphsvc_plugins.quality.vocabulary import (
    LABELS,
    NOTES,
    SKOS,
    TITLES,
    Fault,
    Text,
    Vocabulary,
    grouped,
)

Faults = Iterator[Fault]

# BCP 47, with the two- and three-letter language codes that are in use.
_TAG = re.compile(
    r"[a-z]{2,3}(-[a-z]{3}){0,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?(-([a-z\d]{5,8}|\d[a-z\d]{3}))*"
    r"(-[a-wyz\d](-[a-z\d]{2,8})+)*(-x(-[a-z\d]{1,8})+)?",
    re.I,
)
_TWO_LETTER_CODES = frozenset(
    (
        "aa ab ae af ak am an ar as av ay az ba be bg bh bi bm bn bo br bs ca ce ch co cr cs cu "
        "cv cy da de dv dz ee el en eo es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi "
        "ho hr ht hu hy hz ia id ie ig ii ik in io is it iu iw ja ji jv ka kg ki kj kk kl km kn "
        "ko kr ks ku kv kw ky la lb lg li ln lo lt lu lv mg mh mi mk ml mn mo mr ms mt my na nb "
        "nd ne ng nl nn no nr nv ny oc oj om or os pa pi pl ps pt qu rm rn ro ru rw sa sc sd se "
        "sg sh si sk sl sm sn so sq sr ss st su sv sw ta te tg th ti tk tl tn to tr ts tt tw ty "
        "ug uk ur uz ve vi vo wa wo xh yi yo za zh zu"
    ).split()
)
_JOINERS = "\u200c\u200d"  # part of the spelling in Persian and Indic scripts


def _all_labels(vocabulary: Vocabulary) -> Iterator[Text]:
    return chain.from_iterable(vocabulary.labels.values())


def empty_labels(vocabulary: Vocabulary) -> Faults:
    texts = chain(_all_labels(vocabulary), vocabulary.texts(*TITLES))
    for uri in {text.subject for text in texts if not text.text.strip()}:
        yield Fault(
            [uri],
            f"{vocabulary.name(uri)} has an empty label. Fill it in or remove it.",
            Edit.unlabel(uri, ""),
        )


def language_tags(vocabulary: Vocabulary) -> Faults:
    sources, language = vocabulary.graph.thesaurus.sources, vocabulary.graph.thesaurus.language
    mended = {
        tag.lower().replace("_", "-"): tag for source in sources for tag in source.mended_tags
    }

    @cache
    def fault(tag: str) -> str:
        code = tag.partition("-")[0].lower()
        is_valid = (
            tag not in mended
            and _TAG.fullmatch(tag)
            and (len(code) > 2 or code in _TWO_LETTER_CODES)
        )
        return (
            ""
            if is_valid
            else f"the invalid tag '{mended.get(tag, tag)}'"
            if tag
            else "no language tag"
        )

    texts = chain(_all_labels(vocabulary), vocabulary.texts(TITLES[0], *NOTES))
    for uri, faulty in grouped(
        (text.subject, text)
        for text in texts
        if fault(text.language) and not text.subject.startswith(SKOS)
    ).items():
        message = (
            f"{vocabulary.name(uri)} has {fault(faulty[0].language)} on '{faulty[0].text[:60]}'."
        )
        is_evident = not fault(language) and not any(text.language for text in faulty)
        edit = Edit.tag(uri, language) if is_evident else None
        yield Fault([uri], message + " Give each text a tag such as en or en-GB.", edit)


def _languages(vocabulary: Vocabulary) -> dict[str, set[str]]:
    in_use = vocabulary.in_use
    found: dict[str, set[str]] = {}
    for uri, _, tag in chain(_all_labels(vocabulary), *vocabulary.all_texts.values()):
        if tag and tag[0] != "^" and uri in in_use:
            found.setdefault(uri, set()).add(tag)
    return found


def language_coverage(vocabulary: Vocabulary) -> Faults:
    languages = _languages(vocabulary)
    used = set().union(*languages.values())
    for uri, own in languages.items():
        if len(own) < len(used):
            yield Fault(
                [uri], f"{vocabulary.name(uri)} has no text in: {', '.join(sorted(used - own))}."
            )


def no_common_language(vocabulary: Vocabulary) -> Faults:
    languages = list(_languages(vocabulary).values())
    if languages and not set.intersection(*languages):
        yield Fault([], "No one language describes every concept. Complete at least one.")


def undocumented_concepts(vocabulary: Vocabulary) -> Faults:
    documented = {row[0] for row in (*vocabulary.texts(*NOTES), *vocabulary.links(*NOTES))}
    for uri in vocabulary.defined_here:
        if uri not in documented:
            yield Fault([uri], f"{vocabulary.name(uri)} has no definition or note.")


def missing_labels(vocabulary: Vocabulary) -> Faults:
    labelled = {text.subject for text in vocabulary.labels["prefLabel"]}
    others = grouped(
        (text.subject, text)
        for text in (*vocabulary.texts(*TITLES), *vocabulary.labels["altLabel"])
        if text.subject not in labelled and text.text.strip()
    )
    for uri in vocabulary.defined_here:
        if uri not in labelled:
            by_language = grouped((text.language, text.text) for text in others.get(uri, ()))
            edit = all_of(Edit.label(uri, texts, "pref", tag) for tag, texts in by_language.items())
            yield Fault([uri], f"The concept <{uri}> has no preferred label. Add one.", edit)
    labelled.update(text.subject for text in vocabulary.texts(*TITLES))
    for uri in set(vocabulary.schemes) - labelled:
        yield Fault([uri], f"The scheme <{uri}> has no title or label. Add one.")


def overlapping_labels(vocabulary: Vocabulary) -> Faults:
    in_use = vocabulary.in_use
    by_text: dict[tuple[str, str], list[tuple[str, Text]]] = {}
    for name, labels in vocabulary.labels.items():
        kind = name.removesuffix("Label")
        for label in labels:
            if label.subject in in_use and label.text.strip():
                by_text.setdefault((label.text.casefold(), label.language), []).append(
                    (kind, label)
                )
    for uses in by_text.values():
        if len(uses) < 2 or len(uris := {label.subject for _, label in uses}) < 2:
            continue
        label = uses[0][1]
        named = [f"{vocabulary.name(uri)} <{uri}>" for uri in sorted(uris)[:5]]
        language = f" ({label.language})" if label.language else ""
        message = (
            f"'{label.text}'{language} is a label of {len(uris)} concepts: "
            f"{', '.join(named + ['…'] * (len(uris) > 5))}."
        )
        yield Fault(
            sorted(uris),
            message + " Merge them, or add qualifiers.",
            for_shared_label(vocabulary, uses),
            about=[label.text.casefold(), label.language, *sorted(uris)],
        )


def unprintable_characters(vocabulary: Vocabulary) -> Faults:
    rows = ((name, label) for name, labels in vocabulary.labels.items() for label in labels)
    for name, (uri, text, tag) in rows:
        if not text.isprintable() and uri in vocabulary.concepts:
            signs = [
                sign
                for sign in text
                if unicodedata.category(sign) in ("Cc", "Cf", "Co") and sign not in _JOINERS
            ]
            if signs:
                visible = "".join(" " * sign.isspace() if sign in signs else sign for sign in text)
                kind: Any = name.removesuffix("Label")
                edit = Edit.label(uri, " ".join(visible.split()), kind, tag, old=text)
                yield Fault(
                    [uri],
                    f"The label {text!r} holds the invisible character U+{ord(signs[0]):04X}. "
                    "Remove it.",
                    edit if visible.strip() else Edit.unlabel(uri, text, kind, tag),
                    about=[uri, text, tag],
                )


def inconsistent_preflabels(vocabulary: Vocabulary) -> Faults:
    by_language = grouped(((uri, tag), text) for uri, text, tag in vocabulary.labels["prefLabel"])
    clashes = grouped(
        (uri, (tag, tuple(texts))) for (uri, tag), texts in by_language.items() if len(texts) > 1
    )
    for uri, doubled in clashes.items():
        tag, texts = doubled[0]
        listed = " and ".join(f"'{text}'" for text in sorted(texts))
        yield Fault(
            [uri],
            f"{listed} are all preferred in '{tag or 'no language'}'. Keep one, and make the rest "
            "alternative labels.",
            all_of(
                Edit.label(uri, sorted(filter(str.strip, texts)), "pref", tag)
                for tag, texts in doubled
                if any(map(str.strip, texts))
            ),
        )


def disjoint_labels(vocabulary: Vocabulary) -> Faults:
    kinds = {kind: set(labels) for kind, labels in vocabulary.labels.items()}
    for one, other in combinations(LABELS, 2):
        for uri, text, tag in kinds[one] & kinds[other]:
            yield Fault(
                [uri],
                f"'{text}' is both {one} and {other} of {vocabulary.name(uri)}. Remove one.",
                Edit.unlabel(uri, text, other.removesuffix("Label"), tag),  # type: ignore[arg-type]
                about=[uri, text, tag, one, other],
            )


def ambiguous_notations(vocabulary: Vocabulary) -> Faults:
    notations = [text for text in vocabulary.texts("notation") if text.subject in vocabulary.in_use]
    for uri, codes in grouped((text.subject, text.text) for text in notations).items():
        if len(codes) > 1:
            yield Fault(
                [uri], f"{vocabulary.name(uri)} has several notations: {', '.join(sorted(codes))}."
            )
    for (code, _), uris in grouped((text[1:], text.subject) for text in notations).items():
        if len(uris) > 1:
            by_scheme = grouped(
                (scheme, uri) for uri in uris for scheme in vocabulary.schemes_of.get(uri, [""])
            )
            shared = (
                [uris]
                if "" in by_scheme
                else [members for members in by_scheme.values() if len(members) > 1]
            )
            if clashing := sorted(set(chain(*shared))):
                yield Fault(
                    clashing,
                    f"The notation '{code}' is used in one scheme by {vocabulary.names(clashing)}.",
                    about=[code, *clashing],
                )
