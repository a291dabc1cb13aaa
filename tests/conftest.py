import gc
import os
import shutil
from collections import Counter

import pytest

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="run every case of the sweeps, and the long studies")


def pytest_collection_modifyitems(config, items):
    """CI has fifteen minutes on two cores, so it takes every third case of a sweep, and no long study."""
    if config.getoption("thorough"):
        return
    seen, left_out = Counter(), set()
    for item in items:
        test = item.nodeid.partition("[")[0]
        if item.get_closest_marker("thorough") or (item.get_closest_marker("sweep") and seen[test] % 3):
            left_out.add(item)
        seen[test] += 1
    config.hook.pytest_deselected(items=list(left_out))
    items[:] = [item for item in items if item not in left_out]


def pytest_collection_finish():
    """With every library loaded, looking for garbage would otherwise take a good part of the time."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


@pytest.fixture(scope="session")
def libreoffice():
    """Skip without LibreOffice, except in CI, where its absence is a failure."""
    from workbook.files import libreoffice

    if libreoffice.find() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("LibreOffice is not installed")
    return libreoffice


@pytest.fixture
def invalid(tmp_path):
    """What the Open XML validator finds in a file's bytes. Skip without it, except in CI."""
    from tests.packages import find_validator, schema_errors

    if find_validator() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("ooxml-validator is not installed")

    def errors(data):
        (tmp_path / "validated.xlsx").write_bytes(data)
        return schema_errors(tmp_path / "validated.xlsx")

    return errors


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium, driver = shutil.which("chromium") or shutil.which("google-chrome"), shutil.which("chromedriver")
    if not (chromium and driver):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium and its driver are not installed")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in (*FLAGS.split(), f"--user-data-dir={tmp_path_factory.mktemp('profile')}", *["--no-sandbox"] * as_root):
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as opened:
        yield opened


@pytest.fixture(autouse=True)
def no_progress(monkeypatch):
    """A command shows progress after some seconds, which would make its output depend on the machine."""
    monkeypatch.setattr("workbook.cli.display.monotonic", lambda: 0)
