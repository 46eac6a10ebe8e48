import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).resolve().parents[2]
SITE = ROOT / "_build" / "html"
CONTENTS = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
PARTS = {part["caption"]: [each["file"] for each in part["chapters"]] for part in CONTENTS["parts"]}
PAGES = [CONTENTS["root"], *(page for pages in PARTS.values() for page in pages)]
CHAPTERS = [
    page for part in CONTENTS["parts"] if part.get("numbered") for page in PARTS[part["caption"]]
]


def pytest_generate_tests(metafunc):
    for name, values in {"name": PAGES, "chapter": CHAPTERS}.items():
        if name in metafunc.fixturenames:
            metafunc.parametrize(name, values)


@pytest.fixture(scope="session")
def unavailable():
    """Skip for want of a tool, except in CI, where that is a failure."""
    return pytest.fail if os.environ.get("CI") else pytest.skip


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def pages():
    return PAGES


@pytest.fixture(scope="session")
def chapters():
    return CHAPTERS


@pytest.fixture(scope="session")
def browser(unavailable):
    names = ("chromium", "google-chrome", "chromium-browser")
    path = os.environ.get("HEMODELS_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if not path:
        unavailable("Chromium was not found: install it, or set HEMODELS_CHROMIUM to its path")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        unavailable("playwright is missing: install requirements-dev.txt")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def site(unavailable):
    if not (SITE / "index.html").exists():
        unavailable("the site is not built: run `make book`")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=SITE)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture
def tab(browser):
    """A tab that blocks every outside request, and lists those and its errors in `.problems`."""
    tab = browser.new_page(viewport={"width": 1280, "height": 900})
    tab.problems = []

    def refuse(route):
        tab.problems.append(f"outside request: {route.request.url}")
        route.abort()

    tab.route(lambda url: url.startswith("http") and "//127.0.0.1:" not in url, refuse)
    tab.on("pageerror", lambda error: tab.problems.append(str(error)))
    tab.on("console", lambda m: m.type == "error" and tab.problems.append(f"{m.text} {m.location}"))
    yield tab
    tab.close()
