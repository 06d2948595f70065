"""Headless Chromium, for the tests of pages."""

import base64
import io
import shutil
from contextlib import contextmanager

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright

from tests.support import require


@contextmanager
def chromium():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    require(program, "Chromium is not installed")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        yield browser
        browser.close()


@contextmanager
def tab(browser, own=("file:", "data:"), **options):
    """A page that must raise no error, and ask for nothing but what begins with `own`. Anything else is blocked."""
    context = browser.new_context(**{"viewport": {"width": 1300, "height": 800}, **options})
    context.set_default_timeout(120_000)
    faults = []

    def block(route):
        faults.append(route.request.url)
        route.abort()

    context.route(lambda url: not url.startswith(own), block)
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
    yield context.new_page()
    context.close()
    assert not faults


def pixels(page):
    """Of the 3D view, once it has been drawn."""
    page.evaluate("() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    png = page.evaluate("async () => document.querySelector('canvas').toDataURL()")
    return np.array(Image.open(io.BytesIO(base64.b64decode(png.partition(",")[2]))).convert("RGB"), dtype=float)


def showing(picture, colour):
    """Which pixels have this colour, in any light."""
    wanted = np.array(list(bytes.fromhex(colour[1:])), dtype=float)
    light = np.clip(picture @ wanted / (wanted @ wanted), 0.65, 1.02)
    return np.abs(picture - light[..., None] * wanted).max(axis=-1) < 4
