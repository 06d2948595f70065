"""What Portante needs of the machine, beyond what pip installs."""

import ctypes
import importlib
import platform
import sys

from analysis.model.notes import Text

DEBIAN_PACKAGES = (
    "libglu1-mesa libgl1 libxrender1 libxcursor1 libxfixes3 libxext6 libxft2 libfontconfig1 libxinerama1 libx11-6 "
    "libgomp1"
)
_M_TRIM_THRESHOLD, _M_MMAP_MAX = -1, -4


class SetupError(RuntimeError):
    """The installation is incomplete. The message says how to complete it."""

    def __init__(self, en: str, it: str) -> None:
        super().__init__(en, it)
        self.text = Text(en, it)

    def __str__(self) -> str:
        return self.text.en


def require_mesher() -> None:
    """gmsh's wheel links to graphics libraries that a server does not have, even though no window is opened."""
    try:
        importlib.import_module("gmsh")
    except OSError as error:
        if sys.platform == "linux":
            en = f"install its system libraries, on Debian or Ubuntu with: sudo apt-get install {DEBIAN_PACKAGES}"
            it = f"installarne le librerie di sistema, su Debian o Ubuntu con: sudo apt-get install {DEBIAN_PACKAGES}"
        else:
            en, it = (f"{verb}: pip install --force-reinstall gmsh" for verb in ("reinstall it", "reinstallarlo"))
        raise SetupError(
            f"The mesher, gmsh, cannot start ({error}); {en}", f"Il meshatore gmsh non si avvia ({error}); {it}"
        ) from None


def reuse_freed_memory() -> None:
    """glibc hands each large array back to the kernel, which must then clear the pages for the next.

    That is a fifth of an analysis. The setting is for good, so it suits only a process that ends with its check.
    """
    if sys.platform == "linux" and platform.libc_ver()[0] == "glibc":
        libc = ctypes.CDLL(None)
        libc.mallopt(_M_MMAP_MAX, 0)
        libc.mallopt(_M_TRIM_THRESHOLD, 2**31 - 1)
