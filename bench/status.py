# SPDX-License-Identifier: GPL-2.0-only
"""What the status screen costs, beside a luma.oled program that draws it.

Both run on the host at once, and update once a second. No bus is measured:
luma.oled packs each frame and drops it, and oledctl makes a PNG of it.
"""
import argparse
import contextlib
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from harness import host
from harness.oledctl import on_host

OUTPUT = host.TOP / "build/bench"
ICONS = "network temperature cpu memory disk down up".split()
STARTING_SECONDS = 5


@contextlib.contextmanager
def started(*argv: object, output: int = subprocess.DEVNULL
            ) -> Iterator[subprocess.Popen]:
    with subprocess.Popen([str(word) for word in argv],
                          stdout=output) as process:
        try:
            yield process
            if process.poll() is not None:
                sys.exit(f"bench: {argv[0]} ended early")
        finally:
            process.kill()


def cpu_ms(process: subprocess.Popen) -> float:
    """User and system time, which the scheduler counts in nanoseconds."""
    return int(Path(f"/proc/{process.pid}/schedstat").read_text().split()[0]
               ) / 1e6


def resident_mb(process: subprocess.Popen) -> float:
    pages = int(Path(f"/proc/{process.pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGESIZE") / 1e6


def compare(status: list[object], seconds: int) -> str:
    with (started(*status, "--count=0", "-o-") as ours,
          started(sys.executable, Path(__file__).with_name("luma_status.py"),
                  OUTPUT) as luma):
        time.sleep(STARTING_SECONDS + 1.5 - time.time() % 1)
        before = [cpu_ms(ours), cpu_ms(luma)]
        time.sleep(seconds)
        costs = [(cpu_ms(ours) - before[0]) / seconds,
                 (cpu_ms(luma) - before[1]) / seconds]
        sizes = [resident_mb(ours), resident_mb(luma)]
    return "".join((
        "| Program | CPU for an update | CPU to start | Resident |\n",
        "|-|-|-|-|\n",
        *(f"| {name} | {cost:.2f} ms | {start - STARTING_SECONDS * cost:.0f} "
          f"ms | {size:.1f} MB |\n" for name, cost, start, size
          in zip(("oledctl status", "luma.oled"), costs, before, sizes)),
        f"\noledctl takes {costs[0] / costs[1]:.0%} of luma.oled's CPU.\n"))


def growth(status: list[object]) -> str:
    sizes, updates = [], 0
    with started(*status, "--count=0", "--interval=0", "-o-",
                 output=subprocess.PIPE) as process:
        for goal in 1000, 11000:
            while process.stdout and updates < goal and process.poll() is None:
                updates += process.stdout.read(4096).count(b"IEND")
            sizes.append(resident_mb(process))
    return ("At full speed it has {:.2f} MB after 1,000 updates, and {:.2f} MB"
            " after 11,000.\n".format(*sizes))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=60)
    seconds = parser.parse_args().seconds
    program = on_host.program(sanitized=False)
    status: list[object] = [program, "status", "--config", os.devnull]
    (OUTPUT / "icons").mkdir(parents=True, exist_ok=True)
    for icon in ICONS:
        host.run(program, "draw", "--canvas=8x8", "-o",
                 OUTPUT / f"icons/{icon}.png", input=f"icon 0,0: {icon}")
    host.run(*status, "-o", OUTPUT / "oledctl.png")
    text = compare(status, seconds) + growth(status)
    (OUTPUT / "status.md").write_text(text)
    print(text)


if __name__ == "__main__":
    main()
