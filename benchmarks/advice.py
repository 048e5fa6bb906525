"""How often advice agrees with what editors did: in later releases, and in hidden parts."""

import csv
import logging
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measure import argument_parser

import graphsvc

RELEASES = {
    "STW 8.12 to 9.06": ("releases/stw-8.12.ttl.gz", "stw/stw.ttl"),
    "UAT 3.0 to 5.1": ("releases/uat-3.0.rdf.gz", "uat/uat.rdf"),
}
SEMEVAL = ("environment", "science")
#: The seed draws the concepts that `place` learns from.
SEEDS = range(5)

Answers = dict[str, set[str]]


def added_terms(old, new) -> Answers:
    """The label of each concept added under an old one, and its old parents."""
    parents = defaultdict(set)
    for child, parent in new.broader.tolist():
        is_added = new.uris[child] not in old.by_uri and not new.deprecated[child]
        if is_added and new.uris[parent] in old.by_uri:
            parents[new.names[child]].add(new.uris[parent])
    return parents


def retired_concepts(old, new) -> Answers:
    """Each concept that was in use and is now replaced by an old one, and its successors."""
    successors = defaultdict(set)
    for gone, heir in ((new.uris[one], new.uris[other]) for one, other in new.replaced_by):
        if gone in old.by_uri and heir in old.by_uri and not old.deprecated[old.by_uri[gone]]:
            successors[gone].add(heir)
    return successors


def semeval_terms(file: Path, graph: graphsvc.ConceptGraph) -> Answers:
    parents = defaultdict(set)
    with file.open(encoding="utf-8") as lines:
        for row in csv.DictReader(lines, delimiter="\t"):
            parents[row["term"]].add(graph.uris[graph.find(row["parent"])])
    return parents


def share_found(rankings: list[list[dict]], answers: Answers, top: int) -> float:
    pairs = zip(rankings, answers.values(), strict=True)
    return np.mean([any(each["uri"] in true for each in ranked[:top]) for ranked, true in pairs])


def parents_found(project: graphsvc.Project, answers: Answers, model: str | None, top: int) -> str:
    shares = []
    for seed in SEEDS:
        placed = project.run("place", terms=list(answers), model=model, seed=seed).result["terms"]
        shares.append(share_found([each["parents"] for each in placed], answers, top))
    return f"{np.mean(shares):.2f}"


def place_rows(data: Path, model: str | None) -> Iterator[tuple[str, str]]:
    retired = {}
    for name, (old, new) in RELEASES.items():
        project, later = graphsvc.load(data / old), graphsvc.load(data / new).graph.thesaurus
        terms = added_terms(project.graph.thesaurus, later)
        test = f"A true parent in the first five: {name}, {len(terms)} terms"
        yield test, parents_found(project, terms, model, 5)
        retired[name] = project, retired_concepts(project.graph.thesaurus, later)

    figures = []
    for name in SEMEVAL:
        project = graphsvc.load(data / "semeval" / f"{name}.ttl")
        terms = semeval_terms(data / "semeval" / f"{name}.tsv", project.graph)
        figures.append(parents_found(project, terms, model, 1))
    yield "The true parent first: SemEval Environment, Science", ", ".join(figures)

    for name, (project, heirs) in retired.items():
        if heirs:
            found = project.run("place", retire=list(heirs), model=model).result["retire"]
            share = share_found([each["successors"] for each in found], heirs, 5)
            test = f"The editors' successor in the first five: {name}, {len(heirs)} concepts"
            yield test, f"{share:.2f}"


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument(
        "--model",
        default="Xenova/all-MiniLM-L6-v2",
        help="for the second column (default: %(default)s, a download of 24 MB); '' for none",
    )
    parser.add_argument("--only", choices=("place", "advice"), help="the rows of one plugin")
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)
    sources = [] if arguments.only == "advice" else [place_rows]
    if arguments.only != "place":
        from advice_terms_links import rows

        sources.append(rows)
    print("| Test | Without a model | With one |\n|---|---|---|")
    for source in sources:
        without = dict(source(arguments.data, None))
        with_one = dict(source(arguments.data, arguments.model)) if arguments.model else {}
        for test, figures in without.items():
            print(f"| {test} | {figures} | {with_one.get(test, '')} |", flush=True)


if __name__ == "__main__":
    main()
