# SPDX-License-Identifier: GPL-2.0-only
"""Static checks of every file in the checkout, and proof that they bite.

The slower tools get only the files that have changed since they last passed.
"""
import re
import shutil
import sys
from pathlib import Path

import pytest

from harness import host, passed
from harness.kernel import Kernel

pytestmark = pytest.mark.host

FILES = host.source_files()
BINDINGS = host.TOP / "Documentation/devicetree/bindings"
BINDING = BINDINGS / "display/solomon,ssd1306.yaml"
OVERLAYS = sorted(host.TOP.glob("dts/*.dts"))

# The checks' options are in this file, and checkpatch reads the other.
SETTINGS = Path("tests/lint/test_lint.py"), Path("tools/checkpatch-types.txt")
CHECKPATCH_EXCEPTIONS = {
    # Its libraries have CamelCase names and types of their own.
    "tools": ["--ignore=CAMELCASE",
              f"--typedefsfile={host.TOP}/tools/checkpatch-types.txt"],
}
C_FOLDERS = sorted({str(path.parent) for path in FILES
                    if path.suffix in (".c", ".h")})
MODULE_FOLDERS = sorted(str(path.parent) for path in FILES
                        if path.name == "Kbuild")

# What the overlays refer to in a Raspberry Pi's devicetree.
BOARD = """/dts-v1/;
/ {
    gpio: gpio { gpio-controller; #gpio-cells = <2>; };
    i2c1: i2c { #address-cells = <1>; #size-cells = <0>; %s };
    spi0: spi {
        #address-cells = <1>; #size-cells = <0>;
        spidev0: spidev@0 { reg = <0>; };
    };
};"""


def scripts_for(interpreter, suffixes):
    def is_one(path):
        with open(host.TOP / path, "rb") as file:
            return re.match(rb"#!.*\b" + interpreter, file.readline(80))

    return [path for path in FILES if path.suffix in suffixes or is_one(path)]


def python(*arguments):
    return host.run(sys.executable, "-m", *arguments, cwd=host.TOP)


def checkpatch(files, *options, cwd):
    """It runs in cwd because it leaves a file there."""
    host.script("debug-kernel", "--source")
    program = host.LINUX_SOURCE / "scripts/checkpatch.pl"
    with passed.changed(files, passed.tool(program), SETTINGS) as changed:
        if changed:
            host.run(program, "--no-tree", "--strict", "--terse",
                     "--show-types", "--no-summary", *options, "--file",
                     *(host.TOP / path for path in changed), cwd=cwd)


@pytest.mark.parametrize("folder", C_FOLDERS)
def test_checkpatch(folder, tmp_path):
    files = [path for path in FILES
             if str(path.parent) == folder and path.suffix in (".c", ".h")]
    options = CHECKPATCH_EXCEPTIONS.get(folder.split("/")[0], [])
    checkpatch(files, *options, cwd=tmp_path)


def test_checkpatch_refuses_a_file_that_has_gone_bad(tmp_path):
    source = tmp_path / "bad.c"
    source.write_text("// SPDX-License-Identifier: GPL-2.0-only\n"
                      "int sum = 1 + 2;\n")
    checkpatch([source], cwd=tmp_path)
    # Only --strict minds the first, and the second makes it write its file.
    source.write_text(source.read_text().replace("1 + 2", "1+camelCase"))
    for _ in range(2):
        with pytest.raises(host.CommandError, match="CHECK:SPACING"):
            checkpatch([source], cwd=tmp_path)
    assert not list(host.TOP.glob(".checkpatch-*"))


@pytest.mark.parametrize("folder", MODULE_FOLDERS)
def test_w1_and_sparse(kernel, folder):
    assert kernel.warnings(folder) == ""


def test_w1_and_sparse_find_faults_in_what_is_built_already(tmp_path,
                                                            monkeypatch):
    kernel = Kernel("debug")
    kernel.tree = shutil.copytree(host.TOP / "harness/programs/misbehave",
                                  tmp_path / "tree")
    monkeypatch.setattr(host, "copy_checkout", lambda tree: tree)
    with open(kernel.tree / "misbehave.c", "a") as source:
        source.write("int peek(int __user *at) { return *at; }\n")
    kernel.build()
    found = kernel.warnings()
    assert "-Wmissing-prototypes" in found and "noderef" in found


def test_shellcheck():
    scripts = scripts_for(rb"(ba)?sh\b", (".sh", ".bash"))
    sourced = [path for path in scripts if path.suffix == ".sh"]
    with passed.changed(scripts, passed.tool("shellcheck"),
                        [*SETTINGS, *sourced]) as changed:
        if changed:
            host.run("shellcheck", "--external-sources", *changed,
                     cwd=host.TOP)


def test_flake8():
    with passed.changed(scripts_for(b"python", (".py",)),
                        passed.tool("/usr/bin/flake8"), SETTINGS) as changed:
        if changed:
            python("flake8", *changed)


