# SPDX-License-Identifier: GPL-2.0-only
"""Where things are on the host, and small tools for working there."""
import contextlib
import fcntl
import hashlib
import os
import subprocess
import time
from pathlib import Path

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


class CommandError(Exception):
    """A command, on the host or in the guest, ended with a failure."""

    def __init__(self, command, status, output):
        super().__init__(f"{command}: exit status {status}\n{output}")
        self.status = status
        self.output = output


def run(*argv, **options):
    """Return all that a command printed, or raise CommandError."""
    argv = [str(word) for word in argv]
    if "input" not in options:
        options["stdin"] = subprocess.DEVNULL
    done = subprocess.run(argv, stdout=subprocess.PIPE, errors="replace",
                          stderr=subprocess.STDOUT, **options)
    if done.returncode:
        raise CommandError(" ".join(argv), done.returncode, done.stdout)
    return done.stdout


def script(name, *args):
    """Run one of scripts/, letting it show its progress."""
    argv = [str(word) for word in (TOP / "scripts" / name, *args)]
    done = subprocess.run(argv, stdin=subprocess.DEVNULL, text=True,
                          stdout=subprocess.PIPE)
    if done.returncode:
        raise CommandError(" ".join(argv), done.returncode, done.stdout)
    return done.stdout.strip()


@contextlib.contextmanager
def locked(folder):
    """Make a folder and keep other processes out of it."""
    folder.mkdir(parents=True, exist_ok=True)
    with open(f"{folder}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield folder


def source_files():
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


def copy_checkout(folder):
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


def wait_for(condition, what="the condition", timeout=60):
    """Poll until condition() is true, and return its value."""
    deadline = time.monotonic() + timeout
    pause = 0.005
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {timeout} s for {what}")
        time.sleep(pause)
        pause = min(pause * 1.5, 0.25)
    return value
