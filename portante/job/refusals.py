"""Turns what pydantic found wrong into one sentence that says where it is and what to write."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any, get_args, get_origin

from pydantic import ValidationError

from analysis.model.notes import InputError, Text
from portante.job.table import Table, UnknownKeyError, alternatives

_EXPECTED = {
    "bool": Text("true or false", "true o false"),
    "string": Text("text in quotes", "un testo tra virgolette"),
    "int": Text("a whole number", "un numero intero"),
    "float": Text("a number", "un numero"),
    "finite": Text("a number", "un numero"),
    "tuple": Text("a list in square brackets", "un elenco tra parentesi quadre"),
    "model": Text("one table of keys", "una sola tabella di chiavi"),
    "dict": Text("one table of keys", "una sola tabella di chiavi"),
}


def explain(error: ValidationError, root: type[Table]) -> InputError:
    first = error.errors()[0]
    what = _what(first, root)
    where = _where(first["loc"])
    return InputError(f"{where}{what.en}", f"{where}{what.it}")


def _where(location: tuple[int | str, ...]) -> str:
    # Pydantic names the branch of a union too, in brackets.
    steps = [f"#{step + 1}" if isinstance(step, int) else step for step in location if "[" not in str(step)]
    if not steps:
        return ""
    is_entry = len(location) > 1 and isinstance(location[1], int)
    return " ".join([f"[[{steps[0]}]]" if is_entry else f"[{steps[0]}]", *steps[1:]]) + ": "


def _what(error: Any, root: type[Table]) -> Text:
    context, value = error.get("ctx", {}), error["input"]
    cause = context.get("error")
    if isinstance(cause, UnknownKeyError):
        return _misplaced(cause, root) or cause.text
    if isinstance(cause, InputError):
        return cause.text
    if error["type"] == "missing":
        return Text("is missing: add it", "manca: aggiungere il valore")
    if "expected" in context:
        allowed = context["expected"].replace("'", '"')
        return Text(f'"{value}" is not one of {allowed}', f'"{value}" non è tra {allowed.replace(" or ", " o ")}')
    if expected := _EXPECTED.get(error["type"].split("_")[0]):
        return Text(f"write {expected.en}", f"scrivere {expected.it}")
    return Text(f"{value} is not allowed ({error['msg']})", f"{value} non è ammesso ({error['msg']})")


def _misplaced(error: UnknownKeyError, root: type[Table]) -> Text | None:
    """A key that is unknown here, or nearly so, may be right in another table."""
    homes = dict(_homes(root))
    key = error.key.casefold()
    if key not in homes and not error.nearest:
        key = next(iter(get_close_matches(key, homes, n=1, cutoff=0.8)), key)
    if key not in homes or error.is_slip:
        return None
    return Text(
        f'unknown key "{error.key}": "{key}" belongs under {homes[key]}',
        f'chiave "{error.key}" sconosciuta: "{key}" va sotto {homes[key]}',
    )


def _homes(root: type[Table]) -> Iterator[tuple[str, str]]:
    for name, table, is_list in tables_of(root):
        yield from ((key, f"[[{name}]]" if is_list else f"[{name}]") for key in table.model_fields)


def tables_of(root: type[Table]) -> Iterator[tuple[str, type[Table], bool]]:
    """The name and the class of each table, and whether there is a list of them."""
    for name, field in root.model_fields.items():
        for kind in alternatives(field.annotation):
            is_list = get_origin(kind) is tuple
            table = get_args(kind)[0] if is_list else kind
            if isinstance(table, type) and issubclass(table, Table):
                yield name, table, is_list
