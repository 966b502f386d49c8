# SPDX-License-Identifier: GPL-2.0-only
"""Folders use each other in one direction, and lists agree."""
import graphlib
import re
from pathlib import PurePath

import pytest

from harness import host
from harness.oledctl.on_host import run

pytestmark = pytest.mark.host

# As in Documentation/design.md. Each may use itself, those after it, and
# compat/. The top level is ".".
LAYERS = [".", "core/device", "core/flush", "core/link", "core/bus",
          "core/chip", "core/plan", "core/picture"]
SOURCES = {path: (host.TOP / path).read_text() for path in host.source_files()
           if path.suffix in (".c", ".h") and str(path.parent) in LAYERS}
TOOLS = {path.relative_to("tools"): (host.TOP / path).read_text()
         for path in host.source_files()
         if path.suffix in (".c", ".h") and path.parts[0] == "tools"}


def includes(text):
    return map(PurePath, re.findall(r'^\s*#\s*include\s*"(.*)"', text, re.M))


def wrong_includes(sources):
    return [f"{path} includes {header}" for path, text in sources.items()
            for header in includes(text) if str(header.parent) not in
            ["compat", *LAYERS[LAYERS.index(str(path.parent)):]]]


def test_includes_follow_the_layers():
    assert wrong_includes(SOURCES) == []


@pytest.mark.parametrize("path, header", [
    ("core/plan/a.c", "core/chip/chip.h"),
    ("core/picture/a.h", "../plan/plan.h"),
    ("core/device/a.c", "drm_ssd1306.h"),
    ("core/flush/a.c", "emulator/emu.h")])
def test_an_include_against_the_layers_is_found(path, header):
    assert wrong_includes({PurePath(path): f'#include "{header}"\n'})


def wrong_tool_includes(sources):
    """A folder of tools/ may use itself and what its needs.mk names."""
    def allowed(folder):
        return [folder, *" ".join(
            found(rf"^{folder}\.uses := (.*)", f"tools/{folder}/needs.mk")
        ).split()]

    return [f"{path} includes {header}" for path, text in sources.items()
            for header in includes(text)
            if header.parts[0] not in allowed(path.parts[0])]


def test_a_program_includes_only_from_itself_and_its_libraries():
    assert wrong_tool_includes(TOOLS) == []
    used = found(r"\.uses := (.*)", *host.TOP.glob("tools/*/needs.mk"))
    assert set(" ".join(used).split()) == {"graphics", "lib"}


@pytest.mark.parametrize("path, header", [
    ("draw/a.c", "status/screen/cell.h"),
    ("run/chip/a.c", "graphics/text/font.h"),
    ("graphics/text/a.h", "draw/commands.h"),
    ("lib/a.c", "graphics/picture/fit.h"),
    ("setup/a.c", "../run/settings.h")])
def test_an_include_from_another_program_is_found(path, header):
    assert wrong_tool_includes({PurePath(path): f'#include "{header}"\n'})


def sort_by_needs(sources):
    """A source file and its header count as one."""
    needs = {}
    for path, text in sources.items():
        needs.setdefault(str(path.with_suffix("")), set()).update(
            str(header.with_suffix("")) for header in includes(text))
    return list(graphlib.TopologicalSorter(
        {name: others - {name} for name, others in needs.items()}
    ).static_order())


@pytest.mark.parametrize("sources", [SOURCES, TOOLS], ids=["driver", "tools"])
def test_no_files_need_each_other(sources):
    assert sort_by_needs(sources)


def test_files_that_need_each_other_are_found():
    with pytest.raises(graphlib.CycleError):
        sort_by_needs({PurePath("a.c"): '#include "b.h"',
                       PurePath("b.c"): '#include "a.h"'})


def found(pattern, *paths):
    return {match for path in paths for match
            in re.findall(pattern, (host.TOP / path).read_text(), re.M)}


def test_the_lists_of_modules_agree():
    tables = "core/chip/model.h", "ssd1306_bus_i2c.c"
    compatibles = {f"{vendor},{name}" for name, vendor
                   in found(r'_ID\(\w+, "([\w-]+)", "(\w+)"', *tables)}
    names = {name for name in found(r'_ID\(\w+, "([\w-]+)"', *tables)
             if "fb" not in name}
    assert len(names) == len(found(r"^\t\[(SSD1306_MODEL_\w+)\]",
                                   "core/chip/model.c"))

    assert compatibles == found(
        r"^ +- (\w+,[\w-]+)$",
        "Documentation/devicetree/bindings/display/solomon,ssd1306.yaml")

    # One is a parameter only, and one needs a PWM that the overlays lack.
    chip = r"(?:ssd|sh|ch)1\d\d\d[\w-]*"
    assert (found(rf"^\t\t({chip}) =", "dts/rpi-parameters.dtsi")
            == names - {"ssd1307"} | {"ssd1306-128x64-seq"})

    rows = found(r"^\| \d+x\d+.*", "Documentation/modules.md")
    assert (set(re.findall(rf"`({chip})`", "".join(rows)))
            == names | {"ssd1306-128x64-seq"})

    # oledctl spells out the size of a chip's common module.
    listed = [line.split()[0] for line
              in run("overlay", "--list").stdout.decode().splitlines()]
    assert sorted(name if name in names else name.partition("-")[0]
                  for name in listed) == sorted(names)
