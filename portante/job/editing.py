"""Changes to a job file that keep the rest of it, comments included: what the add-ins' forms write."""

import re
from collections.abc import Mapping, MutableMapping, Sequence
from typing import Any

import tomlkit
from pydantic import BaseModel, ConfigDict, JsonValue, NonNegativeInt

from analysis.model.notes import InputError
from portante.job import text
from portante.job.reading import job_from
from portante.job.refusals import tables_of
from portante.job.schema import Job
from portante.job.table import Table, fold, words

_PLAIN_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d{1,15})?")


class Edit(BaseModel):
    """Null removes a key. In a list of tables, `entry` counts from 0; without it, a new entry goes at the end."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    table: str
    entry: NonNegativeInt | None = None
    values: dict[str, JsonValue]


def as_typed(content: str) -> dict[str, Any]:
    """Every table, with values as the user wrote them, right or wrong, under the proper spelling of their keys."""
    return {name: [] if is_list else {} for name, _, is_list in tables_of(Job)} | _respelt(text.parse(content), Job)


def _respelt(typed: Mapping[str, Any], table: type[Table]) -> dict[str, Any]:
    values = {key: typed[own] for key in table.model_fields if (own := _spelling(typed, key)) in typed}
    for name, inner, is_list in tables_of(table):
        if name in values:
            given = values[name] if isinstance(values[name], list) else [values[name]]
            entries = [_respelt(entry, inner) for entry in given if isinstance(entry, dict)]
            values[name] = entries if is_list else next(iter(entries), {})
    return values


def allowed_words() -> dict[str, dict[str, list[Any]]]:
    return {
        name: {key: allowed for key, field in table.model_fields.items() if (allowed := words(field.annotation))}
        for name, table, _ in tables_of(Job)
    }


def edited(content: str, edits: Sequence[Edit]) -> str:
    """Refuses changes that leave a job which a check would refuse."""
    toml = text.as_toml(content)
    lists = {name for name, _, is_list in tables_of(Job) if is_list}
    for edit in edits:
        if edit.table in lists:
            # [elements] may stand for a list of one, which could not grow.
            toml = re.sub(rf"(?m)^(\s*)\[\s*{edit.table}\s*\]", rf"\1[[{edit.table}]]", toml)
        if edit.entry is not None or edit.table not in lists:
            toml = _uncommented(toml, edit)
    document = tomlkit.parse(toml)
    touched = [_apply(document, edit, edit.table in lists) for edit in edits]
    for name in lists & document.keys():
        _drop_emptied(document, name, [entry for entries in touched for entry in entries])
    toml = re.sub(r"(?m)^([^\s#].*\n)(?=\[\[[\w.]+\]\]$)", r"\1\n", tomlkit.dumps(document))
    job_from(text.parse(toml))
    return toml


def _uncommented(toml: str, edit: Edit) -> str:
    """A key takes the line that `portante init` keeps for it as a comment."""
    sections = list(re.finditer(rf"(?m)^\[\[?{re.escape(edit.table)}\].*\n(?:(?!#? ?\[).*\n)*", toml))
    if (edit.entry or 0) >= len(sections):
        return toml
    section = sections[edit.entry or 0]
    before = text.parse(toml)
    for key in (key for key, value in edit.values.items() if value is not None):
        given = before[edit.table][edit.entry or 0] if isinstance(before[edit.table], list) else before[edit.table]
        line = re.search(rf"(?m)^# ({re.escape(key)} = ).*", section[0])
        if line and _spelling(given, key) not in given:
            start, end = section.start() + line.start(), section.start() + line.end()
            return _uncommented(f'{toml[:start]}{line[1]}""{toml[end:]}', edit)
    return toml


def _apply(document: tomlkit.TOMLDocument, edit: Edit, is_list: bool) -> list[Any]:
    """Gives the tables that it changed."""
    name = _spelling(document, edit.table)
    found: Any = document.setdefault(name, tomlkit.aot() if is_list else tomlkit.table())
    expected: type = list if is_list else Mapping
    if not issubclass(type(found), expected):
        raise _no_such_entry(edit)
    if not is_list:
        return [_update(found, edit.values)]
    if edit.entry is not None:
        if edit.entry >= len(found):
            raise _no_such_entry(edit)
        return [_update(found[edit.entry], edit.values)]
    overridden = dict.fromkeys(edit.values.keys() - {"select"})
    same = [entry for entry in found if entry.get(_spelling(entry, "select")) == edit.values.get("select")]
    earlier = [_update(entry, overridden) for entry in same if edit.table == "elements"]
    found.append(_update(tomlkit.table() if isinstance(found, tomlkit.items.AoT) else {}, edit.values))
    return [*earlier, found[-1]]


def _update(table: MutableMapping[str, Any], values: Mapping[str, Any]) -> MutableMapping[str, Any]:
    for key, value in values.items():
        if value is None:
            table.pop(_spelling(table, key), None)
        elif isinstance(value, list) and value and all(isinstance(entry, dict) for entry in value):
            table[_spelling(table, key)] = [_update({}, entry) for entry in value]
        else:
            is_number = isinstance(value, str) and key not in ("name", "select") and _PLAIN_NUMBER.fullmatch(value)
            table[_spelling(table, key)] = tomlkit.value(value) if is_number else value
    return table


def _drop_emptied(document: tomlkit.TOMLDocument, name: str, touched: Sequence[Any]) -> None:
    entries: Any = document[name]
    for index, entry in reversed(list(enumerate(entries))):
        if any(entry is other for other in touched) and set(map(fold, entry)) <= {"select"}:
            del entries[index]


def _spelling(table: Mapping[str, Any], key: str) -> str:
    return next((own for own in table if fold(own) == fold(key)), key)


def _no_such_entry(edit: Edit) -> InputError:
    return InputError(
        f'"{edit.table}" is not as it was read: open it again, or correct it in an editor',
        f'"{edit.table}" non è più come è stato letto: riaprirlo, o correggerlo in un editor',
    )
