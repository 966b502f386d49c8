# SPDX-License-Identifier: GPL-2.0-only
"""Make the pictures of the manual's gallery, by running its examples."""
import math
import os
import random
import re
import subprocess
import tempfile
import time
from pathlib import Path

from PIL import Image

from demo import screen

from .. import host, pictures
from . import machine, on_host

PAGE = host.TOP / "Documentation/gallery.md"
ZOOM = 4
MACHINE = """card eth0 192.168.1.42; mount -t tmpfs mnt /mnt
    disk /mnt/media 64; disk /mnt/backup 38; disk /mnt/photos 97"""
# The usual status screen runs for a while, and fast, so that its graph fills.
PRELUDE = """umask 022
oledctl() {
    [ "$1" != status ] || [ "$2" = -c ] ||
        set -- "$@" --count 140 --interval %d
    "$OLEDCTL" "$@"
}
"""


def _run(example: str, folder: Path, interval_ms: int) -> None:
    busy = machine.Machine(folder / "root")
    noise = random.Random(1)
    with subprocess.Popen(
            [*machine.apart(MACHINE), "sh", "-ec",
             PRELUDE % interval_ms + example], cwd=folder,
            env=os.environ | {"OLEDCTL": str(on_host.program(False)),
                              "OLEDCTL_ROOT": str(busy.root),
                              "SUDO_UID": "65534",
                              "TZ": machine.zone_at(10, 42, 5)}) as shell:
        while shell.poll() is None:
            wave = 40 + 25 * math.sin(time.monotonic() * 4)
            busy.work(int(wave) + noise.randrange(-15, 15), 6500, 190)
            time.sleep(0.004)
    if shell.returncode:
        raise host.CommandError(example, shell.returncode, "")


def make(interval_ms: int) -> dict[str, pictures.Picture]:
    """Return the pictures that the examples write, by name."""
    with tempfile.TemporaryDirectory() as name:
        for example in re.findall(r"```sh\n(.*?)```", PAGE.read_text(), re.S):
            _run(example, Path(name), interval_ms)
        return {path.name: Image.open(path).convert("1")
                for path in sorted(Path(name).glob("*.png"))}


if __name__ == "__main__":
    for file_name, picture in make(interval_ms=25).items():
        screen.save(picture, PAGE.parent / "pictures" / file_name, ZOOM)
