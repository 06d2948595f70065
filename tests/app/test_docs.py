"""The manual names everything that is public, and its examples and links work."""

import inspect
import re
from collections import ChainMap

import pytest
import typer.main

import portante
from portante.cli import build_app
from portante.job import text
from portante.job.reading import job_from
from portante.job.refusals import tables_of
from portante.job.schema import Job
from tests.support import ROOT

PAGES = {path: path.read_text("utf-8") for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
CODE = set(re.findall(r"[\w-]+", " ".join(re.findall(r"(?s)```.*?```|`[^`]+`", "\n".join(PAGES.values())))))


def test_every_job_key_is_documented():
    keys = {f"{name}.{key}" for name, table, _ in tables_of(Job) for key in table.model_fields}
    assert sorted(key for key in keys if not set(key.split(".")) <= CODE) == []


def test_every_command_option_and_argument_is_documented():
    commands = typer.main.get_command(build_app()).commands
    options = {
        max(each.opts, key=len) for command in commands.values() for each in command.params if each.opts[0][0] == "-"
    }
    assert sorted({*commands, *options, *portante.__all__, *inspect.signature(portante.check).parameters} - CODE) == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_job_examples_are_valid(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", PAGES[page])
    assert [link for link in links if not (page.parent / link).exists()] == []
    examples = [text.parse(example) for example in re.findall(r"(?s)```toml\n(.*?)```", PAGES[page])]
    for example in examples:
        # An example may need a table that another on its page shows.
        assert job_from(dict(ChainMap(example, *examples))).model_fields_set


def test_the_readme_lists_every_page():
    assert [page.name for page in list(PAGES)[1:] if f"(docs/{page.name})" not in PAGES[ROOT / "README.md"]] == []
