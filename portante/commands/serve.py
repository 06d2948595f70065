"""portante serve"""

import logging
import os
import signal
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from analysis.model.notes import Text
from portante.server import options, require_libraries
from portante.server.intake import MB, Caps
from portante.terminal import LanguageOption, Terminal


def command(
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="0 takes any that is free.")] = 8000,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="Beyond loopback, put HTTPS in front.")] = "127.0.0.1",
    data: options.DataOption = options.DATA,
    scheduler: options.SchedulerOption = None,
    workers: options.WorkersOption = None,
    watch: Annotated[Path | None, typer.Option(metavar="DIR", help="Check each model put in DIR/PROJECT/.")] = None,
    webhook: Annotated[
        str | None,
        typer.Option(metavar="URL", help="Post each outcome here, signed with PORTANTE_WEBHOOK_SECRET."),
    ] = None,
    time_limit: options.TimeLimitOption = options.TIME_LIMIT,
    memory_limit: options.MemoryLimitOption = options.MEMORY_LIMIT,
    upload_limit: Annotated[int, typer.Option(metavar="MB", min=1, help="For all the files of one upload.")] = 500,
    unzipped_limit: Annotated[int, typer.Option(metavar="MB", min=1, help="For what its zips hold.")] = 1000,
    queue_limit: Annotated[int, typer.Option(metavar="N", min=1, help="Checks waiting or running.")] = 200,
    lang: LanguageOption = None,
) -> None:
    """Run the service that checks each uploaded revision. PORTANTE_TOKEN sets its first token."""
    require_libraries()
    from portante.server.serve import Settings, serve
    from portante.server.webhook import SECRET_VARIABLE, Webhook

    terminal = Terminal(lang)
    settings = Settings(
        host=host.strip() or "127.0.0.1",
        port=port,
        data=data,
        scheduler=scheduler,
        workers=workers or options.workers_that_fit(memory_limit),
        caps=Caps(upload_limit * MB, unzipped_limit * MB, queue_limit),
        allowance=options.allowance(time_limit, memory_limit),
        watch=watch,
        webhook=Webhook(webhook, os.environ.get(SECRET_VARIABLE, "")) if webhook else None,
        language=terminal.language,
        token=os.environ.get("PORTANTE_TOKEN", "").strip() or None,
    )

    def on_ready(address: str, token: str | None) -> None:
        terminal.say(Text(f"Portante is at {address}", f"Portante è all'indirizzo {address}"), "bold")
        if token:
            terminal.say(Text(f"Its first token, shown only now: {token}", f"Primo token, mostrato solo ora: {token}"))
            terminal.say(Text(f"Sign in at {address}#token={token}", f"Accedere da {address}#token={token}"))

    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    # Being told to stop is how a server ends, and it then tidies up as it does on Ctrl+C.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        serve(settings, on_ready)
