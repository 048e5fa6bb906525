"""The likely parents of a term, and the evidence for each, as numbers."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from graphsvc_plugins._shared.arrays import Floats, Ints
from graphsvc_plugins._shared.label_index import LabelIndex, Terms, links
from graphsvc_plugins._shared.likeness import Spelling, folded, unit_rows
from graphsvc_plugins._shared.neighbours import Rows, nearest, paired, strongest, values_at
from graphsvc_plugins._shared.ranker import relative_to_best

NEIGHBOURS = 60
CANDIDATES = 40


@dataclass(frozen=True)
class Candidates:
    """One row for each pair of a term and a concept, in the order of the terms."""

    terms: Ints
    concepts: Ints
    features: dict[str, Floats]
    #: Terms by concepts.
    likeness: dict[str, sparse.csr_matrix]


class ParentFeatures:
    def __init__(self, index: LabelIndex) -> None:
        self.index, thesaurus, size = index, index.thesaurus, index.size
        live = ~thesaurus.deprecated
        broader = thesaurus.broader[live[thesaurus.broader].all(axis=1)]
        related = thesaurus.related[live[thesaurus.related].all(axis=1)]
        self.up = up = links(broader[broader[:, 0] != broader[:, 1]], size)
        self.related = links(np.vstack([related, related[:, ::-1]]), size)
        self.children = np.asarray(up.sum(axis=0)).ravel()

    def of(self, terms: Terms, own: Ints) -> Candidates:
        index, up, count = self.index, self.up, len(own)
        hidden = sparse.csr_matrix(
            (np.ones((own >= 0).sum(), np.float32), (np.flatnonzero(own >= 0), own[own >= 0])),
            (count, index.size),
        )
        likeness = {}
        for sense in terms.rows:
            found = index.alike_labels(terms, sense, NEIGHBOURS, own)
            likeness[sense] = index.by_concept(found)
            if sense == "spelling":
                q, l = terms.rows[sense], index.labels.rows[sense]
                found.data = paired(q.sign(), l.power(2), found.row, found.col)
                likeness["held"] = index.by_concept(found)
        share = sparse.diags(1 / np.maximum(self.children, 1))
        reached = {}
        for sense, like in likeness.items():
            top = like.max(axis=1).toarray().ravel()
            like = sparse.diags(1 / np.maximum(top, 1e-6)) @ like
            if sense == "meaning":
                like = like.power(2)
            soft, sharp = like.power(2), like.power(8)
            for name, w in (("soft", soft), ("sharp", sharp)):
                k = w @ up
                reached[f"{sense} {name} self"] = w
                reached[f"{sense} {name} children"] = k
                reached[f"{sense} {name} grandchildren"] = k @ up
                reached[f"{sense} {name} parents"] = w @ up.T
                r = w @ self.related
                reached[f"{sense} {name} related"] = r
                reached[f"{sense} {name} childrelated"] = r @ up
                reached[f"{sense} {name} siblings"] = strongest(k @ share, 10) @ up.T
        vote = 0
        for sense in likeness:
            g = lambda n: reached[f"{sense} soft {n}"]
            v = g("self") @ sparse.diags(np.where(self.children > 0, 1, .5)) + (g("children") + 0.3 * g("childrelated") + .1 * g("grandchildren")) @ share.power(0.3) + 0.2 * g("related")+ 0.1 * g("parents")
            vote = vote + v * (0.5 if sense == "held" else 2 if sense == "meaning" else 1)
        vote = vote + sparse.csr_matrix(np.ones((count, 1))) @ strongest(sparse.csr_matrix(self.children * 1e-6), 10)
        vote = vote - vote.multiply(hidden)
        chosen = strongest(vote, CANDIDATES).sorted_indices().tocoo()
        rows, concepts = chosen.row, chosen.col
        f = {"vote": chosen.data}
        for name, m in reached.items():
            f[name] = values_at(m, rows, concepts) ** (1 / 2 if "soft" in name else 1 / 8)
        for sense, like in likeness.items():
            f[f"{sense} top"] = like.max(axis=1).toarray().ravel()[rows]
            f[f"{sense} self"] = values_at(like, rows, concepts)
        is_own = values_at(hidden @ up, rows, concepts)
        kids = self.children[concepts] - is_own
        f["size"] = np.log1p(kids)
        f["is leaf"] = kids == 0
        leafkids = (self.children == 0).astype(np.float32) @ up
        f["leaf children"] = np.log1p(leafkids[concepts] - is_own)
        f["parents"] = np.log1p(np.diff(up.indptr))[concepts]
        f["degree"] = np.log1p(np.diff(self.related.indptr)[concepts] - values_at(hidden @ self.related, rows, concepts))
        f["labels"] = np.log(np.bincount(index.owners))[concepts]
        names = [folded(t) for t in index.labels.texts[: index.size]]
        texts = [folded(t) for t in terms.texts]
        senses = {s: (terms.rows[s], index.labels.rows[s][: index.size]) for s in terms.rows}
        for nm, cut in (("end", lambda t: t.rpartition(" ")[2][-8:]), ("start", lambda t: t.partition(" ")[0][:8])):
            sp = Spelling([cut(t) for t in names])
            senses[nm] = (sp.of([cut(t) for t in texts]), sp.rows)
        for sense, (q, c) in senses.items():
            f[f"{sense} name"] = paired(q, c, rows, concepts)
            total = up.T.tocsr() @ c
            sq = np.asarray((total.multiply(total) if sparse.issparse(total) else total**2).sum(axis=1)).ravel()
            dot = (lambda m: (m.toarray() if sparse.issparse(m) else m))(q @ total.T)[rows, concepts]
            length = np.sqrt(np.maximum(sq[concepts] - is_own * (2 * dot - 1), 0.01))
            dot = (dot - is_own) * (kids > 0)
            f[f"{sense} centroid"] = dot / length
            f[f"{sense} mean"] = dot / np.maximum(kids, 1)
            f[f"{sense} cohesion"] = length / np.maximum(kids, 1) * (kids > 0)
        q, c = senses["spelling"]
        f["within"] = paired(q.power(2), c.sign(), rows, concepts)
        f["name held"] = paired(q.sign(), c.power(2), rows, concepts)
        nw, tw = np.array([t.count(" ") for t in names]), np.array([t.count(" ") for t in texts])
        f["words"] = np.log1p(nw[concepts])
        f["shorter"] = np.sign(tw[rows] - nw[concepts])
        f["head"] = f["end name"] * f["name held"]
        f["lead"] = f["start name"] * f["name held"]
        return Candidates(rows, concepts, f, likeness)
