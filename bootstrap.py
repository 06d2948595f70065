"""Sets up everything that Portante needs in .venv, once, and then runs a command there.

python3 bootstrap.py portante check samples/shelter.ifc
python3 bootstrap.py pytest

With no command it sets up for development and stops. It needs only Python 3.11 or later.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PACKAGES = ("analysis", "ifc_bridge", "mesher", "portante")
SETUP_FAILED = 4


class SetupError(Exception):
    pass


def main(command: list[str]) -> int:
    try:
        set_up(ROOT / ("requirements.lock" if command[:1] == ["portante"] else "requirements-dev.lock"))
    except (SetupError, OSError) as error:
        say(f"Set-up failed: {error}")
        return SETUP_FAILED
    # -P keeps a folder of the user's, called "analysis" say, from hiding a package.
    return subprocess.call([str(PYTHON), "-P", "-m", *command]) if command else 0


def set_up(lock: Path) -> None:
    if sys.version_info[:2] < (3, 11):  # noqa: UP036
        raise SetupError(f"Portante needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if not succeeds(PYTHON, "-c", ""):
        say(f"Creating {ENVIRONMENT}")
        venv.EnvBuilder(clear=True, symlinks=os.name != "nt").create(ENVIRONMENT)
    stamp = ENVIRONMENT / f"{lock.name}.installed"
    digest = hashlib.sha256(lock.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if not stamp.exists() or stamp.read_text(encoding="ascii") != digest:
        say(f"Installing {lock.name}: this takes a minute or two, the first time only")
        install = [*pip(), "install", "--quiet", "--disable-pip-version-check", "--no-deps"]
        run(*install, "--require-hashes", "--requirement", lock)
        run(*install, "--no-build-isolation", "--editable", ROOT)
        # pip compiles what it copies, and an editable project is not copied.
        succeeds(PYTHON, "-m", "compileall", "-q", *(ROOT / package for package in PACKAGES))
        install_mesher_libraries()
        stamp.write_text(digest, encoding="ascii")


def pip() -> list[str | Path]:
    """Debian and Ubuntu leave ensurepip out of Python, and a minimal system has no pip either."""
    own: list[str | Path] = [PYTHON, "-m", "pip"]
    borrowed: list[str | Path] = [sys.executable, "-m", "pip", "--python", PYTHON]
    if succeeds(*own, "--version") or succeeds(PYTHON, "-m", "ensurepip"):
        return own
    if succeeds(*borrowed, "--version"):
        return borrowed
    apt_install([f"python{sys.version_info.major}.{sys.version_info.minor}-venv", "ca-certificates"])
    run(PYTHON, "-m", "ensurepip")
    return own


def install_mesher_libraries() -> None:
    if sys.platform == "linux" and not succeeds(PYTHON, "-c", "import gmsh"):
        ask = [str(PYTHON), "-c", "from portante.system import DEBIAN_PACKAGES; print(DEBIAN_PACKAGES)"]
        apt_install(subprocess.check_output(ask, text=True).split())
    run(PYTHON, "-c", "import gmsh")


def apt_install(packages: list[str]) -> None:
    sudo = [] if os.name == "nt" or os.getuid() == 0 else ["sudo"]
    if not all(map(shutil.which, [*sudo, "apt-get"])):
        raise SetupError(f"install these packages, or your system's own names for them: {' '.join(packages)}")
    say(f"Installing system packages: {' '.join(packages)}")
    apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-o", "DPkg::Lock::Timeout=120"]
    # One source that is out of reach must not stop the others from being used.
    subprocess.call([*apt, "update"], stdout=sys.stderr)
    run(*apt, "install", "--no-install-recommends", *packages)


def run(*command: str | Path) -> None:
    if subprocess.call(command, stdout=sys.stderr):
        raise SetupError(f"this command ended with the error above: {' '.join(map(str, command))}")


def succeeds(*command: str | Path) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
