# SPDX-License-Identifier: GPL-2.0-only
"""oledctl on the host, under the address and undefined-behaviour checks."""
import functools
import io
import os
import re
import subprocess
from collections.abc import Collection
from pathlib import Path
from typing import Any

from PIL import Image

from .. import host
from ..pictures import Picture

# Another checkout's tools/, to see that a test fails on an earlier release.
SOURCE = os.environ.get("OLEDCTL_SOURCE", host.TOP / "tools")
SANITIZE = "-O1 -g -Werror -fsanitize=address,undefined -fno-sanitize-recover"
SANITIZER_STATUS = 99
PNG_START = b"\x89PNG\r\n\x1a\n"
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items()
       if not name.startswith(("LC_", "LANG"))},
    "LANG": "C.UTF-8",
    "G_SLICE": "always-malloc",
    "G_DEBUG": "fatal-criticals",
    # Every run would read all debugging information, for leaks.supp's sake.
    "ASAN_OPTIONS": f"exitcode={SANITIZER_STATUS}:symbolize=0:"
                    + os.environ.get("ASAN_OPTIONS", ""),
    "UBSAN_OPTIONS": f"exitcode={SANITIZER_STATUS}",
    "LSAN_OPTIONS": f"suppressions={host.TOP}/harness/oledctl/leaks.supp"
                    ":print_suppressions=0",
}


def make(folder: Path, *arguments: str) -> Path:
    if "OLEDCTL_SOURCE" in os.environ:
        folder = folder.with_name(f"other-{folder.name}")
    with host.locked(folder):
        host.run("make", "-C", SOURCE, f"-j{os.cpu_count()}",
                 f"O={folder}", *arguments)
    return folder / "oledctl"


def _flags_of_the_package() -> list[str]:
    """With the same flags, ccache compiles once for this and make deb."""
    flags = host.run("dpkg-buildflags", cwd=Path(SOURCE).parent, env={
        **os.environ, "DEB_BUILD_MAINT_OPTIONS": "hardening=+all"})
    return [f"CC={host.run('gcc', '-dumpmachine').strip()}-gcc",
            *re.findall(r"(?m)^(?:C|CPP|LD)FLAGS=.*", flags)]


@functools.cache
def program(sanitized: bool = True) -> Path:
    if sanitized:
        return make(host.WORK / "oledctl-sanitized", f"CFLAGS={SANITIZE}")
    return make(host.WORK / "oledctl-host", *_flags_of_the_package())


def linked_with(name: str, *objects: str) -> Path:
    """A program of this folder, with those of oledctl's sanitized objects."""
    built = program().parent
    with host.locked(built):
        host.run("gcc", *SANITIZE.split(), "-D_GNU_SOURCE",
                 f"-I{host.TOP}/tools", "-o", built / "new_replay",
                 host.TOP / f"harness/oledctl/{name}.c",
                 *(path for pattern in objects
                   for path in built.glob(f"objects/{pattern}.o")),
                 built / "lib.a", *host.run("pkg-config", "--cflags", "--libs",
                                            "glib-2.0").split())
        return (built / "new_replay").replace(built / name)


def run(*arguments: object, stdin: bytes = b"", status: Collection[int] = (0,),
        **environment: str) -> subprocess.CompletedProcess:
    """The exit status must be among those. stderr comes back as text."""
    words = [word if isinstance(word, bytes) else os.fsencode(str(word))
             for word in (program(), *arguments)]
    done: subprocess.CompletedProcess = subprocess.run(
        words, input=stdin, capture_output=True, env=ENVIRONMENT | environment,
        timeout=300)
    done.stderr = done.stderr.decode(errors="replace")
    assert "Sanitizer" not in done.stderr, done.stderr
    assert done.returncode in status, done.stderr
    return done


def refusal(*arguments: object, status: int = 1, **options: Any) -> str:
    """The message of a command that must fail and write nothing."""
    done = run(*arguments, status=[status], **options)
    assert not done.stdout
    return done.stderr


def from_png(data: bytes) -> Picture:
    picture = Image.open(io.BytesIO(data), formats=["PNG"]).convert("L")
    assert set(picture.getdata()) <= {0, 255}
    return picture.convert("1")


def from_pngs(data: bytes) -> list[Picture]:
    """Each picture of a command that wrote several to standard output."""
    return [from_png(PNG_START + rest) for rest in data.split(PNG_START)[1:]]


def render(command: str, *arguments: object, **options: Any) -> Picture:
    """What the glass would show."""
    return from_png(run(command, "-o", "-", *arguments, **options).stdout)
