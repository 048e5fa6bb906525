"""Random thesauri in the styles that files have, random decisions, and what must hold after."""

import bz2
import gzip
import random
import re

import pyoxigraph as ox
import rdflib
from support.samples import EX, HOSTILE, write

import graphsvc

SKOS, XL = "http://www.w3.org/2004/02/skos/core#", "http://www.w3.org/2008/05/skos-xl#"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
WORDS = "oak ash elm fir yew birch pine lime alder larch beech cedar".split()
TEXTS = [*WORDS, *HOSTILE, '"} ; DROP ALL ; #', "\\u0022 } ; CLEAR ALL #"]


def random_thesaurus(folder, seed):
    """With faults of many kinds."""
    dice, lines = random.Random(seed), []
    ways = dice.choice([["broader"], ["narrower"], ["broader", "narrower"]])
    labelling = dice.choice(["plain", "plain", "xl", "blank"])
    graphs = dice.choice([[""], [""], [f"<{EX}g>"], [f"<{EX}g>", f"<{EX}h>"]])
    scheme = dice.choice([f"<{EX}s>", f"<{EX}s>", f"<{EX}an invalid address>"])
    concepts = [f"<{EX}c{n:03}>" for n in range(dice.randint(4, 14))]

    def state(subject, name, value, start=SKOS):
        predicate = TYPE if name == "a" else f"<{start}{name}>"
        lines.append(f"{subject} {predicate} {value} {dice.choice(graphs)} .\n")

    def label(concept, kind, text):
        if labelling == "plain":
            return state(concept, kind + "Label", text)
        node = f"_:l{len(lines)}" if labelling == "blank" else f"<{EX}xl_{len(lines)}>"
        state(concept, kind + "Label", node, XL)
        return state(node, "literalForm", text, XL)

    def hang(child, parent):
        for way in ways if dice.random() < 0.85 else ways[:1]:
            state(*((child, way, parent) if way == "broader" else (parent, way, child)))

    state(scheme, "a", f"<{SKOS}ConceptScheme>")
    for number, concept in enumerate(concepts):
        state(concept, "a", f"<{SKOS}Concept>")
        state(concept, "inScheme", scheme)
        label(concept, "pref", f'"{dice.choice(WORDS)} {number // 3}"@en')
        for _ in range(dice.choice([0, 0, 1, 2])):
            kind, tag = (
                dice.choice(["alt", "alt", "hidden", "pref"]),
                dice.choice(["@en", "@de", ""]),
            )
            label(concept, kind, f'"{dice.choice(WORDS)} {number // 3}"{tag}')
        parents = dice.sample(concepts[:number], min(number, dice.choice([0, 1, 1, 1, 2])))
        for parent in parents:
            hang(concept, parent)
        if not parents:
            state(scheme, "hasTopConcept", concept)
    for _ in range(dice.randint(0, 5)):
        one, other = dice.choices(concepts, k=2)
        name = dice.choice(["related"] * 4 + ["exactMatch", "broadMatch", "broader"])
        hang(one, other) if name == "broader" else state(one, name, other)
    return write(folder, "thesaurus.nq", "".join(lines))


def decide_at_random(project, seed, count):
    dice, graph = random.Random(seed), project.graph
    by_kind = {}
    for finding in project.review()["findings"]:
        by_kind.setdefault(finding["kind"], []).append(finding)
    # Few concepts, so that edits meet.
    near = list(graph.uris)
    if len(near) > 20:
        links = graph.edges("broader").pairs.tolist() or [[0, 1]]
        top = dice.choice(links)[1]
        near = [graph.uris[c] for link in links if top in link for c in link][:20]
    decided = []
    for _ in range(count):
        one, other, text = dice.choice(near), dice.choice(near), dice.choice(TEXTS)
        link = {"concept": one, "relation": dice.choice(["broader", "related"]), "target": other}
        proposals = {
            "link": link,
            "unlink": link,
            "move": {"concept": one, "parent": other},
            "label": {"concept": one, "label": text, "kind": dice.choice(["alt", "pref"])},
            "add": {"label": text, "parent": one},
            "retire": {"concept": one, "successor": other},
        }
        try:
            if (roll := dice.random()) < 0.45 or not by_kind:
                action = dice.choice(list(proposals))
                outcome = project.propose(action, note=text, **proposals[action])
            elif roll < 0.9 or not decided:
                finding = dice.choice(dice.choice(list(by_kind.values())))
                outcome = project.decide("accept", finding["key"], choose=_choices(dice, finding))
            else:
                outcome = project.decide(dice.choice(["reject", "open"]), dice.choice(decided))
        except graphsvc.Conflict:
            continue
        decided += [each["key"] for each in outcome["decided"]]


