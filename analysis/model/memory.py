"""Lets a stage reuse what an earlier run worked out from the same content. With no store in use, it does nothing."""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import wraps
from typing import Any, ParamSpec, Protocol, TypeVar

import numpy as np
from shapely import Geometry

_Arguments = ParamSpec("_Arguments")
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
    store = _store.get()
    if store is None or (content := inputs()) is None:
        return compute()
    return store.get(fingerprint((name, content)), compute)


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


def _feed(write: Callable[[bytes], None], value: Any) -> None:
    if value is None or isinstance(value, str | float | int | bytes | Enum | np.generic):
        write(f"{value!a};".encode())
    elif isinstance(value, np.ndarray) and not value.dtype.hasobject:
        write(f"{value.dtype.str}{value.shape}".encode())
        write(value.tobytes())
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
    if isinstance(value, Mapping):
        return value.items()
    if isinstance(value, set | frozenset):
        return sorted(map(fingerprint, value))
    raise TypeError(f"A {type(value).__name__} has no fingerprint.")
