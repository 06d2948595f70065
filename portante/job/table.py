"""The base of every table in a job file."""

import re
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from enum import Enum
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import AfterValidator, BaseModel, ConfigDict, model_validator

from analysis.model.notes import InputError


class _SelectorText(str):
    """Marks a selector, so that all of a job's can be found before the model is read."""


def _selector(text: str) -> str:
    if not text.strip():
        raise InputError('a selector cannot be empty: write "IfcWall"', 'un selettore non può essere vuoto: "IfcWall"')
    # A selector pasted from a document may hold non-breaking spaces. Within quotes they may be a name's own.
    return _SelectorText(re.sub(r'("[^"]*")|\s', lambda match: match[1] or " ", text.strip()))


Selector = Annotated[str, AfterValidator(_selector)]
"""In ifcopenshell's syntax. `Building.selections[selector]` holds the guids that it matches."""


class UnknownKeyError(InputError):
    def __init__(self, key: str, known: list[str]) -> None:
        self.key = key
        spellings = {fold(name): name for name in known}
        close = get_close_matches(fold(key), spellings, n=1, cutoff=0.6)
        close = close or [name for name in spellings if len(key) > 3 and fold(key) in name]
        self.nearest = spellings[close[0]] if close else None
        self.is_slip = bool(get_close_matches(fold(key), spellings, n=1, cutoff=0.85))
        if self.nearest:
            en, it = f'did you mean "{self.nearest}"?', f'si intendeva "{self.nearest}"?'
        else:
            en, it = f"use one of {', '.join(known)}", f"usare una tra {', '.join(known)}"
        super().__init__(f'unknown key "{key}": {en}', f'chiave "{key}" sconosciuta: {it}')


class Table(BaseModel):
    """Keys, and the values of Literal and Enum fields, are read in any letter case. Unknown keys are refused."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _respell(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        fields = {field.alias or name: field for name, field in cls.model_fields.items()}
        keys = {fold(key): key for key in fields}
        respelt: dict[str, Any] = {}
        for typed, value in data.items():
            key = typed if typed in fields else keys.get(fold(str(typed)))
            if key is None:
                raise UnknownKeyError(str(typed), list(fields))
            if key in respelt:
                raise InputError(f'"{key}" is given twice: keep one', f'"{key}" compare due volte: tenerne una')
            respelt[key] = _as_declared(value, fields[key].annotation)
        return respelt

    def selectors(self) -> tuple[str, ...]:
        """Those of this table and of all the tables within it, once each."""
        return tuple(dict.fromkeys(_selectors_in(self)))


def fold(word: str) -> str:
    return re.sub(r"[\s_-]", "", word).casefold()


def alternatives(annotation: Any) -> Iterator[Any]:
    """The types that an annotation allows, other than None."""
    if get_origin(annotation) is Annotated:
        yield from alternatives(get_args(annotation)[0])
    elif get_origin(annotation) in (Union, UnionType):
        for member in get_args(annotation):
            yield from alternatives(member)
    elif annotation is not NoneType:
        yield annotation


def words(annotation: Any) -> list[Any]:
    """The values that a Literal or an Enum allows."""
    allowed: list[Any] = []
    for kind in alternatives(annotation):
        if get_origin(kind) is Literal:
            allowed += get_args(kind)
        elif isinstance(kind, type) and issubclass(kind, Enum):
            allowed += [member.value for member in kind]
    return allowed


def _as_declared(value: Any, annotation: Any) -> Any:
    if isinstance(value, str | int) and not isinstance(value, bool):
        for word in words(annotation):
            if fold(str(word)) == fold(str(value)):
                return word
    kinds = list(alternatives(annotation))
    if len(kinds) == 1 and get_origin(kinds[0]) is tuple and get_args(kinds[0])[-1] is Ellipsis and value is not None:
        # One item stands for a list of one: [loads] for [[loads]].
        items = value if isinstance(value, list | tuple) else [value]
        return [_as_declared(item, get_args(kinds[0])[0]) for item in items]
    return value


def _selectors_in(value: object) -> Iterator[str]:
    if isinstance(value, _SelectorText):
        yield str(value)
    elif isinstance(value, Table):
        for _, item in value:
            yield from _selectors_in(item)
    elif isinstance(value, tuple | list):
        for item in value:
            yield from _selectors_in(item)
