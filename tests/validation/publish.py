"""Runs the validation cases, and writes docs/validation.md and the figures that the calculation report quotes.

python -m tests.validation.publish
"""

import inspect
import json
import math
import sys

import pytest

from tests.support import ROOT

PAGE = ROOT / "docs" / "validation.md"
FIGURES = ROOT / "portante" / "report" / "assets" / "validation.json"
INTRODUCTION = """\
# Validation

Portante's results beside published values, closed forms and other programs. Each row with a limit is a test in
`tests/validation/`, which fails beyond that limit. A row with no limit is a comparison of two different models, and
its note says why they differ. The methods and their field of use are in [theory.md](theory.md).

`python -m tests.validation.publish` writes this page, and only when every case has run and passed. To add a case, write
a test that calls the `compare` fixture, in a file whose docstring gives a title and then the source.
"""


class Collector:
    def __init__(self):
        self.sources = {}
        self.skipped = []

    def pytest_collectreport(self, report):
        if report.skipped:
            self.skipped.append(report.nodeid)

    def pytest_runtest_logreport(self, report):
        if report.skipped:
            self.skipped.append(report.nodeid)
        if report.when == "call":
            for row in (value for name, value in report.user_properties if name == "comparison"):
                self.sources.setdefault(inspect.cleandoc(row["source"]), []).append(row)


def title_of(source):
    return source.partition("\n")[0].rstrip(".")


def number(value):
    digits = 3 - math.floor(math.log10(abs(value))) if value else 0
    text = f"{value:.4g}" if digits > 7 else f"{value:.{max(digits, 0)}f}"
    return text.replace("-", "−")


def difference(row):
    if not row["reference"]:
        return number(row["ours"])
    return f"{round(100 * (row['ours'] / row['reference'] - 1), 1) + 0.0:+.1f} %".replace("-", "−")


def limit(row):
    limits = [f"{100 * row['rel']:g} %"] if row["rel"] is not None else []
    return " or ".join(limits + ([f"±{row['within']:g}"] if row["within"] is not None else []))


def table(columns, rows):
    lines = [columns, ["---"] * len(columns), *rows]
    return "\n".join(
        "| " + " | ".join(" ".join(str(c).split()).replace("|", r"\|") for c in line) + " |" for line in lines
    )


def chapter(source, rows):
    columns = ["Quantity", "Unit", "Reference", "Portante", "Difference", "Limit", "Note"]
    cells = [
        [
            row["quantity"],
            row["unit"],
            number(row["reference"]),
            number(row["ours"]),
            difference(row),
            limit(row),
            row["note"],
        ]
        for row in rows
    ]
    used = [index for index in range(len(columns)) if any(line[index] for line in cells)]
    body = table([columns[index] for index in used], [[line[index] for index in used] for line in cells])
    remarks = dict.fromkeys(inspect.cleandoc(row["remark"]) for row in rows if row["remark"])
    return "\n\n".join(filter(None, [f"## {title_of(source)}", source.partition("\n")[2].strip(), body, *remarks]))


def summary(source, rows):
    held = [row for row in rows if limit(row)]
    worst = max(
        (row for row in held if row["reference"]), key=lambda r: abs(r["ours"] / r["reference"] - 1), default=None
    )
    anchor = "".join(c for c in title_of(source).lower() if c.isalnum() or c in " -").replace(" ", "-")
    return [
        f"[{title_of(source)}](#{anchor})",
        len(held),
        difference(worst) if worst else "",
        len(rows) - len(held) or "",
    ]


def page(sources):
    columns = ["Source", "Tested values", "Largest difference", "Side by side"]
    overview = table(columns, [summary(*entry) for entry in sources.items()])
    return "\n\n".join([INTRODUCTION.strip(), overview, *(chapter(*entry) for entry in sources.items())]) + "\n"


def figures(sources):
    def kept(row):
        rounded = {key: float(f"{row[key]:.6g}") for key in ("reference", "ours")}
        return {key: row[key] for key in ("quantity", "unit", "rel", "within", "note")} | rounded

    chapters = [{"title": title_of(source), "rows": [kept(row) for row in rows]} for source, rows in sources.items()]
    return json.dumps(chapters, ensure_ascii=False).replace('{"quantity"', '\n{"quantity"').replace(" \n", "\n") + "\n"


def main():
    collector = Collector()
    if pytest.main(["-q", str(ROOT / "tests" / "validation")], plugins=[collector]) or collector.skipped:
        sys.exit("Nothing was written: a case failed or was skipped.")
    PAGE.write_text(page(collector.sources), "utf-8", newline="\n")
    FIGURES.write_text(figures(collector.sources), "utf-8", newline="\n")


if __name__ == "__main__":
    main()
