# SPDX-License-Identifier: GPL-2.0-only
"""Measure this driver beside its peers, on the emulated panel.

Each option that takes names runs only those, as in --drivers ours,ssd130x.
"""
import argparse
import os
import sys
from collections.abc import Callable, Collection
from pathlib import Path

from harness import host
from harness import kernel as kernels

from . import drivers, measure, peers, report, run, scenes, sequences
from .drivers import DRIVERS

KERNEL = "6.12-arm64"
OUTPUT = host.TOP / "build/bench"


def say(text: str) -> None:
    print(f"==> {text}", file=sys.stderr, flush=True)


def some_of(choices: Collection[str]) -> Callable[[str], list[str]]:
    def names(text: str) -> list[str]:
        for name in text.split(","):
            if name not in choices:
                raise argparse.ArgumentTypeError(
                    f"'{name}' is not one of {', '.join(choices)}")
        return text.split(",")

    return names


def parse_arguments() -> argparse.Namespace:
    """The scenes come back read, as films: a dictionary for each size."""
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument("folder", nargs="?", default=os.environ.get("SCENES"),
                        help="a folder of PBM sequences (default: $SCENES, "
                        "or else the benchmark's own scenes)")
    for option, choices in {
            "drivers": list(dict.fromkeys(each.name for each in DRIVERS)),
            "buses": list(drivers.SPEEDS), "ways": list(drivers.ALL_WAYS),
            "parts": list(measure.PARTS)}.items():
        parser.add_argument(f"--{option}", type=some_of(choices),
                            default=choices, help=", ".join(choices))
    parser.add_argument("--scenes", help="their names")
    parser.add_argument("--modules", type=Path, metavar="FOLDER",
                        help="measure the ssd1306_*.ko in this folder, built "
                        f"with 'scripts/kmake {KERNEL} M=FOLDER modules'")
    chosen = parser.parse_args()

    if chosen.modules and not (chosen.modules / "ssd1306_drm.ko").is_file():
        parser.error(f"there is no ssd1306_drm.ko in {chosen.modules}")
    if chosen.folder:
        films = list(sequences.read_folder(
            Path(chosen.folder).expanduser()).items())
    else:
        films = [film for size in scenes.SIZES
                 for film in scenes.own(size).items()]
    if chosen.scenes:
        try:
            wanted = some_of(dict(films))(chosen.scenes)
        except argparse.ArgumentTypeError as error:
            parser.error(f"argument --scenes: {error}")
        films = [film for film in films if film[0] in wanted]
    chosen.films = {size: {name: scene for name, scene in films
                           if scene[0].size == size} for size in scenes.SIZES}

    chosen.drivers = [each for each in DRIVERS if each.name in chosen.drivers
                      and each.bus in chosen.buses and chosen.films[each.size]]
    if not chosen.drivers:
        parser.error("none of these drivers has such a bus, and a panel of "
                     "the scenes' size")
    return chosen


def main() -> None:
    chosen = parse_arguments()
    say(f"Building the drivers for Debian's {KERNEL}")
    only_run = set(chosen.parts) == {"run"}
    kernel = kernels.get(KERNEL) if only_run else peers.kernel_with_peers(
        KERNEL)
    if chosen.modules:
        kernel.add_modules(chosen.modules)
    else:
        kernel.build()
    kernel.build("emulator")

    results, whole_frames = {}, {}
    for driver in [] if only_run else chosen.drivers:
        if not drivers.is_available(kernel, driver):
            say(f"{driver.label} is left out: these modules do not have it")
            continue
        say(driver.label)
        with drivers.panel_of(kernel, driver) as panel:
            results[driver] = measure.measure(
                panel, driver, chosen.films[driver.size], chosen.parts,
                chosen.ways)
            if driver.is_sh1107:
                whole_frames[driver] = measure.whole_frame(panel)
    text = report.tables(results, whole_frames) if results else ""
    if "run" in chosen.parts:
        say("Programs alone, and under oledctl run")
        text += run.compare(kernel, chosen.films[run.OURS.size],
                            chosen.drivers)
    if not text:
        sys.exit("bench: nothing was measured")

    print(text)
    OUTPUT.mkdir(parents=True, exist_ok=True)
    (OUTPUT / "results.md").write_text(text)
    if results:
        # Importing matplotlib takes seconds, so it waits until now.
        from . import chart
        chart.draw(results, OUTPUT / "chart.png")
    say(f"Our driver showed every frame. The results are in {OUTPUT}")


if __name__ == "__main__":
    try:
        main()
    except (sequences.SceneError, measure.SceneFailed) as error:
        sys.exit(f"bench: {error}")
