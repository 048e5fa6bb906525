"""What tells a term from other phrases, in any language. A concept's own labels never count."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from graphsvc_plugins._shared.likeness import unit_rows
from graphsvc_plugins.advice.phrases import LONGEST, NONE, Numbers, Phrases

#: The commonest words that labels seldom start or end with stand in for a list of stop words.
COMMON_WORDS = 150
#: Documents are compared in this many random directions, which is enough for a mean over many.
DIRECTIONS = 48


def phrase_features(phrases: Phrases, seed: int) -> dict[str, Numbers]:
    """One value for each phrase, by name."""
    uses = np.asarray(phrases.counts.sum(axis=1)).ravel()
    features = {
        "documents": phrases.documents,
        "words": phrases.lengths,
        "repetition": uses / phrases.documents,
        "repeated": (phrases.counts > 1).getnnz(axis=1) / phrases.documents,
        "one subject": _subject_likeness(phrases, seed),
    }
    return features | _in_documents(phrases, uses) | _by_parts(phrases, uses)


def _in_documents(phrases: Phrases, uses: Numbers) -> dict[str, Numbers]:
    found, starts = phrases.occurrences(0, phrases.corpus_end)
    ends, size = starts + phrases.lengths[found], len(uses)

    def share(holds: Numbers) -> Numbers:
        return np.bincount(found, holds, size) / uses

    def of_forms(test: Callable[[str], bool]) -> Numbers:
        return np.array(list(map(test, phrases.forms)))[phrases.form_at]

    words = phrases.word_at
    in_title = starts < phrases.title_ends[phrases.text_at[starts]]
    lowered = np.array([form.casefold() for form in phrases.forms], object)
    word_of_form = np.zeros(len(lowered), int)
    word_of_form[phrases.form_at] = words
    is_inflected = (lowered != np.array(phrases.words, object)[word_of_form])[phrases.form_at]
    in_prose = np.maximum(share(~in_title), 1e-9)
    is_capital = of_forms(lambda form: form[0].isupper())
    features = {
        "in titles": share(in_title),
        "inflected": share(is_inflected[ends - 1]),
        "capital": share(is_capital[ends - 1] & ~in_title) / in_prose,
        "capitals": share(of_forms(str.isupper)[starts]),
        "before a bracket": share(of_forms("(".__eq__)[ends]),
        "within a label": share(_is_within_label(phrases, starts, ends)),
    }
    is_sign, is_common = ~phrases.is_word, _common_words(phrases)
    for side, beside, gap in (("left", words[starts - 1], starts), ("right", words[ends], ends)):
        table = sparse.csr_matrix((~is_sign[beside] * 1.0, (found, beside)), (size, len(is_sign)))
        of_content = table @ sparse.diags(~is_common * 1.0)
        features |= {
            f"{side} sign": share(is_sign[beside]),
            f"{side} joined": share(~is_sign[beside] & ~phrases.follows_space[gap]),
            f"{side} common word": share(is_common[beside]),
            f"{side} variety": np.diff(table.indptr) / uses,
            f"{side} fixed": table.max(axis=1).toarray().ravel() / uses,
            f"{side} fixed content": of_content.max(axis=1).toarray().ravel() / uses,
        }
    is_edge = is_sign | is_common
    return features | {"alone": share(is_edge[words[starts - 1]] & is_edge[words[ends]])}


def _common_words(phrases: Phrases) -> Numbers:
    size, words = len(phrases.words), phrases.word_at
    uses = np.bincount(words[: phrases.corpus_end], minlength=size) * phrases.is_word
    ends = np.bincount(words[phrases.label_starts + phrases.label_lengths - 1], minlength=size)
    is_common = np.zeros(size, bool)
    is_common[np.argsort(-uses, kind="stable")[:COMMON_WORDS]] = True
    return is_common & (ends / (ends.sum() or 1) < uses / (uses.sum() or 1) / 5)


def _is_within_label(phrases: Phrases, starts: Numbers, ends: Numbers) -> Numbers:
    """Whether each occurrence is a part of a longer label, as "elliptical" mostly is."""
    reach = np.zeros(phrases.size, int)  # the end of the longest label from each place
    for length, at in enumerate(phrases.phrase_at, 1):
        places = np.flatnonzero(np.append(phrases.labels, NONE)[at] != NONE)
        reach[places] = places + length
    return (reach[starts] > ends) | (np.maximum.accumulate(reach)[starts - 1] >= ends)


def _subject_likeness(phrases: Phrases, seed: int) -> Numbers:
    """The mean cosine of two documents that hold the phrase."""
    is_single, held = phrases.lengths == 1, phrases.counts.sign()
    rarity = np.log(len(phrases.rows) / phrases.documents[is_single]).astype(np.float32)
    directions = np.random.default_rng(seed).standard_normal((len(rarity), DIRECTIONS), np.float32)
    vectors = unit_rows(held[is_single].T @ sparse.diags(rarity)) @ directions
    vectors -= vectors.mean(axis=0)
    vectors /= np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
    count = phrases.documents.astype(float)
    return (np.square(held @ vectors).sum(axis=1) - count) / (count * (count - 1))


def _by_parts(phrases: Phrases, uses: Numbers) -> dict[str, Numbers]:
    at, start, length = phrases.phrase_at, phrases.examples, phrases.lengths
    first, last = at[0, start], at[0, start + length - 1]
    shorter = np.maximum(length - 2, 0)
    parts = {"first": first, "last": last, "front": at[shorter, start]}
    parts["back"] = at[shorter, start + (length > 1)]
    features = {f"share of {name}": uses / uses[part] for name, part in parts.items()}
    features |= {
        f"{name} in documents": phrases.documents[parts[name]] for name in ("first", "last")
    }
    for name in ("front", "back"):
        named = phrases.concepts[parts[name]]
        features[f"{name} is a label"] = (named != NONE) & (named != phrases.concepts)

    found, places = phrases.occurrences(phrases.corpus_end, phrases.size)
    texts = phrases.text_at[places]
    labels = texts - len(phrases.rows)
    in_label = labels < len(phrases.label_starts)
    labels = np.where(in_label, labels, 0)
    offsets = places - np.append(phrases.label_starts, 0)[labels]
    rests = np.append(phrases.label_lengths, 0)[labels] - offsets - length[found]
    roles = {
        "in labels": in_label,
        "starts labels": in_label & (offsets == 0),
        "ends labels": in_label & (rests == 0),
        "in notes": ~in_label,
    }
    every = at[0, start[:, None] + np.minimum(np.arange(LONGEST), length[:, None] - 1)]
    parts |= {"whole": np.arange(len(length))}
    for role, holds in roles.items():
        others = _OtherConcepts(phrases, found[holds], phrases.owners[texts[holds]])
        for name, part in parts.items():
            features[f"{name} {role}"] = others.holding(part)
        for name in ("first", "last"):
            features[f"{name} {role}, by use"] = (features[f"{name} {role}"] + 0.1) / uses[
                parts[name]
            ]
        features[f"rarest word {role}"] = np.min([others.holding(word) for word in every.T], axis=0)

    letters = np.array([len(phrases.words[word]) for word in phrases.word_at[start]])
    digits = np.array([phrases.words[word].isdigit() for word in phrases.word_at[start]])
    return features | {
        "shorter edge": np.minimum(letters[first], letters[last]),
        "letters": letters[first] + letters[last],
        "digits": digits[every].any(axis=1),
    }


class _OtherConcepts:
    """Counts the concepts that hold a part of a phrase, but for the one that the phrase names."""

    def __init__(self, phrases: Phrases, found: Numbers, concepts: Numbers) -> None:
        self._own, self._width = phrases.concepts, phrases.owners.max() + 2
        self._cells = np.unique(found.astype(np.int64) * self._width + concepts)
        self._counts = np.bincount(self._cells // self._width, minlength=len(self._own))

    def holding(self, parts: Numbers) -> Numbers:
        counts, named = self._counts[parts], np.flatnonzero(self._own != NONE)
        cells = parts[named].astype(np.int64) * self._width + self._own[named]
        counts[named] -= np.isin(cells, self._cells)
        return counts
