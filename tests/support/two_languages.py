"""A small synthetic project in two languages, whose topics, trends and faults are planted."""

import random

from support.samples import EX, json_lines, turtle

TOPICS = {
    "Fruit": ["Apple", "Pear", "Plum", "Fig", "Lime", "Date", "Kiwi", "Mango"],
    "Tools": ["Saw", "Drill", "Axe", "File", "Rake", "Spade", "Vice", "Wrench"],
    "Birds": ["Owl", "Wren", "Crow", "Swan", "Gull", "Lark", "Tern", "Finch"],
    "Towns": ["Bath", "York", "Hull", "Leeds", "Ely", "Derby", "Wells", "Ripon"],
}
GERMAN = {"Apple": "Apfel", "Pear": "Birne", "Saw": "Säge", "Owl": "Eule", "Fruit": "Obst"}
GENERAL, RISING, FALLING = "Theory", "Drill", "Wren"
UNUSED = "=Unused"
MISSED, OVERUSED = "Plum", "Swan"  # by the automatic indexer
YEARS = range(2011, 2021)


def _documents():
    chance, documents = random.Random(0), []
    for number in range(800):
        year = YEARS[number % len(YEARS)]
        late = (year - YEARS[0]) / (len(YEARS) - 1)
        topic = chance.choice(list(TOPICS.values()))
        odds = {RISING: late**2, FALLING: (1 - late) ** 2}
        held = {each for each in topic if chance.random() < odds.get(each, 0.4)} | {topic[0]}
        if chance.random() < 0.1:
            held.add(chance.choice([other[1] for other in TOPICS.values() if RISING not in other]))
        if chance.random() < 0.4:
            held.add(GENERAL)
        documents.append({"id": str(number), "title": f"Paper {number}", "year": year, "has": held})
    return documents


DOCUMENTS = _documents()


def by_machine(document):
    """It misses one concept in three documents of four, and adds another to every fifth."""
    number = int(document["id"])
    missed, added = {MISSED} if number % 4 else set(), set() if number % 5 else {OVERUSED}
    return (document["has"] - missed) | added


def holding(*labels, since=0):
    return [each for each in DOCUMENTS if each["has"] >= set(labels) and each["year"] >= since]


def planted_files(folder):
    parents = {label: topic for topic, labels in TOPICS.items() for label in labels}
    lines = [f':unused a skos:Concept ; skos:prefLabel "{UNUSED}"@en .']
    for label in (GENERAL, *TOPICS, *parents):
        lines.append(f':{label} a skos:Concept ; skos:prefLabel "{label}"@en .')
    lines += [f":{label} skos:broader :{topic} ." for label, topic in parents.items()]
    lines += [f':{label} skos:prefLabel "{german}"@de .' for label, german in GERMAN.items()]
    corpora = {
        name: json_lines(
            folder,
            [
                {key: each[key] for key in ("id", "title", "year")}
                | {"concepts": [EX + label for label in sorted(concepts(each))]}
                for each in DOCUMENTS
            ],
            f"{name}.jsonl",
        )
        for name, concepts in (("people", lambda each: each["has"]), ("machine", by_machine))
    }
    return turtle(folder, "\n".join(lines)), corpora
