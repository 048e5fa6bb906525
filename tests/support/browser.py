"""Driving the viewer. What a canvas shows is read from the view's own "Save SVG"."""

import shutil
from pathlib import Path

from lxml import etree
from playwright.sync_api import expect

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


def launch(playwright):
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    return playwright.chromium.launch(executable_path=next(found, None), args=QUIET)


class Viewer:
    def __init__(self, page, own_url):
        self.page, self.faults = page, []
        self.panel = page.get_by_role("complementary", name="Concept")
        self.surface = page.get_by_role("application")
        page.on(
            "console", lambda message: message.type == "error" and self.faults.append(message.text)
        )
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on(
            "request",
            lambda request: (
                request.url.startswith((own_url, "file:", "data:", "blob:"))
                or self.faults.append(request.url)
            ),
        )

    def open(self, view):
        self.page.get_by_role("navigation", name="Views").get_by_role(
            "link", name=view, exact=True
        ).click()

    def search(self, text):
        self.page.get_by_label("Search concepts").fill(text)
        self.page.keyboard.press("Enter")

    def control(self, label):
        return self.page.get_by_label(label, exact=True)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def download(self, button):
        with self.page.expect_download(timeout=60_000) as saved:
            button.click()
        return Path(saved.value.path()).read_bytes()

    def picture(self):
        self.page.wait_for_timeout(100)
        expect(self.page.locator(".layers[style*=scale]")).to_have_count(0)  # a zoom has settled
        return self.download(self.button("Save SVG"))

    def shapes(self, name):
        """Those of the picture, without the legend's."""
        return etree.fromstring(self.picture()).find("{*}svg").findall(f".//{{*}}{name}")

    def labels(self):
        return {
            text.text: {axis: float(text.get(axis)) for axis in "xy"}
            for text in self.shapes("text")
        }

    def changes(self, action):
        before = self.picture()
        action()
        return self.picture() != before
