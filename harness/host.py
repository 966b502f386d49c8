# SPDX-License-Identifier: GPL-2.0-only
"""Where things are on the host, and small tools for working there."""
import contextlib
import fcntl
import hashlib
import os
import platform
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

TOP = Path(__file__).resolve().parents[1]
CACHE = Path(os.environ.get("XDG_CACHE_HOME")
             or Path.home() / ".cache") / "ssd1306-drm"
# What is built from this checkout; several checkouts can share the cache.
WORK = CACHE / "checkouts" / hashlib.sha1(bytes(TOP)).hexdigest()[:12]
LINUX_SOURCE = CACHE / "linux-source-6.12"

os.environ["PATH"] += ":/usr/sbin:/sbin"
# A make that we start is no part of the one that started us.
for _name in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL"):
    os.environ.pop(_name, None)


def _use_ccache() -> None:
    """It replays a compiler's warnings too, so no check is weakened."""
    if not shutil.which("ccache") or "DEBIAN_KERNEL_USE_CCACHE" in os.environ:
        return
    os.environ.update(
        PATH=f"/usr/lib/ccache:{os.environ['PATH']}",
        DEBIAN_KERNEL_USE_CCACHE="true", CCACHE_DIR=str(CACHE / "ccache"),
        CCACHE_MAXSIZE="2G", CCACHE_DEPEND="true",
        # Sources are compiled within a second of being copied.
        CCACHE_SLOPPINESS="include_file_mtime,include_file_ctime")


_use_ccache()


class CommandError(Exception):
    """A command, on the host or in the guest, ended with a failure."""

    def __init__(self, command: str, status: int, output: str) -> None:
        super().__init__(f"{command}: exit status {status}\n{output}")
        self.status = status
        self.output = output


def run(*words: object, **options: Any) -> str:
    """Return all that a command printed, or raise CommandError."""
    argv = [str(word) for word in words]
    if "input" not in options:
        options["stdin"] = subprocess.DEVNULL
    done = subprocess.run(argv, stdout=subprocess.PIPE, errors="replace",
                          stderr=subprocess.STDOUT, **options)
    if done.returncode:
        raise CommandError(" ".join(argv), done.returncode, done.stdout)
    return done.stdout


def script(name: str, *args: object) -> str:
    """Run one of scripts/, letting it show its progress."""
    argv = [str(word) for word in (TOP / "scripts" / name, *args)]
    done = subprocess.run(argv, stdin=subprocess.DEVNULL, text=True,
                          stdout=subprocess.PIPE)
    if done.returncode:
        raise CommandError(" ".join(argv), done.returncode, done.stdout)
    return done.stdout.strip()


def debian_suite() -> str:
    """The release of Debian that the host is or is built on."""
    release = platform.freedesktop_os_release()
    return release.get("DEBIAN_CODENAME") or release["VERSION_CODENAME"]


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[Path]:
    """Make a folder and keep other processes out of it."""
    folder.mkdir(parents=True, exist_ok=True)
    with open(f"{folder}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield folder


@contextlib.contextmanager
def scratch(name: str) -> Iterator[Path]:
    """An empty folder whose path never changes, as ccache needs for a hit."""
    with locked(CACHE / "scratch" / name) as folder:
        shutil.rmtree(folder)
        folder.mkdir()
        yield folder


def source_files() -> list[Path]:
    """The checkout's own files, without what was built in it."""
    if (TOP / ".git").exists():
        names = run("git", "-C", TOP, "ls-files", "-z", "--cached",
                    "--others", "--exclude-standard").split("\0")
        paths = (TOP / name for name in names)
    else:
        ignored = [pattern.strip("/") for pattern
                   in (TOP / ".gitignore").read_text().split()]
        paths = (path for path in TOP.rglob("*") if not any(
            part.match(pattern) for pattern in ignored for part
            in (path.relative_to(TOP), *path.relative_to(TOP).parents)))
    return sorted({path.relative_to(TOP) for path in paths if path.is_file()})


def copy_checkout(folder: Path) -> Path:
    """Bring a copy up to date, touching only the files that differ."""
    folder.mkdir(parents=True, exist_ok=True)
    manifest = folder / ".copied"
    names = [str(name) for name in source_files()]
    if manifest.exists():
        for gone in set(manifest.read_text().splitlines()) - set(names):
            (folder / gone).unlink(missing_ok=True)
    for name in names:
        data, copy = (TOP / name).read_bytes(), folder / name
        if not copy.exists() or copy.read_bytes() != data:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(data)
        copy.chmod((TOP / name).stat().st_mode)
    manifest.write_text("\n".join(names))
    return folder


def wait_for(condition: Callable[[], T | None], what: str = "the condition",
             timeout: float = 60) -> T:
    """Poll until condition() is true, and return its value."""
    deadline = time.monotonic() + timeout
    pause = 0.005
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {timeout} s for {what}")
        time.sleep(pause)
        pause = min(pause * 1.5, 0.25)
    return value