def _choices(dice, finding):
    if not finding["remedies"]:
        return {}
    number = dice.randrange(len(finding["remedies"]))
    slots = [part for part in finding["remedies"][number] if isinstance(part, dict)]
    chosen = {slot["name"]: dice.choice(slot["options"])["value"] for slot in slots}
    return chosen | {"remedy": number + 1}


def check_the_hand_over(source, folder, seed, count):
    """Gives the number of edits that were accepted."""
    project = graphsvc.load(source)
    known_errors = errors_of(project)
    decide_at_random(project, seed, count)
    corrected, update = folder / "corrected.nq", folder / "update.ru"
    project.export(corrected, format="corrected")
    project.export(update)
    expected = canonical(in_oxigraph(corrected))

    store = in_oxigraph(source)
    store.update(update.read_text())
    assert canonical(store) == expected
    assert canonical(by_rdflib(source, update.read_text())) == canonical(by_rdflib(corrected))

    accepted = {
        each["key"] for each in project.review(state="accepted")["findings"] if each["made"]
    }
    while not all(action["undone"] for action in project.history()[-1:]):
        project.undo()
    project.export(folder / "undone.nq", format="corrected")
    assert canonical(in_oxigraph(folder / "undone.nq")) == canonical(in_oxigraph(source))

    for kind, concepts in errors_of(graphsvc.load(corrected)):
        # Removing one link of a tangle leaves a smaller cycle, which is no new error.
        assert any(kind == name and concepts <= old for name, old in known_errors), (kind, concepts)
    return len(accepted)


def errors_of(project):
    project.run("quality")
    return {
        (name, frozenset(finding.concepts))
        for name, found in project.graph.findings.items()
        if found.kind.level == "error"
        for finding in found
    }


def parsed(file):
    unpack = {".gz": gzip.decompress, ".bz2": bz2.decompress}.get(file.suffix, bytes)
    ending = file.suffixes[-1 if unpack is bytes else -2][1:]
    ending = {"owl": "rdf", "json": "jsonld"}.get(ending, ending)
    content, syntax = unpack(file.read_bytes()), ox.RdfFormat.from_extension(ending)
    return ox.parse(content, syntax, base_iri="file:///thesaurus", lenient=True)


def in_oxigraph(file):
    store = ox.Store()
    store.extend(parsed(file))
    return store


def by_rdflib(file, update=None):
    """Both sides pass through rdflib, which respells some literals."""
    quads = ox.serialize(parsed(file), format=ox.RdfFormat.N_QUADS).decode()
    # It refuses an address with a space, so it stands for a store that has mended those.
    quads = re.sub(r'<http[^<>"]*>', lambda address: address[0].replace(" ", "%20"), quads)
    dataset = rdflib.Dataset().parse(data=quads, format="nquads")
    if update:
        # Its default graph cannot be updated through the dataset.
        has_graphs = re.search(r"^ GRAPH ", update, re.M)
        (dataset if has_graphs else dataset.default_graph).update(update)
    return ox.parse(dataset.serialize(format="nquads"), ox.RdfFormat.N_QUADS, lenient=True)


def canonical(quads):
    dataset = ox.Dataset(quads)
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))
