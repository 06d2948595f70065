"""What both add-ins share, on made-up results and engines."""

import json
import sys
import time

import numpy as np
import pytest

from addin.client import listing, picture
from addin.client.engine import Checking
from addin.client.results import Results
from addin.client.words import Problem
from portante.outputs import SCENE, described, write_views
from portante.results.fields import write_fields
from portante.results.recording import record
from tests.report.handmade import handmade_run


@pytest.fixture
def folder(tmp_path):
    run = handmade_run()
    write_views(run, "en", tmp_path)
    (tmp_path / "report.html").unlink()
    fields = write_fields(run, tmp_path / "results.bin")
    files = [described(tmp_path / name) for name in ("results.bin", SCENE)]
    result = record(run, "en", [], None).model_copy(update={"fields": fields, "files": files})
    (tmp_path / "results.json").write_text(result.model_dump_json(), "utf-8")
    return tmp_path


def test_the_list_puts_failures_first_and_gives_no_figure_to_what_is_unchecked(folder):
    rows = [row for row in listing.rows(Results.open(folder)) if row.needs_attention]
    assert [(row.kind, row.subject) for row in rows] == [
        ("Fail", "Column 0"),
        ("Clash", "Wall 0"),
        ("Warning", "Wall 0"),
        ("Assumption", "site.soil"),
        ("Unchecked", "Wall 0"),
    ]
    assert (listing.ratio(rows[0].utilisation), rows[-1].utilisation) == ("1.01", None)


@pytest.mark.parametrize("analytical", [False, True])
def test_the_magnification_shown_is_the_one_drawn(folder, analytical):
    """The permanent loads move each node along x by a thousandth of its height."""
    results = Results.open(folder)
    rest, moved = (picture.picture(results, results.colourings["shape-permanent"], size, analytical) for size in (0, 1))
    assert np.subtract(moved.points, rest.points)[:, 0].max() == pytest.approx(3e-3 * moved.magnification, rel=1e-3)


def test_files_of_another_check_or_a_later_format_are_refused(folder):
    recorded = json.loads((folder / "results.json").read_bytes())
    (folder / SCENE).write_bytes((folder / SCENE).read_bytes() + b"\0")
    with pytest.raises(Problem, match="from another check"):
        Results.open(folder)
    (folder / "results.json").write_text(json.dumps(recorded | {"format": 2}))
    with pytest.raises(Problem, match="update the add-in"):
        Results.open(folder)


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("import no_such_library", "stopped unexpectedly .ModuleNotFoundError"),
        ("print('noise')", "stopped unexpectedly .exit status 0"),
        ("import sys; print('È vuoto.', file=sys.stderr); sys.exit(2)", "^È vuoto.$"),
    ],
)
def test_an_engine_that_leaves_no_results_is_never_taken_for_a_verdict(tmp_path, program, message):
    work = Checking([sys.executable, "-c", program], [], None, tmp_path)
    while not work.task.finished:
        time.sleep(0.01)
    with pytest.raises(Problem, match=message):
        work.results()
    work.close()
    assert not tmp_path.exists()
