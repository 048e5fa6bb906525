import json

from support.commands import graphsvc as command
from support.samples import FINANCE, turtle, with_labels

CLASH = ":central skos:related :finance ."


def test_the_whole_loop(tmp_path):
    out, corrected = tmp_path / "out", tmp_path / "corrected.rdf"
    command("load", "-t", turtle(tmp_path, FINANCE + CLASH), "-o", out)
    command("run", out, "quality")
    assert command("review", out).stdout.startswith("error: ")
    key = command("review", out, "--kind", "relation-clashes").stdout.splitlines()[2].split()[0]
    assert "Did you mean" in command("decide", out, "accept", "relation-clash", status=2).stderr
    command("decide", out, "accept", key, "--note", "-so", env={"GRAPHSVC_USER": "AB"})
    command("export", out, corrected, "--format", "corrected")
    command("check", corrected)
    loaded = command("load", "-t", corrected, "--replace-thesaurus", "-o", out)
    assert "0 new, 1 gone" in loaded.stdout
    (done,) = json.loads(command("review", out, "--state", "done", "--json").stdout)["findings"]
    assert (done["key"], done["note"], done["by"]) == (key, "-so", "AB")
    assert "Undone: Accepted" in command("decide", out, "undo").stdout


def test_a_baseline_fails_only_on_what_is_new(tmp_path):
    old = turtle(tmp_path, FINANCE + CLASH, "old.ttl")
    same = turtle(tmp_path, CLASH + FINANCE + ':banks skos:altLabel "Houses"@en .', "same.ttl")
    worse = turtle(tmp_path, FINANCE + CLASH + ":cafe skos:related :cafe .", "worse.ttl")
    assert "errors: 0" in command("check", same, "--baseline", old).stdout
    checks = json.loads(command("check", worse, "--baseline", old, "--json", status=1).stdout)
    counts = {name: check["count"] for name, check in checks["checks"].items()}
    assert (counts["reflexive-relations"], counts["relation-clashes"]) == (1, 0)


def test_check_names_a_habit_and_keeps_its_count(tmp_path):
    links = "".join(f":c{n} skos:broader :c1, :c0 .\n" for n in range(2, 62))
    body = with_labels([f"Concept {n}" for n in range(62)]) + links + ":c1 skos:broader :c0 ."
    done = command("check", turtle(tmp_path, body), "--fail-on", "warning", status=1)
    assert "hierarchical-redundancy (60)\n  This concerns 98% of the concepts" in done.stdout
