"""What SKOS, OWL and RDFS statements say about concepts and their links."""

import re
from collections.abc import Iterable, Sequence
from itertools import repeat

import numpy as np

from graphsvc.errors import InputError
from graphsvc.model.arrays import Bools, Ints, no_ints
from graphsvc.model.rdf_source import RdfSource
from graphsvc.model.thesaurus import Group, Thesaurus
from graphsvc.reading.rdf.statements import Statements
from graphsvc.reading.rdf.syntax import FILE_BASE
from graphsvc.reading.rdf.terms import DCT, ISOTHES, OBO, OBO_IN_OWL, OWL, RDF, RDFS, SKOS, TYPE
from graphsvc.reading.thesauri import labels
from graphsvc.reading.thesauri.classes import (
    GROUP_KINDS,
    SUBCLASS,
    Instances,
    Links,
    by_second,
    closure,
    grouped_by_second,
    named_classes,
)
from graphsvc.reading.thesauri.releases import release_warnings
from graphsvc.reading.wording import counted, quoted, some

_ISO_KINDS = ("Generic", "Partitive", "Instantial")
BROADER = (SKOS + "broader", *(f"{ISOTHES}broader{kind}" for kind in _ISO_KINDS))
NARROWER = (SKOS + "narrower", *(f"{ISOTHES}narrower{kind}" for kind in _ISO_KINDS))
RELATED = SKOS + "related"
ABOVE, BELOW = SKOS + "broaderTransitive", SKOS + "narrowerTransitive"
REPLACED_BY = (DCT + "isReplacedBy", OBO + "IAO_0100001", OBO_IN_OWL + "replacedBy")
MAPPINGS = tuple(f"{SKOS}{kind}Match" for kind in ("exact", "close", "broad", "narrow", "related"))
SUBPROPERTY = RDFS + "subPropertyOf"
PREDICATES = (
    *(TYPE, SUBCLASS, SUBPROPERTY, *BROADER, *NARROWER, RELATED, ABOVE, BELOW, *REPLACED_BY),
    *(DCT + "replaces", OWL + "deprecated", RDF + "first", RDF + "rest"),
    *(SKOS + name for name in ("inScheme", "topConceptOf", "hasTopConcept", "semanticRelation")),
    *(SKOS + "member", SKOS + "memberList", *MAPPINGS, *labels.PREDICATES),
)
_NOT_IN_IRI = bytes(range(0x21)) + b'<>"{}|\\^`'
_INVALID_IRI = re.compile(f"[{re.escape(_NOT_IN_IRI.decode())}]|#.*#")


def special_predicates(statements: Statements) -> dict[str, str]:
    """A thesaurus's own kinds of broader, narrower and related link, each with its SKOS kind."""
    below = by_second(statements.links(SUBPROPERTY))
    return {
        special: general
        for general in (BROADER[0], NARROWER[0], RELATED)
        for special in sorted(closure(general, below))
        if special not in PREDICATES and not special.startswith(SKOS)
    }


