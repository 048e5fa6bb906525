"""How long a user waits in a real browser: from "Analyse" to the map, and for each new filter."""

import statistics
import sys
import tempfile
from pathlib import Path

from measure import argument_parser
from playwright.sync_api import Page, expect, sync_playwright

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.browser import launch
from support.server import Server

PROJECTS = {
    "STW": ("stw/stw.ttl", "stw/econstor.jsonl"),
    "UAT": ("uat/uat.rdf", "uat/papers.jsonl.gz"),
}
CHOOSING_SECONDS = 8  # a user's time in the file dialogs, in which the server warms up
FILTERS = 5
PATIENCE_MILLISECONDS = 600_000
PAINTED = "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
#: The map's own description names the number of its concepts.
SHOWN = "() => document.querySelector('[role=application]')?.ariaLabel"


def until_done(page: Page) -> None:
    page.wait_for_selector(".banner.working", state="detached")
    expect(page.get_by_role("alert")).to_have_count(0)


def upload(page: Page, url: str, files: list[Path]) -> tuple[float, float]:
    """The seconds until the map is painted, and until all is there."""
    page.goto(url)
    page.wait_for_timeout(1000 * CHOOSING_SECONDS)
    for role, file in zip(("thesaurus", "corpus"), files, strict=True):
        page.locator(f"[name={role}]").set_input_files(file)
    page.wait_for_selector(".previews[aria-busy=false] .first-rows")
    page.evaluate("location.hash = 'view=map'")
    start = page.evaluate("document.querySelector('.upload .primary').click(), performance.now()")
    page.wait_for_selector("canvas[width]")
    to_map = since(page, start)
    until_done(page)
    return to_map, since(page, start)


def since(page: Page, start: float) -> float:
    page.evaluate(PAINTED)
    return (page.evaluate("performance.now()") - start) / 1000


def filters(page: Page) -> list[tuple[float, float]]:
    """Picks the largest branches, one more each time."""
    page.get_by_text("Pick branches").click()
    boxes = page.get_by_role("region", name="Map filter").get_by_role("checkbox")
    boxes.first.wait_for()
    times = []
    for box in boxes.all()[:FILTERS]:
        before = page.evaluate(SHOWN)
        start = box.evaluate("box => (box.click(), performance.now())")
        page.wait_for_function(f"before => ({SHOWN})() !== before", arg=before)
        to_map = since(page, start)
        until_done(page)
        times.append((to_map, since(page, start)))
    return times


def main() -> None:
    data = argument_parser(__doc__).parse_args().data
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        browser = launch(playwright)
        with Server(Path(scratch, "data")) as server:
            for title, files in PROJECTS.items():
                page = browser.new_page(viewport={"width": 1366, "height": 850})
                page.set_default_timeout(PATIENCE_MILLISECONDS)
                to_map, whole = upload(page, server.url, [data / file for file in files])
                figures = f"{to_map:.2f} s of {whole:.2f} s, a share of {to_map / whole:.2f}"
                print(f"{title}, from upload to the map: {figures}", flush=True)
                to_maps, wholes = zip(*filters(page), strict=True)
                print(
                    f"{title}, from a filter to the map: median {statistics.median(to_maps):.2f} "
                    f"s, at most {max(to_maps):.2f} s; to all results: median "
                    f"{statistics.median(wholes):.2f} s",
                    flush=True,
                )
                page.close()


if __name__ == "__main__":
    main()
