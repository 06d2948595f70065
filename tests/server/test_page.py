"""The web page in a real browser, with the real engine behind it."""

import json

import pytest

from samples.builder import Builder, box
from tests.browser import chromium, tab
from tests.server.harness import TOKEN, serving, until
from tests.server.test_hooks import SECRET, receiver

HOSTILE = "<img src=x onerror=alert(1)>"


def table_on_legs(path, thickness):
    """A 6 m slab between two walls: 80 mm is far too thin for it, and 280 mm is ample."""
    model = Builder("Table")
    model.storey("Ground", 0.0)
    for x in (0.15, 5.85):
        model.wall((x, 0), (x, 3), 0.0, 3.0, 0.3, name=f"Wall at {x}", load_bearing=True)
    model.slab(box(0, 0, 6, 3), 3.0 + thickness, thickness, name=f"Slab {HOSTILE}", load_bearing=True)
    model.write(path)
    return path


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def drop(page, path, name):
    script = (
        "([name, text]) => { const data = new DataTransfer(); data.items.add(new File([text], name)); return data }"
    )
    data = page.evaluate_handle(script, [name, path.read_text()])
    page.dispatch_event("[data-field=model]", "drop", {"dataTransfer": data})


def test_two_revisions_are_uploaded_and_the_difference_shows(browser, tmp_path):
    thick, thin = table_on_legs(tmp_path / "rev1.ifc", 0.28), table_on_legs(tmp_path / "thin.ifc", 0.08)
    other = Builder("Services")
    other.beam((-1, 1, 1), (1, 1, 1), (0.2, 0.2), name="Intruder")
    other.write(tmp_path / "other.ifc")
    with (
        receiver() as (hook, received),
        serving(tmp_path, "--webhook", hook, PORTANTE_WEBHOOK_SECRET=SECRET) as server,
        tab(browser, own=(server.address, "data:", "blob:")) as page,
    ):
        page.goto(server.address)
        page.fill("#token", "wrong")
        page.click("#sign-in button")
        page.wait_for_selector("#problem:has-text('not valid')")
        page.fill("#token", TOKEN)
        page.click("#sign-in button")
        page.fill("#project", HOSTILE)
        page.set_input_files("[data-field=model] input", thick)
        page.set_input_files("[data-field=clash_with] input", tmp_path / "other.ifc")
        page.click("#send")
        page.wait_for_selector("#changes:has-text('No earlier revision')")
        assert page.inner_text("#check h2") == "rev1.ifc Fail"
        assert "Intruder" in page.inner_text("#clashes")
        assert page.locator("#failures").count() == 0

        drop(page, thin, f"rev2 {HOSTILE}.ifc")
        page.click("#send")
        page.wait_for_selector("#failures")
        assert page.inner_text("#clashes .badge") == "Persisting"
        assert page.inner_text("#failures tr").split("\t")[:2] == ["New", f"Slab {HOSTILE}"]
        assert f"Slab {HOSTILE}" in page.inner_text("#utilisations")
        assert page.locator("#history b").all_inner_texts() == [f"rev2 {HOSTILE}.ifc", "rev1.ifc"]
        assert page.locator("img").count() == 0

        with page.expect_download() as download:
            page.click("#files :text('results.json')")
        assert json.loads(download.value.path().read_bytes())["verdict"] == "fail"
        page.select_option("#language", "it")
        page.wait_for_selector("#failures :text('Nuova')")
        with page.context.expect_page() as opened:
            page.click("#open")
        report = opened.value.frame_locator("iframe")
        report.locator("body[data-ready]").wait_for()
        assert report.locator("#verdict h2").inner_text() == "Fail"
        assert "Intruder" in report.locator("#clashes").inner_text()
        reach = "() => { try { return localStorage.length } catch (error) { return error.name } }"
        assert report.locator("body").evaluate(reach) == "SecurityError"

        page.goto(f"{server.address}docs")
        page.wait_for_selector(":text('/changes')")
        until(lambda: len(received) == 2)
    first, second = (json.loads(body)["changes"] for *_, body in received)
    assert first is None
    assert second["failures"]["new"] > 0 == second["failures"]["resolved"]
