"""Adding files to what a project has already read."""

import hashlib
import json
import logging
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from graphsvc.errors import InputError, unknown_name
from graphsvc.model.dataset import Dataset
from graphsvc.model.inputs import CorpusFile, Inputs, NetworkFile, ReplacementList
from graphsvc.progress import Progress, portion
from graphsvc.reading.options import VARIANT_CHOICES, ReadOptions
from graphsvc.version import __version__

log = logging.getLogger("graphsvc")

DEFAULT_CORPUS = "corpus"
CORPUS_NAME = re.compile(r"\w[\w .-]*")


@dataclass(frozen=True)
class NewFiles:
    thesauri: list[Any]  # paths, URLs and rdflib graphs
    corpora: list[tuple[str, Any]]  # names, with paths or URLs
    networks: list[Any]  # paths and NetworkX graphs, which make one network
    options: ReadOptions

    @classmethod
    def from_arguments(
        cls, thesaurus: Any, corpus: Any, network: Any, options: Mapping[str, Any]
    ) -> "NewFiles":
        from graphsvc.reading.remote import is_url

        named = corpus if isinstance(corpus, Mapping) else {DEFAULT_CORPUS: corpus}
        for name in named:
            if not CORPUS_NAME.fullmatch(name) or name == "intrinsic":
                raise InputError(
                    f"'{name}' cannot name a corpus. Use letters, digits, '-' and '_', "
                    "and any word but 'intrinsic'."
                )
        for file in (file for files in named.values() for file in _listed(files)):
            if not isinstance(file, str | os.PathLike):
                raise InputError(f"A corpus must be a path or a URL, not a {type(file).__name__}.")
        corpora = [
            (name, file if is_url(file) else Path(file))
            for name, files in named.items()
            for file in _listed(files)
        ]
        networks = [
            Path(each) if isinstance(each, str | os.PathLike) else each for each in _listed(network)
        ]
        return cls(_listed(thesaurus), corpora, networks, _read_options(options))

    def __bool__(self) -> bool:
        options = self.options
        changes = options.language or options.match or options.remove_corpus or options.variants
        return bool(self.thesauri or self.corpora or self.networks or changes)


def add_files(old: Inputs, new: NewFiles, progress: Progress) -> Inputs:
    """A file that was loaded before, by path or by content, takes its own place."""
    from graphsvc.reading.corpora.collecting import Collector
    from graphsvc.reading.corpora.formats import read_corpus
    from graphsvc.reading.misplaced import check_places
    from graphsvc.reading.networks import read_network
    from graphsvc.reading.thesauri import read_thesaurus

    options = replace(new.options, language=new.options.language or old.language)
    new, replacements = _without_replacement_lists(new, old.replacements)
    check_places(new.thesauri, [file for _, file in new.corpora], options)
    thesaurus_share = 0.3 if new.corpora else 1.0
    thesaurus = old.thesaurus
    if new.thesauri or (thesaurus is not None and options.language != old.language):
        is_replaced = options.replace_thesaurus and new.thesauri
        kept = thesaurus.sources if thesaurus and not is_replaced else ()
        part = portion(progress, 0, thesaurus_share)
        thesaurus = read_thesaurus(new.thesauri, options, part, kept)

    names = {file.corpus for file in old.corpora}
    for name in set(options.remove_corpus) - names:
        raise unknown_name("corpus", name, names)
    corpora = [file for file in old.corpora if file.corpus not in options.remove_corpus]
    collector = Collector(thesaurus, options)
    share = (1 - thesaurus_share) / max(len(new.corpora), 1)
    for number, (name, path) in enumerate(new.corpora):
        start = thesaurus_share + number * share
        part = portion(progress, start, start + share)
        for file in read_corpus(name, path, collector, part):
            corpora = _with_file(corpora, file)
    if thesaurus is not None and thesaurus is not old.thesaurus:
        stale = [file for file in corpora if file.matches is not None or not file.terms]
    else:
        stale = []
    if options.match and not new.corpora:
        stale = [file for file in corpora if file.text or file in stale]
        if thesaurus is None or not any(file.text for file in stale):
            raise InputError(
                "Matching needs a thesaurus and the text: give the corpus files (-c) with --match."
            )
    stale = [file for file in stale if file in old.corpora]
    corpora = [
        collector.matched_again(file, portion(progress, 0.9, 1))
        if file in stale and file.text
        else file
        for file in corpora
    ]
    _warn_of_old_matches([file for file in stale if not file.text])

    network = read_network(new.networks, options) if new.networks else old.network
    if old.network and network:
        _warn_of_replaced_files(old.network, network)
    if thesaurus is None and not corpora and network is None:
        raise nothing_to_load()
    if options.variants == "fold" and thesaurus is not None:
        log.warning("--variants changes nothing here: the thesaurus says what is one concept.")
    variants = options.variants or old.variants
    return Inputs(thesaurus, tuple(corpora), network, options.language, variants, replacements)


