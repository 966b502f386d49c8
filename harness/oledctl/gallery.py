# SPDX-License-Identifier: GPL-2.0-only
"""Make the pictures of the manual's gallery, by running its examples."""
import math
import os
import random
import re
import shlex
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
OLEDCTL = """[ "$1" != status ] || [ "$2" = -c ] ||
    set -- "$@" --count 140 --interval %d
exec %s "$@"
"""
EXAMPLES = PAGE.parent / "examples"
SONG = "Claude Debussy - The Girl with the Flaxen Hair"
PLAYLISTS = ["Morning", "-'Dinner' & 茶"]
LEVELS = [int(58 + 25 * math.sin(bar / 1.7) + 14 * math.sin(bar * 2.3) - bar)
          for bar in range(32)]
MESSAGE = "Front door opened"
# What the examples' other programs print.
OTHERS = {
    "cava": f"echo '{''.join(f'{level};' for level in LEVELS)}'",
    "mosquitto_sub": f"echo 'Washing done'; echo '{MESSAGE}'",
    "mpc": f"""echo "$*" >>mpc.log
        case $1 in
        current) echo '{SONG}' ;;
        lsplaylists) printf '%s\\n' {shlex.join(PLAYLISTS)} ;;
        esac""",
}


def stand_ins(folder: Path, interval_ms: int = 0) -> dict[str, str]:
    """Return the environment in which the examples find their programs."""
    (folder / "bin").mkdir(exist_ok=True)
    oledctl = OLEDCTL % (interval_ms, on_host.program(False))
    for name, script in (OTHERS | {"oledctl": oledctl}).items():
        (folder / "bin" / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / "bin" / name).chmod(0o755)
    return {"PATH": f"{folder}/bin:{os.environ['PATH']}"}


def _run(example: str, folder: Path, interval_ms: int) -> None:
    busy = machine.Machine(folder / "root")
    noise = random.Random(1)
    with subprocess.Popen(
            [*machine.apart(MACHINE), "sh", "-ec",
             f"umask 022\n{example}"], cwd=folder,
            env=os.environ | stand_ins(folder, interval_ms) | {
                "OLEDCTL_ROOT": str(busy.root), "SUDO_UID": "65534",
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
        (Path(name) / "examples").symlink_to(EXAMPLES)
        for example in re.findall(r"```sh\n(.*?)```", PAGE.read_text(), re.S):
            _run(example, Path(name), interval_ms)
        return {path.name: Image.open(path).convert("1")
                for path in sorted(Path(name).glob("*.png"))}


if __name__ == "__main__":
    for file_name, picture in make(interval_ms=25).items():
        screen.save(picture, PAGE.parent / "pictures" / file_name, ZOOM)
