"""Why a corpus's text holds few of the thesaurus's labels."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from graphsvc.model.inputs import Matches
from graphsvc.model.thesaurus import Thesaurus
from graphsvc.reading.wording import quoted, some

FEW = 0.3  # of the documents


def why_little_matches(
    matches: Matches, texts: Sequence[str], columns: Sequence[str], thesaurus: Thesaurus
) -> list[str]:
    with_labels, documents = (
        np.count_nonzero(matches.matrix.getnnz(axis=1)),
        matches.matrix.shape[0],
    )
    better = _better_language(texts, thesaurus)
    if with_labels and not better:
        return []
    if with_labels > FEW * documents:
        found = f"labels in '{thesaurus.language}' were matched"
    elif with_labels:
        found = f"labels were found in only {with_labels:,} of {documents:,} documents"
    else:
        found = f"no label of the thesaurus was found in the text of {documents:,} documents"
    if better:
        return [f"{found}. The text seems to be in another language: try --language {better}."]
    return [
        f"{found}. Labels in '{thesaurus.language or 'any language'}' were looked for in "
        f"{some(map(quoted, columns))}. Check the language (--language) and the column "
        "(--text-column)."
    ]


def _better_language(texts: Sequence[str], thesaurus: Thesaurus) -> str:
    """A language whose one-word labels are clearly commoner in the text than the chosen one's."""
    words = {word.strip(".,:;()?!") for text in texts for word in text.casefold().split()}
    rows = zip(thesaurus.labels.languages, map(str.casefold, thesaurus.labels.texts), strict=True)
    hits = Counter(tag for tag, _ in {(tag.partition("-")[0], t) for tag, t in rows if t in words})
    best, count = max(sorted(hits.items()), key=lambda item: item[1], default=("", 0))
    return best if count > 2 * hits[thesaurus.language.partition("-")[0]] else ""
