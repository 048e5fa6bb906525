"""A network's nodes as concepts."""

from urllib.parse import quote

import numpy as np

from graphsvc.model.inputs import NetworkFile
from graphsvc.model.network import Network
from graphsvc.model.thesaurus import Thesaurus
from graphsvc.reading.joining.minting import NODE, with_concepts
from graphsvc.reading.joining.resolver import Resolver
from graphsvc.reading.wording import counted, quoted, some


def with_network(
    thesaurus: Thesaurus, file: NetworkFile, warnings: list[str]
) -> tuple[Thesaurus, Network]:
    """Each node becomes the concept that it names, or else a new one."""
    resolver, known = Resolver(thesaurus), len(thesaurus)
    numbers, taken = [], set()
    new: dict[str, str] = {}
    for name, uri in zip(file.nodes, file.uris, strict=True):
        if known:
            concept = resolver.by_uri(uri or name)
            named = [concept] if concept is not None else resolver.by_text(name)
            if len(named) == 1 and named[0] not in taken:
                taken.add(named[0])
                numbers.append(named[0])
                continue
        uri = uri or NODE + quote(name, safe="")
        numbers.append(known + len(new))
        new[f"{uri}-{len(new)}" if uri in new or uri in thesaurus.by_uri else uri] = name
    if new and known:
        warnings.append(
            f"{file.report.file}: {counted(len(new), 'node')} naming no single concept, added as "
            f"new ones: {some(map(quoted, new.values()))}."
        )
    vertices, pairs, weights = np.array(numbers, np.int32), file.pairs, file.weights
    if known:
        pairs = np.sort(vertices[pairs], axis=1)
        order = np.argsort(pairs[:, 0].astype(np.int64) * (known + len(new)) + pairs[:, 1])
        pairs, weights = pairs[order], weights[order]
    network = Network(np.sort(vertices), pairs, weights, weights)
    return with_concepts(thesaurus, list(new), list(new.values())), network
