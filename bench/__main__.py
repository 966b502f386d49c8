# SPDX-License-Identifier: GPL-2.0-only
"""Measure this driver beside the stock ones, on the emulated panel."""
import argparse
import os
import sys
from pathlib import Path

from harness import host

from . import chart, measure, peers, report, scenes, sequences

KERNEL = "6.12-arm64"
OUTPUT = host.TOP / "build/bench"


def say(text: str) -> None:
    print(f"==> {text}", file=sys.stderr, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenes", nargs="?", default=os.environ.get("SCENES"),
                        help="a folder of PBM sequences (default: $SCENES, "
                        "or else the benchmark's own scenes)")
    folder = parser.parse_args().scenes
    try:
        chosen = (sequences.read_folder(Path(folder).expanduser()) if folder
                  else scenes.own())
    except sequences.SceneError as error:
        sys.exit(f"bench: {error}")

    say(f"Building the drivers for Debian's {KERNEL}")
    kernel = peers.kernel_with_peers(KERNEL)
    kernel.build()
    kernel.build("emulator")
    results = {}
    with measure.boot(kernel) as guest:
        for driver in measure.DRIVERS:
            say(f"{driver.name} on {driver.bus.upper()}")
            try:
                results[driver] = measure.measure(guest, driver, chosen)
            except measure.SceneFailed as error:
                sys.exit(f"bench: {error}")

    text = report.tables(results)
    print(text)
    OUTPUT.mkdir(parents=True, exist_ok=True)
    (OUTPUT / "results.md").write_text(text)
    chart.draw(results, OUTPUT / "chart.png")
    say(f"Every frame was right on the glass. The results are in {OUTPUT}")


if __name__ == "__main__":
    main()