def nothing_to_load() -> InputError:
    return InputError("Give a thesaurus (-t), a corpus (-c) or a network (--network).")


def dataset_checksum(dataset: Dataset) -> str:
    """Covers the files, and what the options made of them; not where the files were."""
    thesaurus = dataset.thesaurus
    files = [(report.checksum, report.columns, report.counts) for report in dataset.reports]
    names = [__version__, files, thesaurus.uris, thesaurus.names, list(dataset.sets)]
    digest = hashlib.sha256(json.dumps(names, default=int).encode())
    arrays: list[Any] = [thesaurus.broader, thesaurus.related]
    for annotations in dataset.sets.values():
        arrays += [annotations.matrix.indptr, annotations.matrix.indices]
    if dataset.network is not None:
        arrays += [dataset.network.pairs, dataset.network.weights]
    for array in arrays:
        digest.update(array.tobytes())
    return digest.hexdigest()


def _listed(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if isinstance(given, list | tuple) else [given]


def _read_options(given: Mapping[str, Any]) -> ReadOptions:
    defaults = {field.name: field.default for field in fields(ReadOptions)}
    values: dict[str, Any] = {}
    for name, value in given.items():
        if name not in defaults:
            raise unknown_name("reading option", name, defaults)
        values[name] = tuple(_listed(value)) if defaults[name] == () else value
    if values.get("variants") not in (None, *VARIANT_CHOICES):
        raise unknown_name("choice for --variants", values["variants"], VARIANT_CHOICES)
    return ReadOptions(**values)


def _without_replacement_lists(
    new: NewFiles, old: Sequence[ReplacementList]
) -> tuple[NewFiles, tuple[ReplacementList, ...]]:
    """VOSviewer calls these thesauri, so they are given as such."""
    from graphsvc.reading.joining.replacements import replacement_list

    found = [replacement_list(given, new.options) for given in new.thesauri]
    thesauri = [given for given, each in zip(new.thesauri, found, strict=True) if not each]
    kept = () if new.options.replace_thesaurus and new.thesauri else old
    by_file = {each.report.origin or each.report.file: each for each in (*kept, *found) if each}
    return replace(new, thesauri=thesauri), tuple(by_file.values())


def _with_file(corpora: Sequence[CorpusFile], new: CorpusFile) -> list[CorpusFile]:
    def is_same(old: CorpusFile) -> bool:
        same_origin = bool(new.report.origin) and old.report.origin == new.report.origin
        same_content = old.report.checksum == new.report.checksum
        return old.corpus == new.corpus and (same_origin or same_content)

    for old in filter(is_same, corpora):
        if old.report.origin != new.report.origin:
            log.warning(
                "%s is a copy of %s: its documents are counted once.",
                new.report.file,
                old.report.file,
            )
    return list(dict.fromkeys([*(new if is_same(old) else old for old in corpora), new]))


def _warn_of_replaced_files(old: NetworkFile, new: NetworkFile) -> None:
    kept = {report.checksum for report in new.reports}
    if gone := [report.file for report in old.reports if report.checksum not in kept]:
        log.warning(
            "%s replaces the network of %s. To join files, load them together.",
            new.report.file,
            ", ".join(gone),
        )


def _warn_of_old_matches(corpora: Sequence[CorpusFile]) -> None:
    if files := [file.report.file for file in corpora if file.matches is not None]:
        log.warning(
            "The text of %s was matched before the thesaurus or its language changed, and was not "
            "kept. Load it again to find the new labels.",
            ", ".join(files),
        )
