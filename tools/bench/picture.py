"""Photographs a report's clock and charts, at the first victim after a fault.

usage: picture.py REPORT FAULT PICTURE
"""
import io
import sys
from pathlib import Path

from PIL import Image

from tools.bench import browser

MARGIN = 4


def main(report: str, fault: str, picture: str) -> None:
    with browser.chromium() as chromium:
        chromium.get(Path(report).resolve().as_uri())
        browser.go_to_fault(chromium, int(fault))
        chromium.find_element("tag name", "body").send_keys("v")
        browser.wait_for_the_hand(chromium)
        charts = chromium.find_element("id", "charts").rect
        browser.resize(chromium, browser.WIDTH, round(charts["y"] + charts["height"]) + MARGIN)
        shot = Image.open(io.BytesIO(chromium.get_screenshot_as_png()))
    shot.convert("RGB").quantize(256).save(picture, optimize=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
