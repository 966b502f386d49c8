# SPDX-License-Identifier: GPL-2.0-only
"""Boot Debian's kernel with an emulated panel, and show the driver on it."""
import argparse
import contextlib
import signal
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from harness import host, kernel
from harness.guest import Guest

from . import console, scenes, shell
from .stage import Stage

KERNEL = "6.12-arm64"


@contextlib.contextmanager
def step(what: str) -> Iterator[None]:
    start = time.monotonic()
    print(f"==> {what}", flush=True)
    yield
    print(f"    {time.monotonic() - start:.1f} s", flush=True)


def build(linux: kernel.Kernel, bus: str) -> Path:
    """Build the modules, and return the overlay."""
    with step("Building the driver"):
        tree = linux.build()
    with step("Building the emulator"):
        linux.build("emulator")
    overlay = f"dts/emulated-{bus}.dtbo"
    host.run("make", "-C", tree, overlay)
    return tree / overlay


def insmod(guest: Guest, *names: str) -> None:
    for name, module in guest.kernel.load_order(*names).items():
        if module.path.is_relative_to(guest.kernel.tree):
            print(f"    insmod {name}.ko", flush=True)
            guest.write(f"/root/{name}.ko", module.image)
            guest.run(f"insmod /root/{name}.ko")
        else:
            guest.load(name)
    host.wait_for(lambda: guest.exists("/dev/fb0"), "the driver to bind")


def perform(bus: str, output: Path, share: Path) -> None:
    with step("Getting Debian's kernel"):
        linux = kernel.get(KERNEL)
    overlay = build(linux, bus)
    with step("Building oledctl"):
        scenes.prepare(linux)
    release = (linux.folder / "release").read_text().strip()
    with step(f"Booting Linux {release} with {overlay.name}"):
        guest = Guest(linux, overlays=[overlay], cmdline="fbcon=font:VGA8x8",
                      qemu_args=shell.sharing(share))
    with guest:
        with step("Loading the modules"):
            insmod(guest, "oled_emu", f"ssd1306_bus_{bus}")
        stage = Stage(guest, output)
        with stage.screen.taken_over():
            scenes.play(stage)
            console.play(stage)
            if stage.screen.live:
                shell.play(stage)
        guest.check()
        for complaint in stage.panel.complaints():
            sys.exit(f"The emulated chip complained: {complaint.text}")
    print("Pictures of the glass:", *stage.saved, sep="\n    ")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bus", choices=("i2c", "spi"), default="i2c")
    parser.add_argument("--output", type=Path, default=host.TOP / "build/demo",
                        help="the folder for the pictures")
    parser.add_argument("--share", type=Path, default=Path(),
                        help=f"the folder that is {shell.SHARED} in the guest")
    arguments = parser.parse_args()
    if not arguments.share.is_dir():
        parser.error(f"cannot share {arguments.share}: it is no folder")
    # So that the terminal is put back.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    start = time.monotonic()
    try:
        perform(arguments.bus, arguments.output, arguments.share.resolve())
    except host.CommandError as error:
        sys.exit(str(error))
    except (KeyboardInterrupt, EOFError):
        sys.exit(130)
    print(f"The demo took {time.monotonic() - start:.0f} s.")


if __name__ == "__main__":
    main()
