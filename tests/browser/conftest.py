"""A real portal (web server, worker and broker) and a real Chromium.

A page that a test names with a picture must pass `accessibility.barriers`. With SCREENSHOTS set
to a folder, the tests leave pictures of it there, at desktop and tablet width.
"""

import os
import re
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.browser.accessibility import barriers, on_a_tablet
from tests.browser.server import running_portal

expect.set_options(timeout=90_000)
FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="session")
def portal(tmp_path_factory):
    with running_portal(tmp_path_factory.mktemp("portal")) as running:
        yield running


class Visitor:
    inspected = set()  # each picture's page is inspected once in a process

    def __init__(self, page, portal):
        self.page, self.portal = page, portal

    def sign_in(self, name):
        self.page.goto("about:blank")
        self.page.context.clear_cookies()
        self.page.goto("/")
        self.fill({"Email": f"{name}@example.org", "Password": self.portal.password})
        self.press("Sign in")

    def fill(self, values, within=None):
        for label, value in values.items():
            start = re.compile(rf"^\s*{re.escape(label)}")
            field = (within or self.page).get_by_label(start).first
            if isinstance(value, Path):
                field.set_input_files(value)
            elif field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(
                    field.locator("option", has_text=value).first.get_attribute("value")
                )
            else:
                field.fill(value)

    def confirm_guesses(self):
        for box in self.page.get_by_label("Tick to confirm").all():
            box.check()

    def press(self, name):
        with self.page.expect_event("load"):
            self.page.get_by_role("button", name=name, exact=True).first.click()

    def follow(self, name):
        self.page.get_by_role("main").get_by_role("link", name=name).first.click()
        self.page.wait_for_load_state()

    def open_project(self, name):
        """From the home page, whose last list is of the projects."""
        self.page.get_by_role("link", name=name).last.click()
        self.page.wait_for_load_state()

    def sees(self, text, picture=None):
        expect(self.page.get_by_role("main")).to_contain_text(text)
        if picture and picture not in self.inspected:
            try:
                self._inspect(picture)
            except Error:  # a page reloads itself when its job ends
                self._inspect(picture)
            self.inspected.add(picture)

    def _inspect(self, picture):
        self.page.wait_for_load_state()
        if folder := os.environ.get("SCREENSHOTS"):
            self.page.screenshot(path=Path(folder) / f"{picture}.png", full_page=True)
            with on_a_tablet(self.page):
                self.page.screenshot(path=Path(folder) / f"{picture}-tablet.png", full_page=True)
        found = barriers(self.page)
        assert not found, f"{picture}: {found}"

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.get_by_role("link", name=name).first.click()
        return Path(started.value.path()).read_bytes()


@contextmanager
def chromium():
    names = (os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        path = next(filter(None, map(shutil.which, names)))
        browser = playwright.chromium.launch(executable_path=path, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def visitor(portal):
    with chromium() as browser:
        page = browser.new_page(base_url=portal.address, viewport={"width": 1280, "height": 800})
        page.set_default_timeout(90_000)
        faults = []
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        yield Visitor(page, portal)
    assert not faults