def thesaurus_from(
    statements: Statements, sources: Sequence[RdfSource], language: str | None
) -> Thesaurus:
    files = some(source.report.file for source in sources)
    warnings: list[str] = []
    instances = Instances(statements)
    declared = instances.of(SKOS + "Concept")
    broader = statements.links(*BROADER) + _turned(statements.links(*NARROWER))
    related = statements.links(RELATED)
    transitive = statements.links(ABOVE) + _turned(statements.links(BELOW))
    linked = broader + related + transitive + statements.links(SKOS + "semanticRelation")
    concepts = declared | {end for link in linked for end in link}
    classes, subclass_links = named_classes(statements, instances)
    # Beside SKOS concepts, classes are mostly the file's own schema, unless they are its bulk.
    if not concepts or (subclass_links and not broader and len(classes) >= len(declared)):
        if concepts:
            warnings.append("took its OWL or RDFS classes as concepts, beside those of SKOS.")
        declared, broader = declared | classes, subclass_links
        concepts |= declared | {end for link in broader for end in link}
    elif len(skipped := {end for link in subclass_links for end in link} - concepts) > max(
        len(concepts) / 10, 2
    ):
        warnings.append(
            f"left out {counted(len(skipped), 'class', 'classes')} of OWL or RDFS, since it has "
            f"SKOS concepts: {some(sorted(skipped), 2)}. To load them, type them skos:Concept."
        )
    concepts |= _untyped_with_labels(statements, concepts)
    if not concepts:
        concepts = {uri for uri, _ in statements.links(*MAPPINGS, SKOS + "topConceptOf")}
        concepts |= {uri for _, uri in statements.links(SKOS + "hasTopConcept")}
    misspelled = {
        kind.rpartition("core")[0] + "core#"
        for kind in instances.types()
        if "/skos/core" in kind and not kind.startswith(SKOS)
    }
    if misspelled:
        cause = f"it writes SKOS's namespace as {min(misspelled)}. Change that to {SKOS}"
        if not concepts:
            raise InputError(cause, file=files)
        warnings.append(f"{cause}; until then those statements are left out.")
    if not concepts:
        raise InputError(
            f"its {counted(statements.count, 'statement')} name no skos:Concept, no SKOS link and "
            "no OWL or RDFS class. If it holds documents, give it as a corpus (-c).",
            file=files,
        )

    uris = sorted(filter(concepts.__contains__, statements.uris))  # files are often in order
    numbers = dict(zip(uris, range(len(uris)), strict=True))
    replaced = statements.links(*REPLACED_BY) + _turned(statements.links(DCT + "replaces"))
    replaced += [(old, new) for old, new, _ in statements.texts(*REPLACED_BY)]
    flagged = statements.texts(OWL + "deprecated")
    deprecated = {uri for uri, value, _ in flagged if value.strip().lower() in ("true", "1")}
    deprecated |= instances.of(OWL + "DeprecatedClass")
    deprecated |= {old for old, new in replaced if old != new}
    if broader_of_chains := _direct_among(transitive, broader):
        broader += broader_of_chains
        warnings.append(
            f"{counted(len(broader_of_chains), 'link')} stated only as skos:broaderTransitive or "
            "skos:narrowerTransitive are used as broader links."
        )
    undeclared = concepts - declared
    warnings += _doubts(statements, instances, uris, undeclared)

    concept_of = np.fromiter(map(numbers.get, statements.uris, repeat(-1)), np.int32)
    names = labels.Labels(statements, uris, concept_of, language)
    related_pairs = _pairs(related, numbers, unordered=True)
    groups = tuple(_groups(statements, instances, concept_of, names))
    schemes = sorted(groups, key=lambda group: (group.kind != "scheme", -len(group.members)))
    titled = [group.label for group in schemes[:1] if group.kind == "scheme"]
    return Thesaurus(
        uris=uris,
        names=names.shown,
        language=names.language,
        deprecated=_flags(deprecated, numbers),
        undeclared=_flags(undeclared, numbers),
        labels=names.labels,
        notes=names.notes,
        broader=_pairs(broader, numbers),
        related=related_pairs,
        replaced_by=_pairs(replaced, numbers),
        groups=groups,
        prefixes={name: uri for source in sources for name, uri in source.prefixes.items()},
        title=titled[0] if titled and names.is_titled(schemes[0].uri) else files,
        sources=tuple(sources),
        warnings=(
            *release_warnings(statements, sources),
            *(f"{files}: {warning}" for warning in warnings + names.warnings),
        ),
    )


def _turned(links: Links) -> Links:
    return [(second, first) for first, second in links]


def _untyped_with_labels(statements: Statements, concepts: set[str]) -> set[str]:
    """Resources with a preferred label that nothing shows to be anything but a concept."""
    found = set(statements.uris[statements.text_columns(SKOS + "prefLabel").subjects]) - concepts
    if found:
        others = (
            TYPE,
            SUBCLASS,
            SUBPROPERTY,
            *(SKOS + name for name in ("member", "memberList", "hasTopConcept")),
        )
        in_schemes = statements.numbered_links(SKOS + "inScheme", SKOS + "topConceptOf")
        known = np.union1d(statements.numbered_links(*others)[:, 0], in_schemes[:, 1])
        found.difference_update(statements.uris[known])
    return found


