# SPDX-License-Identifier: GPL-2.0-only
"""How the build finds out what a kernel has: compat/detect.sh and its rule."""
import os

import pytest

from harness import host
from harness.kernel import Kernel

pytestmark = pytest.mark.host

PROBES = {path.stem for path in host.TOP.glob("compat/probes/*.c")}
EMULATORS = {name for name in PROBES if name.startswith("emu_")}
# It stands in for the compiler on probes, and logs how many run at once.
COMPILER = """#!/bin/bash
[[ " $* " == *" -fsyntax-only "* ]] || exec aarch64-linux-gnu-gcc "$@"
cd "$(dirname "$0")"
probe=$(basename "${@: -1}" .c)
touch "running.$$"
sleep 0.05
echo "$probe $(ls running.* | wc -l)" >>log
rm "running.$$"
[[ ! -e kill-$probe ]] || kill -KILL $$
"""


def detect(folder, source, *compiler):
    """The line that this probe adds to detected.h."""
    (folder / "feature.c").write_text(source)
    host.run("sh", host.TOP / "compat/detect.sh", folder / "result",
             folder / "feature.c", *compiler or ["gcc"])
    return (folder / "result").read_text()


@pytest.mark.parametrize("question, line", [
    ("int there;", "#define HAVE_FEATURE\n"), ("void *probe = gone;", ""),
    ("#error absent", ""), ('_Static_assert(0, "");', "")])
def test_a_probe_tells_what_compiles(tmp_path, question, line):
    source = f"#ifndef CONTROL\n{question}\n#endif\n"
    assert detect(tmp_path, source, "gcc", "-fdiagnostics-color") == line


@pytest.mark.parametrize("premise, cause", [
    ("#include <gone.h>", "gone.h: No such"),
    ("int size = sizeof(struct renamed);", "struct renamed")])
def test_a_probe_that_fails_before_its_question_stops_the_build(
        tmp_path, premise, cause):
    with pytest.raises(host.CommandError, match=f"(?s){cause}.*for granted"):
        detect(tmp_path, f"{premise}\n#ifndef CONTROL\nint there;\n#endif\n")
    assert not (tmp_path / "result").exists()


def test_a_missing_compiler_is_not_blamed_on_memory(tmp_path):
    with pytest.raises(host.CommandError, match="not be started") as error:
        detect(tmp_path, "", "no-such-gcc-12")
    assert "memory" not in error.value.output


@pytest.mark.parametrize("compiler", [
    pytest.param("kill -KILL $$", id="gcc is killed"),
    pytest.param("exec gcc -wrapper 'sh,-c,kill -KILL $$' \"$@\"",
                 id="cc1 is killed"),
    pytest.param("exec gcc -wrapper 'sh,-c,kill -SEGV $$' \"$@\"",
                 id="cc1 crashes"),
    pytest.param('ulimit -v 100000; exec /usr/bin/gcc "$@"',
                 id="no memory"),
    pytest.param("echo 'a.c:1:10: fatal error: a.h: Cannot allocate memory';"
                 "exit 1", id="no memory to open a header"),
    pytest.param('exec gcc -fno-such-flag "$@"', id="a bad flag"),
    pytest.param("exec no-such-compiler", id="no compiler")])
def test_a_compiler_that_fails_is_no_missing_feature(tmp_path, compiler):
    # A million declarations need more than 100 MB.
    source = ("#define TEN(x) x x x x x x x x x x\n"
              "TEN(TEN(TEN(TEN(TEN(TEN(int f(int, int);))))))\n")
    (tmp_path / "result").write_text("from an earlier build")
    with pytest.raises(host.CommandError, match="failed on .*feature.c with"):
        detect(tmp_path, source, "sh", "-c", compiler, "sh")
    assert not (tmp_path / "result").exists()


@pytest.mark.slow
def test_the_fbdev_helpers_may_move_as_in_linux_7_4():
    """7.3's headers with that one change give the same answers, and build."""
    kernel = Kernel("7.3-amd64")
    before = (kernel.build() / "detected.h").read_text()
    with host.scratch("linux-7.4") as folder:
        host.run("cp", "-al", kernel.folder / "root", folder)
        for path in kernel.folder / "make", kernel.folder / "build/Makefile":
            copy = folder / path.resolve().relative_to(kernel.folder.resolve())
            copy.unlink(missing_ok=True)
            copy.write_text(path.read_text().replace(str(kernel.folder),
                                                     str(folder)))
        drm, = folder.glob("root/usr/src/*-common/include/drm")
        if (drm / "drm_fb_helper.h").exists():
            (drm / "drm_fb_helper.h").rename(
                drm / "clients/drm_fbdev_helper.h")

        tree = host.copy_checkout(folder / "source")
        output = host.run("sh", folder / "make", f"-j{os.cpu_count()}",
                          f"M={tree}", "KCFLAGS=-g0", "modules")
        assert "warning" not in output.lower()
        assert (tree / "ssd1306_drm.ko").exists()
        after = (tree / "detected.h").read_text()
    assert set(after.splitlines()) == {*before.splitlines(),
                                       "#define HAVE_DRM_FBDEV_HELPER_H"}


@pytest.fixture
def probes_run(kernel, tmp_path):
    """Makes detected.h; gives each probe, and how many ran beside it."""
    tree = host.copy_checkout(tmp_path / "tree")
    (tmp_path / "cc").write_text(COMPILER)
    (tmp_path / "cc").chmod(0o755)

    def run(folder, jobs):
        (tmp_path / "log").write_text("")
        # Each object waits for the header, and this one is quick to compile.
        (tree / folder / "empty.c").touch()
        kbuild = tree / folder / "Kbuild"
        kbuild.write_text(kbuild.read_text().replace(
            "\ninclude ", "\nobj-m := empty.o\n include "))
        kernel.make(f"M={tree / folder}", f"-j{jobs}", f"CC={tmp_path}/cc",
                    "empty.o")
        return {name: int(count) for name, count in map(
            str.split, (tmp_path / "log").read_text().splitlines())}

    return run


def test_the_drivers_probes_run_as_many_at_once_as_make_may(probes_run):
    ran = probes_run(".", 2)
    assert set(ran) == PROBES - EMULATORS
    assert max(ran.values()) <= 2


def test_the_emulator_runs_its_own_probes(probes_run):
    assert set(probes_run("emulator", 4)) == EMULATORS


def test_a_killed_probe_stops_the_build_and_runs_again(probes_run, tmp_path):
    victim = max(PROBES - EMULATORS)
    (tmp_path / f"kill-{victim}").touch()
    with pytest.raises(host.CommandError, match=f"{victim}.c with exit"):
        probes_run(".", 4)
    assert not list(tmp_path.glob("tree/*.o"))

    (tmp_path / f"kill-{victim}").unlink()
    assert set(probes_run(".", 4)) == {victim}
    assert f"HAVE_{victim.upper()}\n" in (
        tmp_path / "tree/detected.h").read_text()
