"""How soon large views show, and their frame times while panning, beside the small example's."""

import logging
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from measure import argument_parser
from playwright.sync_api import Browser, sync_playwright

import graphsvc
from graphsvc.cli.example import write_example

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.browser import launch

PAINTED = "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
RECORD = (
    "() => { window.stamps = []; (function tick(now) { if (now) stamps.push(now); "
    "requestAnimationFrame(tick); })(); }"
)


def measure(browser: Browser, title: str, project: graphsvc.Project, view: str, file: Path) -> None:
    project.export(file)
    page = browser.new_page(viewport={"width": 1366, "height": 850})
    start = time.perf_counter()
    page.goto(f"{file.as_uri()}#view={view}")
    page.wait_for_selector("canvas[width]")
    page.evaluate(PAINTED)
    seconds = time.perf_counter() - start
    page.get_by_label("Zoom in").click()
    page.wait_for_timeout(1000)
    page.mouse.move(800, 450)
    page.mouse.down()
    page.evaluate(RECORD)
    for step in range(180):
        page.mouse.move(800 + 150 * np.sin(step / 15), 450 + 100 * np.sin(step / 20))
    frames = np.diff(page.evaluate("stamps"))
    print(
        f"{title}: {file.stat().st_size / 1e6:.1f} MB, shown in {seconds:.1f} s; frames: median "
        f"{np.median(frames):.0f} ms, 95th percentile {np.percentile(frames, 95):.0f} ms"
    )
    page.close()


def main() -> None:
    data = argument_parser(__doc__).parse_args().data
    logging.disable()
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        browser, file = launch(playwright), Path(scratch, "report.html")
        measure(
            browser, "example, map", graphsvc.analyze(*write_example(Path(scratch))), "map", file
        )
        every_concept = {"cooccurrence": {"min_occurrences": 1}}
        tate = graphsvc.analyze(
            data / "tate/subjects.ttl", data / "tate/artworks.jsonl.gz", settings=every_concept
        )
        measure(browser, f"Tate, map of {len(tate.graph.mapped):,}", tate, "map", file)
        measure(
            browser,
            "GTAA, ICE-Map",
            graphsvc.analyze(data / "thesauri/gtaa.ttl.bz2"),
            "ice-map",
            file,
        )


if __name__ == "__main__":
    main()
