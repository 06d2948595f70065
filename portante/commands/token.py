"""portante token"""

from contextlib import closing
from typing import Annotated, Literal

import typer

from analysis.model.notes import InputError, Text
from portante.server import options
from portante.terminal import LanguageOption, Terminal


def command(
    action: Annotated[Literal["add", "list", "revoke"], typer.Argument(metavar="add|list|revoke")],
    name: Annotated[str, typer.Argument(metavar="[PROJECT|NUMBER]", show_default=False)] = "",
    all_projects: Annotated[bool, typer.Option("--all-projects", help="Add a token that opens every project.")] = False,
    data: options.DataOption = options.DATA,
    lang: LanguageOption = None,
) -> None:
    """Add a token for a project of the service, list the tokens, or revoke one by its number."""
    from portante.server.database import FILE, Database
    from portante.server.tokens import Tokens, project_name

    if not (data / FILE).is_file():
        raise InputError(
            f"There is no service in {data}: run portante serve first, or name its folder with --data.",
            f"In {data} non c'è alcun servizio: eseguire prima portante serve, o indicarne la cartella con --data.",
        )
    if name and all_projects:
        raise InputError("Give a project or --all-projects, not both.", "Indicare un progetto oppure --all-projects.")
    with closing(Database(data)) as database:
        tokens = Tokens(database)
        if action == "add":
            print(tokens.add(None if all_projects else project_name(name)))
        elif action == "list":
            every = Text("(all)", "(tutti)")
            rows = [(str(row["id"]), row["project"] or every, row["created"]) for row in tokens.listed()]
            Terminal(lang).table((Text("Number", "Numero"), Text("Project", "Progetto"), Text("Made", "Creato")), rows)
        elif not tokens.revoke(name):
            raise InputError(
                f'There is no token number "{name}": portante token list shows them.',
                f'Non esiste un token numero "{name}": portante token list li elenca.',
            )
