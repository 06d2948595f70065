"""What is offered for checking, and why it may be turned away."""

import re
import shutil
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from analysis.model.notes import Language, Text
from portante.server.cluster.task import Order

MB = 10**6
MOST_FILES = 50
_LONGEST_NAME = 150
_SPARE_BYTES = 20 * MB


class RefusalError(Exception):
    """Carries the HTTP status that says why."""

    def __init__(self, status: int, en: str, it: str) -> None:
        super().__init__(en)
        self.status, self.text = status, Text(en, it)


@dataclass(frozen=True)
class Caps:
    upload_bytes: int
    unzipped_bytes: int
    queue: int

    def check_size(self, size: int) -> None:
        if size > self.upload_bytes:
            limit = f"{self.upload_bytes / MB:g} MB"
            raise RefusalError(
                413,
                f"The upload is over the limit of {limit}: zip the models, or have --upload-limit raised.",
                f"L'invio supera il limite di {limit}: comprimere i modelli in zip, o far aumentare --upload-limit.",
            )

    def check_unzipped(self, streams: Sequence[BinaryIO]) -> None:
        """The reader takes no more from a zip than it declares."""
        if sum(map(_unzipped_size, streams)) > self.unzipped_bytes:
            limit = f"{self.unzipped_bytes / MB:g} MB"
            raise RefusalError(
                413,
                f"Unzipped, the models are over the limit of {limit}: export less, or have --unzipped-limit raised.",
                f"Estratti, i modelli superano il limite di {limit}: esportare meno, o far aumentare --unzipped-limit.",
            )

    def check_queue(self, length: int) -> None:
        if length >= self.queue:
            raise RefusalError(
                429,
                f"The queue is full ({self.queue} checks): try again in a minute.",
                f"La coda è piena ({self.queue} verifiche): riprovare tra un minuto.",
            )


def check_room(folder: Path, size: int) -> None:
    """The last of the disk is kept for the results of what has been accepted."""
    if shutil.disk_usage(folder).free < size + _SPARE_BYTES:
        raise no_room()


def no_room() -> RefusalError:
    return RefusalError(
        507,
        "The server's disk is full, and nothing was changed: try again when there is room.",
        "Il disco del server è pieno e nulla è stato modificato: riprovare quando ci sarà spazio.",
    )


@dataclass(frozen=True)
class Offered:
    name: str
    """As its sender calls it. It is shown, and never used as a path."""
    stream: BinaryIO


@dataclass(frozen=True)
class Submission:
    project: str
    models: Sequence[Offered]
    job: Offered | None = None
    clash_with: Sequence[Offered] = ()
    language: Language = "en"
    reports: tuple[str, ...] = ()
    cut_penetrations: bool = False

    @property
    def order(self) -> Order:
        models, others = _numbered("model", len(self.models)), _numbered("other", len(self.clash_with))
        job = "job.toml" if self.job else None
        return Order(models, job, others, self.language, self.reports, self.cut_penetrations)

    @property
    def files(self) -> dict[str, Offered]:
        """By the names that the server gives them."""
        offered = (*self.models, *self.clash_with, *([self.job] if self.job else []))
        return dict(zip(self.order.files, offered, strict=True))


def label(name: str) -> str:
    """A sender's file name with no folders and nothing unprintable."""
    return "".join(filter(str.isprintable, re.split(r"[/\\]", name)[-1])).strip()[-_LONGEST_NAME:]


def _numbered(stem: str, count: int) -> tuple[str, ...]:
    return tuple(f"{stem}-{number}.ifc" if number > 1 else f"{stem}.ifc" for number in range(1, count + 1))


def _unzipped_size(stream: BinaryIO) -> int:
    try:
        with zipfile.ZipFile(stream) as archive:
            return sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        return 0
    finally:
        stream.seek(0)
