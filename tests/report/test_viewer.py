"""report.html in a real browser, with the network blocked."""

import numpy as np
import pytest

from portante.report import palette, write_html
from tests.browser import chromium, pixels, showing, tab
from tests.report.handmade import HOSTILE, handmade_run

PASSING, DUCT, OVERLAP = palette.UTILISATION.colours[0], "#a678c9", "#ff3df2"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    with tab(browser) as page:

        def show(run, language="en"):
            write_html(run, tmp_path / "report.html", language)
            page.goto((tmp_path / "report.html").as_uri())
            page.wait_for_selector("body[data-ready]")
            return page

        yield show


def names(page):
    return page.locator("#elements tbody td:first-child").all_inner_texts()


def test_verdict_first_then_the_model_in_the_colours_of_its_legend(show):
    page = show(handmade_run())
    assert page.inner_text("#verdict h2") == "Fail"
    summary = page.inner_text("#summary")
    for expected in ("Shear was not checked.", "A gap.", "Soil C.", "site.soil", "Fire.", "The duct crosses the wall."):
        assert expected in summary
    assert "A new table" in page.inner_text("#analysis")
    picture = pixels(page)
    for colour in (PASSING, palette.FAIL, palette.UNCHECKED, DUCT):
        assert showing(picture, colour).sum() > 300, colour


def test_a_click_on_the_model_or_on_a_row_shows_the_checks(show):
    page = show(handmade_run())
    y, x = np.median(np.argwhere(showing(pixels(page), palette.FAIL)), axis=0)
    page.click("canvas", position={"x": x, "y": y})
    details = page.inner_text("#details")
    # 100.4 over 100 fails, so it must not read 1.00.
    for expected in ("Column 0", "A new check", "4.1.2", "100.4\xa0kNm", "1.01", "ULS 1"):
        assert expected in details
    assert page.locator("#details sub").all_inner_texts() == ["Ed", "Rd"]
    page.click("#elements tbody tr:has-text('Slab 0')")
    assert "Ø14/200" in page.inner_text("#details")
    page.click("#elements tbody tr:has-text('Wall 0')")
    assert "Shear was not checked." in page.inner_text("#details")
    page.keyboard.press("Escape")
    assert page.is_hidden("#details")


def test_filters_and_sorting_act_on_the_table_and_the_picture(show):
    page = show(handmade_run())
    assert names(page) == ["Column 0", "Wall 0", "Slab 0"]
    page.click("th[data-key=name] button")
    assert names(page) == ["Column 0", "Slab 0", "Wall 0"]
    page.select_option("#storey", "First")
    assert names(page) == ["Slab 0"]
    assert not showing(pixels(page), palette.FAIL).any()
    page.select_option("#storey", "")
    page.select_option("#section", "2")
    cut = pixels(page)
    assert showing(cut, PASSING).sum() == 0 < showing(cut, palette.FAIL).sum()
    page.click("#counts [data-status=unchecked]")
    assert names(page) == ["Wall 0"]


def test_each_kind_of_colouring_and_shape_draws_something_else(show):
    page = show(handmade_run())
    seen = {pixels(page).tobytes()}
    keys = ("role", "steel", "utilisation-map", "plate-Mx-max", "bar-N-min", "soil-max", "shape-permanent", "mode-1")
    for key in keys:
        page.select_option("#colouring", key)
        seen.add(pixels(page).tobytes())
    page.fill("#amplitude", "0")
    assert len(seen | {pixels(page).tobytes()}) == len(keys) + 2
    page.select_option("#colouring", "soil-max")
    # 1.3 × 5 + 1.5 × 2.5.
    assert "max 10.25" in page.inner_text("#legend")


def test_a_clash_shows_its_overlap_through_the_wall(show):
    page = show(handmade_run())
    page.click("#clashes [data-clash]")
    assert "Wall 0" in page.inner_text("#details h2")
    picture = pixels(page)
    assert showing(picture, OVERLAP)[picture.shape[0] // 2, picture.shape[1] // 2]
    page.keyboard.press("Escape")
    page.uncheck("#others")
    assert not showing(pixels(page), DUCT).any()


def test_names_stay_text(show):
    name = " ".join(HOSTILE[:3])
    page = show(handmade_run(text=f"{name} {HOSTILE[3]}"), "it")
    page.click("#elements tbody tr")
    for where in ("h1", "#details h2", "#findings", "#assumptions", "#clashes", "#analysis", "#storey"):
        assert name in page.text_content(where), where
    assert page.evaluate("() => [window.injected, document.images.length]") == [None, 0]
    assert page.inner_text("#verdict h2") == "Non verificato"
