"""Lets a stage reuse what an earlier run worked out from the same content. With no store in use, it does nothing."""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import wraps
from itertools import repeat
from types import MethodType
from typing import Any, ParamSpec, Protocol, TypeVar

import numpy as np
from shapely import Geometry

_Arguments = ParamSpec("_Arguments")
_Item = TypeVar("_Item")
_Value = TypeVar("_Value")


class Store(Protocol):
    def get(self, key: bytes, compute: Callable[[], _Value]) -> _Value: ...


_store: ContextVar[Store | None] = ContextVar("store", default=None)


@contextmanager
def remembering(store: Store) -> Iterator[None]:
    token = _store.set(store)
    try:
        yield
    finally:
        _store.reset(token)


def recall(name: str, inputs: Callable[[], Any], compute: Callable[[], _Value]) -> _Value:
    """`inputs` gives all that the value depends on, or None if that is not known."""
    store, key = _store.get(), key_of(name, inputs)
    return store.get(key, compute) if store and key else compute()


def key_of(parent: str | bytes | None, inputs: Callable[[], Any]) -> bytes | None:
    """Under a name or another key. None when there is no store, no parent, or no way to see all the inputs."""
    if _store.get() is None or parent is None or (content := inputs()) is None:
        return None
    try:
        return fingerprint((parent, content))
    except TypeError:
        return None


def recall_each(
    keys: Mapping[_Item, bytes | None], compute: Callable[[list[_Item]], list[_Value]]
) -> dict[_Item, _Value]:
    """`compute` is called once, with all the items that are not known yet."""
    store, found = _store.get(), {}

    def unknown() -> _Value:
        raise KeyError

    for item, key in keys.items():
        with suppress(KeyError):
            found[item] = store.get(key, unknown) if store and key else unknown()
    missing = [item for item in keys if item not in found]
    for item, value in zip(missing, compute(missing), strict=True):
        found[item] = store.get(key, repeat(value).__next__) if store and (key := keys[item]) else value
    return found


def remembered(function: Callable[_Arguments, _Value]) -> Callable[_Arguments, _Value]:
    """For a function whose value depends on its arguments alone."""

    @wraps(function)
    def recalled(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Value:
        name = f"{function.__module__}.{function.__qualname__}"
        return recall(name, lambda: (arguments, keywords), lambda: function(*arguments, **keywords))

    return recalled


def fingerprint(value: Any) -> bytes:
    """The same in every process for the same content. An object whose content cannot be seen is a TypeError."""
    digest = hashlib.sha256()
    _feed(digest.update, value)
    return digest.digest()


def _feed(write: Callable[[bytes | memoryview], None], value: Any) -> None:
    if value is None or isinstance(value, str | float | int | bytes | Enum | np.generic):
        write(f"{value!a};".encode())
    elif isinstance(value, np.ndarray) and not value.dtype.hasobject:
        write(f"{value.dtype.str}{value.shape}".encode())
        write(np.ascontiguousarray(value).ravel().data)
    elif isinstance(value, Geometry):
        write(b"geometry" + value.wkb)
    else:
        write(f"{type(value).__qualname__}(".encode())
        for member in _members(value):
            _feed(write, member)
        write(b")")


def _members(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return value
    if is_dataclass(value):
        return [getattr(value, field.name) for field in fields(value)]
    if isinstance(value, MethodType):
        return value.__name__, value.__self__
    if isinstance(value, Mapping):
        return value.items()
    if isinstance(value, set | frozenset):
        return sorted(map(fingerprint, value))
    raise TypeError(f"A {type(value).__name__} has no fingerprint.")
