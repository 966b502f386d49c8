# SPDX-License-Identifier: GPL-2.0-only
"""Remembers which files have passed a check, so that lint need not redo it."""
import contextlib
import hashlib
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path

from . import host


def _digest(start: bytes, path: Path) -> bytes:
    content = (host.TOP / path).read_bytes()
    return hashlib.sha256(b"\0".join([start, bytes(path), content])).digest()


def tool(name: str | Path) -> str:
    """Words that change when that program is upgraded."""
    status = Path(shutil.which(name) or name).stat()
    return f"{name} {status.st_size} {status.st_mtime}"


@contextlib.contextmanager
def changed(files: Iterable[Path], check: str,
            also_read: Iterable[Path] = ()) -> Iterator[list[Path]]:
    """Give those of the files that have not passed as they are now.

    They have passed if the block raises nothing. All are checked again when
    the words in check change, or one of the files in also_read.
    """
    key = check.encode()
    for path in also_read:
        key = _digest(key, path)
    folder = host.CACHE / "passed"
    marks = {path: folder / _digest(key, path).hex() for path in files}
    yield [path for path, mark in marks.items() if not mark.exists()]
    folder.mkdir(parents=True, exist_ok=True)
    for mark in marks.values():
        mark.touch()
