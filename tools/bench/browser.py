"""Headless Chromium, for the report's tests, its benchmark and its picture."""
import contextlib
import os
import shutil
import sys
from typing import Any, Iterator

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.ui import WebDriverWait

FLAGS = ("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--hide-scrollbars",
         "--disable-dev-shm-usage", "--host-resolver-rules=MAP * ~NOTFOUND")
WIDTH, HEIGHT = 1280, 900
LONGEST_WAIT = 60


def _find(*names: str) -> str:
    for name in names:
        if found := shutil.which(name):
            return found
    sys.exit(f"{names[0]} is not installed: install the packages chromium and chromium-driver")


@contextlib.contextmanager
def chromium() -> Iterator[Any]:
    options = webdriver.ChromeOptions()
    options.binary_location = _find("chromium", "chromium-browser")
    for flag in (*FLAGS, *["--no-sandbox"] * (os.geteuid() == 0)):  # root has no other way
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(service=Service(_find("chromedriver")), options=options) as browser:
        resize(browser, WIDTH, HEIGHT)
        yield browser


def resize(browser: Any, width: int, height: int) -> None:
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
        "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})


def wait_for_the_hand(browser: Any) -> None:
    WebDriverWait(browser, LONGEST_WAIT, 0.05).until(
        lambda _: not browser.find_elements("css selector", "#dial[aria-busy=true]"))


def go_to_fault(browser: Any, number: int) -> None:
    field = browser.find_element("id", "number")
    field.send_keys(webdriver.Keys.CONTROL, "a")
    field.send_keys(str(number), webdriver.Keys.ENTER)
    browser.execute_script("document.activeElement.blur()")
    wait_for_the_hand(browser)