def _direct_among(transitive: Links, broader: Links) -> Links:
    """For concepts with no broader link, the transitive links that no other two imply."""
    has_parent = {child for child, _ in broader}
    above = by_second(_turned(transitive + broader)) if transitive else {}
    direct = []
    for child in sorted({child for child, _ in transitive} - has_parent):
        ancestors = set(above[child]) - {child}
        further = {top for middle in ancestors for top in above.get(middle, ()) if top != middle}
        direct += [(child, parent) for parent in sorted(ancestors - further or ancestors)]
    return direct


def _flags(uris: set[str], numbers: dict[str, int]) -> Bools:
    flags = np.zeros(len(numbers), bool)
    flags[[numbers[uri] for uri in uris if uri in numbers]] = True
    return flags


def _pairs(links: Links, numbers: dict[str, int], unordered: bool = False) -> Ints:
    ends = [numbers.get(end, -1) for link in links for end in link]
    pairs = np.array(ends, np.int64).reshape(-1, 2)
    pairs = pairs[(pairs >= 0).all(axis=1)]
    pairs = np.sort(pairs, axis=1) if unordered else pairs
    keys = np.unique(pairs[:, 0] * len(numbers) + pairs[:, 1])
    return np.column_stack(np.divmod(keys, len(numbers))).astype(np.int32)


def _invalid_among(uris: list[str]) -> set[str]:
    everything = "".join(uris).encode(errors="replace")
    is_plain = len(everything.translate(None, _NOT_IN_IRI + b"#")) == len(everything)
    return set() if is_plain else set(filter(_INVALID_IRI.search, uris))


def _doubts(
    statements: Statements, instances: Instances, uris: list[str], untyped: set[str]
) -> list[str]:
    doubts = []
    if untyped:
        doubts.append(
            f"{counted(len(untyped), 'concept')} not typed skos:Concept, but linked or labelled "
            "like one, loaded as "
            f"undeclared: {some(sorted(untyped), 2)}."
        )
    others = instances.of_exactly(set(instances.types()) - {SKOS + "Concept"})
    if invalid := sorted(_invalid_among([*uris, *others])):
        doubts.append(
            f"{counted(len(invalid), 'invalid IRI')} (with a space, a second '#' or the like) "
            f"loaded as written: {some(map(quoted, invalid), 2)}. Other tools may refuse the file."
        )
    if relative := sum(map(str.startswith, uris, repeat(FILE_BASE.rpartition("/")[0] + "/"))):
        doubts.append(
            f"{counted(relative, 'concept')} with a relative or file URI; without a base in the "
            f"file, such URIs are resolved against {FILE_BASE}."
        )
    if as_text := statements.texts(*BROADER, *NARROWER, RELATED):
        doubts.append(
            f"{counted(len(as_text), 'link')} to a text instead of a concept skipped, such as "
            f"{quoted(as_text[0][1])} on {as_text[0][0]}. Link to the concept's URI."
        )
    return doubts


def _groups(
    statements: Statements, instances: Instances, concept_of: Ints, names: labels.Labels
) -> Iterable[Group]:
    kinds = {uri: kind for name, kind in GROUP_KINDS.items() for uri in instances.of(name)}
    in_schemes = np.concatenate(
        [
            statements.numbered_links(SKOS + "inScheme", SKOS + "topConceptOf"),
            statements.numbered_links(SKOS + "hasTopConcept")[:, ::-1],
        ]
    )
    kinds = dict.fromkeys(statements.uris[np.unique(in_schemes[:, 1])], "scheme") | kinds
    held = statements.numbered_links(SKOS + "member")[:, ::-1]
    members = grouped_by_second(np.concatenate([in_schemes, held, _listed(statements)]), statements)
    for uri, kind in sorted(kinds.items()):
        found = concept_of[members.get(uri, no_ints())]
        yield Group(uri, names.of_other(uri), kind, np.unique(found[found >= 0]))


def _listed(statements: Statements) -> Ints:
    """Rows of (member, ordered collection)."""
    firsts = dict(statements.numbered_links(RDF + "first").tolist())
    rests = by_second(statements.numbered_links(RDF + "rest")[:, ::-1].tolist())
    pairs = [
        (firsts[cell], group)
        for group, start in statements.numbered_links(SKOS + "memberList").tolist()
        for cell in closure(start, rests)
        if cell in firsts
    ]
    return np.array(pairs, np.int32).reshape(-1, 2)
