import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from analysis.model.notes import InputError
from portante.server import database
from portante.server.cluster.task import Allowance, Order
from portante.server.database import Database
from portante.server.intake import Caps
from portante.server.store import Store
from portante.server.tokens import Access, Tokens


@pytest.fixture
def first_release(tmp_path):
    """The data of a service as version 1 stored it. Never edit the file: add another for each later version."""
    with closing(sqlite3.connect(tmp_path / database.FILE)) as connection:
        connection.executescript(Path(__file__).with_name("version_1.sql").read_text(encoding="utf-8"))
    return tmp_path


def test_the_data_of_the_first_version_opens(first_release):
    with closing(Database(first_release)) as opened:
        store = Store(opened, first_release, Caps(1, 1, 1), Allowance(1, 1), announces=False)
        [queued, done] = store.history("Scuola", None, 10)
        assert store.waiting() == [queued.id]
        assert queued.order == Order(("model.ifc",), "job.toml", language="it")
        assert (done.summary["verdict"], done.files["rev1.checked.ifc"]) == ("fail", "model.checked.ifc")
        assert Tokens(opened).access("abc") == Access("Scuola")


def test_a_migration_is_applied_once_and_whole_or_not_at_all(first_release, monkeypatch):
    released, adding = database.MIGRATIONS, "ALTER TABLE tokens ADD COLUMN note TEXT"
    monkeypatch.setattr(database, "MIGRATIONS", (*released, f"{adding}; NOT SQL"))
    with pytest.raises(InputError, match="cannot be used"):
        Database(first_release)
    monkeypatch.setattr(database, "MIGRATIONS", (*released, adding))
    for _ in range(2):
        with closing(Database(first_release)) as opened:
            assert [tuple(row) for row in opened.rows("SELECT project, note FROM tokens")] == [("Scuola", None)]
    monkeypatch.setattr(database, "MIGRATIONS", released)
    with pytest.raises(InputError, match="later release"):
        Database(first_release)


def test_the_first_token_is_made_once_and_replaced_by_a_chosen_one(tmp_path):
    with closing(Database(tmp_path)) as opened:
        tokens = Tokens(opened)
        made, scoped = tokens.set_first(None), tokens.add("Scuola")
        assert (tokens.set_first(None), tokens.access(made)) == (None, Access(None))
        tokens.set_first("chosen")
        assert list(map(tokens.access, (made, "chosen", scoped))) == [None, Access(None), Access("Scuola")]
