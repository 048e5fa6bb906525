"""One network from several files."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from graphsvc.errors import InputError
from graphsvc.model.inputs import NetworkFile
from graphsvc.reading.networks.edges import summed
from graphsvc.reading.networks.node_tables import NodeTable
from graphsvc.reading.wording import counted, quoted, some

Nodes = dict[str, tuple[str, str]]


def combined(parts: Sequence[NetworkFile | NodeTable]) -> NetworkFile:
    """Node tables name the others' nodes. Nodes of one URI or name are one, and edges add up."""
    files = [part for part in parts if isinstance(part, NetworkFile)]
    tables = [part for part in parts if isinstance(part, NodeTable)]
    table_names = some(table.report.file for table in tables)
    if not files:
        raise InputError(
            "it lists nodes, and no edges. Give the file of edges together with it (--network). "
            "If its rows are edges, give --network-format edges.",
            file=table_names,
        )
    if len(parts) == 1:
        return files[0]

    listed = _listed_nodes(tables)
    nodes = list(listed.values())
    numbers: dict[Hashable, int] = {key: number for number, key in enumerate(listed)}
    warnings, ends = [], []
    for file in files:
        ids = _ids_by_name(listed, file.nodes)
        if strays := [name for name in file.nodes if tables and name not in ids]:
            cause = f"{counted(len(strays), 'node')} not in {table_names}"
            examples = some(map(quoted, strays))
            if len(strays) == len(file.nodes):
                raise InputError(
                    f"none of its nodes ({examples}) is an id or label in {table_names} "
                    f"({some(map(quoted, listed))}). Check that the files belong together.",
                    file=file.report.file,
                )
            warnings.append(f"{file.report.file}: {cause}, kept without a label: {examples}.")
        seen: Counter[str] = Counter()
        places = []
        for name, uri in zip(file.nodes, file.uris, strict=True):
            seen[uri or name] += 1  # what one file tells apart stays apart
            is_listed = name in ids and seen[uri or name] == 1
            key = ids[name] if is_listed else (uri or name, seen[uri or name])
            places.append(numbers.setdefault(key, len(nodes)))
            if places[-1] == len(nodes):
                nodes.append((name, uri))
        ends.append(np.array(places, np.int32)[file.pairs])

    first, second = np.concatenate(ends).T
    pairs, weights = summed(first, second, np.concatenate([f.weights for f in files]), len(nodes))
    if repeats := len(first) - len(pairs):
        names = some(file.report.file for file in files)
        warnings.append(f"{names}: added up {counted(repeats, 'edge')} that another file has too.")
    report = replace(files[0].report, warnings=(*files[0].report.warnings, *warnings))
    others = tuple(part.report for part in parts if part is not files[0])
    labels, uris = map(list, zip(*nodes, strict=True))
    return NetworkFile(report, labels, uris, pairs, weights, others)


def _listed_nodes(tables: Sequence[NodeTable]) -> Nodes:
    listed: Nodes = {}
    for table in tables:
        for key, node in table.nodes.items():
            if listed.setdefault(key, node) != node:
                raise InputError(
                    f"the id {quoted(key)} is {quoted(node[0])} here, and {quoted(listed[key][0])} "
                    "in another list of nodes. Make a project of each network.",
                    file=table.report.file,
                )
    return listed


def _ids_by_name(listed: Nodes, names: Sequence[str]) -> dict[str, str]:
    """Edges name their ends by id or, where that fits more of them, by label."""
    by_id = {key: key for key in listed}
    by_label = {label: key for key, (label, _) in reversed(listed.items())}
    return max(by_id, by_label, key=lambda ids: sum(name in ids for name in names))