def test_mypy():
    python("mypy", "--disallow-untyped-defs", "--follow-imports=silent",
           "--ignore-missing-imports", "--scripts-are-modules",
           f"--cache-dir={host.WORK}/mypy",
           *(path for path in scripts_for(b"python", (".py",))
             if path.parts[0] != "tests"))


def test_man_pages():
    host.run("mandoc", "-Tlint", "-Wwarning", cwd=host.TOP,
             *(path for path in FILES if path.suffix == ".1"))


def test_source_files_name_their_licence():
    sources = {path for path in FILES if path.name in ("Kbuild", "Makefile")
               or path.suffix in (".c", ".h", ".dts", ".dtsi", ".rules")}
    sources.update(scripts_for(rb"(python|(ba)?sh\b)", (".py", ".sh")))
    assert [path for path in sorted(sources) if "SPDX-License-Identifier: GPL"
            not in (host.TOP / path).read_text()[:200]] == []


def anchors(text):
    """As GitHub makes them from the headings."""
    prose = re.sub(r"^```.*?^```", "", text, flags=re.M | re.S)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ +(.*)", prose, re.M)}


def broken_links(page):
    for link in re.findall(r'(?:\]\(|\bsrc=")(?!\w+:)([^)"\s]+)',
                           page.read_text()):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (
                anchor and anchor not in anchors(target.read_text())):
            yield f"{page.name}: {link}"


def test_links_in_the_manual_lead_somewhere():
    assert [link for page in FILES if page.suffix == ".md"
            for link in broken_links(host.TOP / page)] == []


def test_broken_links_are_found(tmp_path):
    (tmp_path / "b.md").write_text("# B\n## The `boot` loader's picture\n"
                                   "```sh\n# comment\n```\n")
    bad = ["c.md", "b.md#gone", "#b", "b.md#comment"]
    (tmp_path / "a.md").write_text('# A\n<img src="gone.png">' + "".join(
        f"[text]({link})" for link in
        ["b.md", "b.md#the-boot-loaders-picture", "#a", "https://a.b", *bad]))
    assert list(broken_links(tmp_path / "a.md")) == [
        f"a.md: {link}" for link in ["gone.png", *bad]]


def test_pages_that_the_code_names_exist():
    named = {name for path in FILES if path.suffix not in (".png", ".md")
             for name in re.findall(rb"Documentation/([\w-]+\.md)",
                                    (host.TOP / path).read_bytes())}
    assert named and [name for name in named if not (
        host.TOP / "Documentation" / name.decode()).exists()] == []


# Devicetree

def dtc(source, output):
    """Returns its warnings."""
    return host.run("dtc", "-@", "-I", "dts", "-O", "dtb", "-o", output,
                    source)


@pytest.fixture(scope="module")
def violations(tmp_path_factory):
    """A function that checks a .dtb against the binding."""
    schema = tmp_path_factory.mktemp("schema") / "schema.json"
    assert host.run("dt-mk-schema", "-j", "-o", schema, BINDINGS) == ""

    def check(dtb):
        # The core schemas complain too, of the stand-in for a board.
        output = host.run("dt-validate", "-s", schema, dtb)
        return "".join(complaint for complaint in output.split(str(dtb))
                       if str(BINDINGS) in complaint
                       or re.match(r"\S* oled@", complaint))

    return check


def board(folder, nodes=""):
    (folder / "board.dts").write_text(BOARD % nodes)
    dtc(folder / "board.dts", folder / "board.dtb")
    return folder / "board.dtb"


def test_the_binding_is_valid():
    assert host.run("dt-doc-validate", "-u", BINDINGS, BINDINGS) == ""


@pytest.mark.xdist_group("schema")
def test_the_bindings_examples_fit_it(violations, tmp_path):
    (tmp_path / "examples.dts").write_text(
        host.run("dt-extract-example", BINDING))
    dtc(tmp_path / "examples.dts", tmp_path / "examples.dtb")
    assert violations(tmp_path / "examples.dtb") == ""


@pytest.mark.xdist_group("schema")
@pytest.mark.parametrize("overlay", OVERLAYS, ids=lambda path: path.name)
def test_overlay_builds_cleanly_and_fits_the_binding(overlay, violations,
                                                     tmp_path):
    assert dtc(overlay, tmp_path / "overlay.dtbo") == ""
    tree = board(tmp_path)
    host.run("fdtoverlay", "-i", tree, "-o", tree, tmp_path / "overlay.dtbo")
    assert violations(tree) == ""


@pytest.mark.xdist_group("schema")
@pytest.mark.parametrize("bad, named", [
    ("solomon,height = <200>;", "200"),
    ("rotation = <45>;", "45"),
    ("solomon,hieght = <32>;", "solomon,hieght"),
])
def test_the_binding_refuses_a_bad_node(violations, tmp_path, bad, named):
    node = 'oled@3c { compatible = "solomon,ssd1306"; reg = <0x3c>; %s };'
    assert named in violations(board(tmp_path, node % bad))
