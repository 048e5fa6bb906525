"""What a watcher sees while a change is worked out."""

import graphsvc


def test_the_map_comes_first_and_nothing_outdated_is_shown(example_files):
    seen, begun = [], set()
    project = graphsvc.Project(progress=lambda _, words="": begun.add(words.partition(":")[0]))
    project._watcher = lambda so_far, _: seen.append(so_far().graph.steps)
    project.analyze(*example_files)
    assert set(seen[0]) == {"cooccurrence", "vos", "clusters"}
    assert {"matrix", "density"} <= set(seen[-1])
    before = project.graph.steps

    seen.clear()
    begun.clear()
    project.run("cooccurrence", min_occurrences=12)
    after = project.graph.steps
    assert after["vos"].checksum != before["vos"].checksum
    assert {"vos", "clusters", "quality", "treemap"} <= set(seen[0])
    assert not {"density", "matrix"} & set(seen[0])
    assert all(step is after[name] for steps in seen for name, step in steps.items())
    assert "matrix" in begun and not {"quality", "treemap"} & begun
