import json
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

import nx_signed
from tests.effort import EXAMPLES

# Each core has a worker already, and they start with this environment.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "quick",
    max_examples=EXAMPLES,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.explicit, Phase.generate]
    if "NX_SIGNED_NO_SHRINKING" in os.environ
    else list(Phase),
)
settings.load_profile("quick")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Whatever needs a browser or the third-party networks is slow."""
    for item in items:
        if {"browser", "real_data"} & set(getattr(item, "fixturenames", ())):
            item.add_marker(pytest.mark.slow)


@pytest.fixture
def tribes():
    return nx_signed.highland_tribes_graph()


@pytest.fixture
def monastery():
    return nx_signed.sampson_monastery_graph()


@pytest.fixture
def reference():
    """Figures from other people's programs; each file names its source."""
    folder = Path(__file__).parent / "reference"
    return {path.stem: json.loads(path.read_text()) for path in folder.glob("*.json")}


@pytest.fixture
def real_data():
    if "NX_SIGNED_DATA" not in os.environ:
        pytest.skip("set NX_SIGNED_DATA to a folder of the third-party networks")
    return Path(os.environ["NX_SIGNED_DATA"])


@pytest.fixture
def saved(tmp_path):
    """Writes text or bytes to a file, and gives its path."""

    def save(contents, name="ties.csv"):
        (tmp_path / name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return tmp_path / name

    return save


@pytest.fixture(scope="module")
def browser():
    found = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if not found:
        pytest.skip("needs Chromium on the PATH, such as Debian's package chromium")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        yield playwright.chromium.launch(executable_path=found, args=quiet)


@pytest.fixture
def opened(browser, tmp_path):
    """Opens the report of a graph. No page may log an error or ask for anything."""
    page, problems = browser.new_page(), []
    page.on("pageerror", problems.append)
    page.on("dialog", problems.append)
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("request", lambda r: r.url.endswith("report.html") or problems.append(r.url))

    def open_report(G, **options):
        nx_signed.write_report(G, tmp_path / "report.html", seed=0, **options)
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield open_report
    page.close()
    assert not problems
