import re
import runpy
from pathlib import Path

from graphsvc_plugins.quality.kinds import KINDS

ROOT = Path(__file__).parents[1]


def test_the_reference_is_current():
    made = runpy.run_path(str(ROOT / "docs/make_reference.py"))["reference"]()
    assert (ROOT / "docs/reference.md").read_text() == made, "run docs/make_reference.py"


def test_every_check_is_documented_with_its_severity():
    rows = re.findall(
        r"^\| `([a-z-]+)` \| (error|warning|info) \|", (ROOT / "docs/checks.md").read_text(), re.M
    )
    assert dict(rows) == {name: kind.level for name, kind in KINDS.items()}


def test_links_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
    targets = [
        page.parent / target
        for page in pages
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    ]
    assert len(targets) > 40
    assert [target for target in targets if not target.exists()] == []
