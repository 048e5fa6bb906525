"""Draws the manual's pictures from STW: python docs/make_pictures.py DATA"""

import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

import graphsvc

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.browser import launch

PICTURES = Path(__file__).with_name("pictures")
VIEWS = ["map", "density", "contours", "clusters", "cluster-density", "cluster-bundles"]
VIEWS += ["edge-bundles", "mst", "ice-map", "matrix"]


def keep(file: Path, name: str) -> None:
    picture = Image.open(file).convert("RGB")
    picture.thumbnail((1400, 1400), Image.Resampling.LANCZOS)
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=500).save(
        PICTURES / f"{name}.png", optimize=True
    )


def main(data: Path, scratch: Path) -> None:
    project, file = (
        graphsvc.analyze(data / "stw/stw.ttl", data / "stw/econstor.jsonl"),
        scratch / "picture.png",
    )
    drawings = [(view, view, {}) for view in VIEWS]
    drawings.append(("centrality", "map", {"color": "betweenness"}))
    for name, view, params in drawings:
        project.draw(view, file, **params)
        keep(file, name)
    for layout in ("concept-map", "sfdp", "radial"):
        copy = project.in_memory()
        copy.run(layout)
        copy.draw("map", file, color="branch" if layout == "radial" else "cluster")
        keep(file, layout)
    for view, thesaurus, corpus in (
        ("trends", "stw/stw.ttl", "stw/nber-titles.csv"),
        ("agreement", "uat/uat.rdf", "uat/papers.jsonl.gz"),
    ):
        graphsvc.load(data / thesaurus, data / corpus, match=True).draw(view, file)
        keep(file, view)

    project.export(scratch / "report.html")
    selected = project.graph.uris[project.graph.find("Monetary policy")]
    with sync_playwright() as playwright:
        for view, place in (
            ("map", f"map&concept={selected}"),
            ("ice-map", "ice-map"),
            ("review", "findings&kind=move"),
        ):
            page = launch(playwright).new_page(viewport={"width": 1400, "height": 800})
            page.goto(f"{(scratch / 'report.html').as_uri()}#view={place}")
            page.wait_for_timeout(1500)
            page.screenshot(path=file)
            keep(file, f"viewer-{view}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), Path(folder))
