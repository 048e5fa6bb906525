"""The pairs of concepts that might be related, and what speaks for each.

No feature of a pair depends on whether that pair is linked. So every link can serve as an example,
seen as it would look if it were missing.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from graphsvc_plugins._shared.neighbours import nearest, paired, strongest, values_at
from graphsvc_plugins.advice.link_network import LinkNetwork, diagonal, either_way, relative
from graphsvc_plugins.advice.usage import Numbers, Usage, by_rarity, stem_rows

#: Each concept's candidates are its best few by each kind of evidence; more add time, and no hits.
CANDIDATES = 6
#: Beyond this many concepts each gets fewer candidates, down to a third, which bounds memory.
FULLY_SEARCHED = 30_000


class LinkFeatures:
    """Rows are pairs, `first` below `second`, that are candidates given any of `link_sets`."""

    def __init__(self, usage: Usage, link_sets: Sequence[Numbers]) -> None:
        self._usage, self._size = usage, len(usage.uses)
        self._count = round(CANDIDATES * np.clip(FULLY_SEARCHED / self._size, 1 / 3, 1))
        self._read_texts()
        self._families = self._parents_and_groups()
        self._alike = {name: self._nearest(rows) for name, rows in self._likeness.items()}
        traits, alike = [self._families, self._names], self._alike["spelling"]
        self._networks = [LinkNetwork(usage, links, traits, alike) for links in link_sets]

        fixed = self._cells([*self._alike.values(), *self._by_family_and_documents()])
        self._candidates = [
            np.union1d(fixed, self._cells(network.candidates(self._count)))
            for network in self._networks
        ]
        self._cells_of_all = np.unique(np.concatenate(self._candidates))
        self._is_fixed = np.isin(self._cells_of_all, fixed, assume_unique=True)

    def table(self, number: int) -> tuple[Numbers, Numbers, Numbers]:
        """For one set of links: the pairs, their features, and whether each is linked."""
        rows = np.searchsorted(self._cells_of_all, self._candidates[number])
        first, second = np.divmod(self._candidates[number], self._size)
        network = self._networks[number]
        is_linked = values_at(network.links, first, second)
        columns = [column[rows] for column in self._fixed_features]
        columns += network.features(first, second, is_linked)
        return np.c_[first, second], np.stack(columns, axis=1, dtype=np.float32), is_linked > 0

    def _read_texts(self) -> None:
        usage, size, thesaurus = self._usage, self._size, self._usage.graph.thesaurus
        labels, notes = thesaurus.labels, thesaurus.notes
        own = thesaurus.language.partition("-")[0]
        is_prose = [
            kind != "notation" and language.partition("-")[0] in (own, "")
            for kind, language in zip(notes.kinds, notes.languages, strict=True)
        ]
        prose = [text for text, wanted in zip(notes.texts, is_prose, strict=True) if wanted]
        owners = np.r_[np.arange(size), size + labels.concepts, 2 * size + notes.concepts[is_prose]]
        gather = sparse.csr_matrix(
            (usage.in_use[owners % size].astype(np.float32), (owners, np.arange(len(owners)))),
            shape=(3 * size, len(owners)),
        )
        stems = (gather @ stem_rows([*usage.labels, *labels.texts, *prose])).sign()
        self._names, self._labels, self._notes = (stems[at * size :][:size] for at in range(3))
        senses = usage.index.names(np.arange(size)).rows
        self._likeness = senses | {"labels": by_rarity(self._labels)}
        if self._notes.nnz:
            self._likeness["notes"] = by_rarity(self._notes + self._names)

    def _parents_and_groups(self) -> sparse.csr_matrix:
        groups = [group.members for group in self._usage.graph.thesaurus.groups]
        members = np.concatenate([np.zeros(0, int), *groups])
        starts = np.cumsum([0, *map(len, groups)])
        of_groups = sparse.csc_matrix(
            (np.ones(len(members)), members, starts), shape=(self._size, len(groups))
        )
        return sparse.hstack([self._usage.parents, of_groups], "csr", np.float32)

    def _nearest(self, rows: Numbers) -> sparse.csr_matrix:
        live = np.flatnonzero(self._usage.in_use)
        found = nearest(rows[live], rows[live], self._count + 2).tocoo()
        other = found.row != found.col
        return sparse.csr_matrix(
            (found.data[other], (live[found.row[other]], live[found.col[other]])),
            shape=(self._size, self._size),
        )

    def _by_family_and_documents(self) -> Iterator[sparse.csr_matrix]:
        sizes = self._families.getnnz(axis=0)
        small = self._families @ diagonal((sizes <= 2 * self._count) / np.maximum(sizes, 1))
        yield strongest(small @ self._families.T, self._count)
        yield strongest(self._meetings, self._count)
        yield strongest(self._usage.associated, self._count)

    @cached_property
    def _meetings(self) -> sparse.csr_matrix:
        scale = diagonal(1 / np.sqrt(np.maximum(self._usage.uses, 1)))
        return scale @ self._usage.together @ scale

    def _cells(self, matrices: Sequence[sparse.csr_matrix]) -> Numbers:
        """The pairs that SKOS lets one link, each as one number."""
        usage, found = self._usage, sum(matrices[1:], matrices[0])
        found = sparse.triu(found + found.T, 1).tocoo()
        first, second = found.row, found.col
        is_open = usage.in_use[first] & usage.in_use[second] & ~usage.in_one_line(first, second)
        return first[is_open].astype(np.int64) * self._size + second[is_open]

    @cached_property
    def _fixed_features(self) -> list[Numbers]:
        """Those that no link bears on."""
        usage, families = self._usage, self._families
        first, second = np.divmod(self._cells_of_all, self._size)

        def alike(rows: Numbers) -> Numbers:
            return paired(rows, rows, first, second)

        by_size = families @ diagonal(1 / np.maximum(families.getnnz(axis=0), 1))
        compared = [*map(alike, self._likeness.values()), paired(by_size, families, first, second)]
        columns = [alike(usage.parents.astype(np.float32)), alike(by_rarity(usage.below.T.tocsr()))]
        # How much of one's name the other's labels, or notes, hold.
        shares = by_rarity(self._names).power(2)
        for held in (self._labels, self._notes):
            if held.nnz:
                columns += either_way(
                    paired(shares, held, first, second), paired(shares, held, second, first)
                )
        counts = [usage.children.getnnz(axis=1), usage.graph.hierarchy.depths]
        counts += [self._labels.getnnz(axis=1), self._names.getnnz(axis=1)]
        if usage.documents:
            compared.append(values_at(self._meetings, first, second))
            columns += [
                values_at(each, first, second) for each in (usage.together, usage.associated)
            ]
            columns.append(alike(strongest(usage.profiles, 3 * CANDIDATES)))
            counts.append(usage.uses)
        for count in counts:
            columns += either_way(count[first], count[second])
        for values in compared:
            columns += [values, *relative(values, first, second, self._is_fixed)]
        return columns
