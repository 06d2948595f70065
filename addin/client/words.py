"""The add-ins speak the host's language: Italian, or else English."""

from __future__ import annotations

_language = "en"


class Problem(Exception):
    """Something to tell the user in a plain sentence."""


def speak(locale: str) -> None:
    global _language
    _language = "it" if locale.casefold().startswith("it") else "en"


def language() -> str:
    return _language


def say(en: str, it: str) -> str:
    return it if _language == "it" else en


def outcome(word: str | None) -> str:
    """Of a model or of an element."""
    return {
        "pass": say("Pass", "Verificato"),
        "fail": say("Fail", "Non verificato"),
        "incomplete": say("Incomplete", "Incompleto"),
        "unchecked": say("Unchecked", "Non esaminato"),
        None: say("Not structural", "Non strutturale"),
    }.get(word, str(word))


def roles() -> dict[str, str]:
    return {
        "structural": say("Structural", "Strutturale"),
        "load": say("Load only", "Solo carico"),
        "ignored": say("Ignored", "Ignorato"),
    }


def ratio(utilisation: float | None) -> str:
    """A failure is never rounded down to 1.00."""
    if utilisation is None:
        return ""
    return f"{max(utilisation, 1.01) if utilisation > 1 else utilisation:.2f}"
