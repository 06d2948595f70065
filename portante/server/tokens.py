"""Bearer tokens. Only their hashes are stored, and each opens one project or all of them."""

import hashlib
import secrets
import sqlite3
import unicodedata
from dataclasses import dataclass

from analysis.model.notes import InputError
from portante.server.database import Database, now

DEFAULT_PROJECT = "default"
_LONGEST_PROJECT = 100


@dataclass(frozen=True)
class Access:
    project: str | None
    """None opens every project."""

    def opens(self, project: str) -> bool:
        return self.project in (None, project)


class Tokens:
    def __init__(self, database: Database) -> None:
        self._database = database

    def access(self, token: str) -> Access | None:
        rows = self._database.rows("SELECT project FROM tokens WHERE hash = ?", _hash(token))
        return Access(rows[0]["project"]) if rows else None

    def add(self, project: str | None) -> str:
        token = _new_token()
        with self._database.transaction() as connection:
            insert = "INSERT INTO tokens (hash, project, created) VALUES (?, ?, ?)"
            connection.execute(insert, (_hash(token), project, now()))
        return token

    def set_first(self, chosen: str | None) -> str | None:
        """A chosen token replaces the first one. With none chosen and none stored, one is made and returned."""
        if self.access(chosen) if chosen else self.listed():
            return None
        token = chosen or _new_token()
        with self._database.transaction() as connection:
            connection.execute("DELETE FROM tokens WHERE is_first")
            connection.execute("INSERT INTO tokens (hash, is_first, created) VALUES (?, 1, ?)", (_hash(token), now()))
        return None if chosen else token

    def listed(self) -> list[sqlite3.Row]:
        return self._database.rows("SELECT id, project, created FROM tokens ORDER BY id")

    def revoke(self, number: str) -> bool:
        with self._database.transaction() as connection:
            return connection.execute("DELETE FROM tokens WHERE id = ?", (number,)).rowcount > 0


def project_name(typed: str) -> str:
    """The same name whether macOS or Windows composed its accents."""
    name = unicodedata.normalize("NFC", " ".join(typed.split()))
    if not name or len(name) > _LONGEST_PROJECT or not name.isprintable():
        raise InputError(
            f"Give the project a name of 1 to {_LONGEST_PROJECT} printable characters.",
            f"Dare al progetto un nome da 1 a {_LONGEST_PROJECT} caratteri stampabili.",
        )
    return name


def _new_token() -> str:
    return f"pt_{secrets.token_urlsafe(32)}"


def _hash(token: str) -> str:
    """The tokens that are made here have 256 random bits, so a slow hash would add nothing."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
