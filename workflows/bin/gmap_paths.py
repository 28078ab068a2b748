"""Keeps awkward paths from the engines, which write paths into shell commands without full quoting.

Snakemake does so in cluster jobs, and reads braces as wildcards. Nextflow does so when it stages a file.
"""

import hashlib
import os
import re
import shutil
from pathlib import Path

from gmap_sheet import slug
from gmap_table import InputError


def check_quotable(text: str | Path, remedy: str = "work in another folder") -> None:
    """Refuses text that would break the engine's own commands, for places where no alias can stand in."""
    unsafe = re.search(r"""["'`$\\\n]""", str(text))
    if unsafe:
        raise InputError(f"the engine cannot quote the {unsafe[0]!r} in {str(text)!r}; {remedy}")


def soft_alias(path: Path, folder: Path) -> Path:
    """Returns the path if it is plain, and else a symbolic link to it in folder."""
    if _is_plain(path):
        return path
    alias = _alias(path, folder, path.absolute())
    if not alias.is_symlink():
        alias.symlink_to(path.absolute())
    return alias


def hard_alias(path: Path, folder: Path) -> Path:
    """Is soft_alias for Nextflow, which resolves symbolic links: it makes a hard link, or else a copy."""
    real = path.resolve()
    if _is_plain(real):
        return real
    status = real.stat()
    alias = _alias(real, folder, (real, status.st_size, status.st_mtime_ns))
    if not alias.exists():
        try:
            os.link(real, alias)
        except OSError:
            Path(shutil.copy2(real, alias.parent / ".partial")).rename(alias)
    return alias


def _is_plain(path: Path) -> bool:
    return bool(re.fullmatch(r"[\w/.][\w/.,+@=() -]*", str(path), re.ASCII))


def _alias(path: Path, folder: Path, identity: object) -> Path:
    folder /= hashlib.sha256(repr(identity).encode()).hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    return folder / (slug(path.name) or "_")
