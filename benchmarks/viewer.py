"""How a report.html answers in headless Chromium: `python -m benchmarks.viewer REPORT.html [PICTURE.png]`.

The picture is of the page, coloured by utilisation point by point, with its worst element's checks open.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from tests.browser import chromium, tab

_DRAWN = """() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => {
    const gl = document.querySelector("canvas").getContext("webgl2");
    done(gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4)));
})))"""


def measure(page: Any, report: Path) -> None:
    def load() -> None:
        page.goto(report.resolve().as_uri())
        page.wait_for_selector("body[data-ready]")

    def fire(selector: str, script: str) -> Callable[[], None]:
        events = "for (const type of ['input', 'change']) node.dispatchEvent(new Event(type))"
        return lambda: page.eval_on_selector(selector, f"(node) => {{ {script}; {events} }}")

    actions = {
        "load": load,
        "turn": fire("[data-look='1 0 0']", "node.click()"),
        "click the model": lambda: page.mouse.click(900, 330),
        "colour by displacement": fire("#colouring", "node.value = 'shape-permanent'"),
        "filter a storey": fire("#storey", "node.selectedIndex = 1"),
        "sort the table": fire("th[data-key=name] button", "node.click()"),
    }
    print(f"{report.name}: {report.stat().st_size / 1e6:.1f} MB")
    for name, action in actions.items():
        started = time.perf_counter()
        action()
        page.evaluate(_DRAWN)
        print(f"  {name}: {time.perf_counter() - started:.2f} s")


def photograph(page: Any, picture: Path) -> None:
    page.reload()
    page.wait_for_selector("body[data-ready]")
    page.select_option("#colouring", "utilisation-map")
    page.click("#elements tbody tr")
    page.evaluate(_DRAWN)
    page.screenshot(path=picture)


if __name__ == "__main__":
    with chromium() as browser, tab(browser, viewport={"width": 1500, "height": 860}) as page:
        measure(page, Path(sys.argv[1]))
        if sys.argv[2:]:
            photograph(page, Path(sys.argv[2]))
