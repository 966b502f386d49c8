# SPDX-License-Identifier: GPL-2.0-only
"""oledctl on the host, under the address and undefined-behaviour checks."""
import functools
import io
import os
import subprocess

from PIL import Image

from .. import host

SANITIZE = "-O1 -g -Werror -fsanitize=address,undefined -fno-sanitize-recover"
SANITIZER_STATUS = 99
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items()
       if not name.startswith(("LC_", "LANG"))},
    "LANG": "C.UTF-8",
    "G_SLICE": "always-malloc",
    "G_DEBUG": "fatal-criticals",
    "ASAN_OPTIONS": f"exitcode={SANITIZER_STATUS}",
    "UBSAN_OPTIONS": f"exitcode={SANITIZER_STATUS}",
    "LSAN_OPTIONS": f"suppressions={host.TOP}/harness/oledctl/leaks.supp"
                    ":print_suppressions=0",
}


def make(folder, *arguments):
    with host.locked(folder):
        host.run("make", "-C", host.TOP / "tools", f"-j{os.cpu_count()}",
                 f"O={folder}", *arguments)
    return folder / "oledctl"


@functools.cache
def program(sanitized=True):
    if sanitized:
        return make(host.WORK / "oledctl-sanitized", f"CFLAGS={SANITIZE}")
    return make(host.WORK / "oledctl-host")


def run(*arguments, stdin=b"", status=(0,), **environment):
    """The exit status must be among those. stderr comes back as text."""
    done = subprocess.run(
        [program(), *(word if isinstance(word, bytes) else str(word)
                      for word in arguments)],
        input=stdin, capture_output=True, env=ENVIRONMENT | environment,
        timeout=300)
    done.stderr = done.stderr.decode(errors="replace")
    assert "Sanitizer" not in done.stderr, done.stderr
    assert done.returncode in status, done.stderr
    return done


def refusal(*arguments, status=1, **options):
    """The message of a command that must fail and write nothing."""
    done = run(*arguments, status=[status], **options)
    assert not done.stdout
    return done.stderr


def from_png(data):
    picture = Image.open(io.BytesIO(data), formats=["PNG"]).convert("L")
    assert set(picture.getdata()) <= {0, 255}
    return picture.convert("1")


def render(command, *arguments, **options):
    """What the glass would show."""
    return from_png(run(command, "-o", "-", *arguments, **options).stdout)
