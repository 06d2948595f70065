"""The service that checks each uploaded revision, and the batch over a folder. Needs `portante[server]`."""

from importlib.util import find_spec

from portante.system import SetupError

_LIBRARIES = ("cryptography", "distributed", "fastapi", "fastapi_offline", "psutil", "python_multipart", "uvicorn")


def require_libraries() -> None:
    if not all(map(find_spec, _LIBRARIES)):
        raise SetupError(
            'This command needs the server\'s libraries: pip install "portante[server]"',
            'Questo comando richiede le librerie del server: pip install "portante[server]"',
        )
