# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites that handle pixels in words, on a big-endian CPU.

They are compiled against the test kernel's own headers and library routines,
with kunit/program/ in place of KUnit, and run as a program under QEMU.
"""
import re

import pytest

from harness import host

pytestmark = [pytest.mark.host, pytest.mark.xdist_group("big_endian")]

LINUX = host.LINUX_SOURCE
SUITES = [host.TOP / f"kunit/{name}_test.c"
          for name in ("convert", "place", "plan")]
SOURCES = [*SUITES, *host.TOP.glob("core/picture/*.c"),
           *host.TOP.glob("core/plan/*.c"),
           host.TOP / "core/chip/chip.c", host.TOP / "kunit/program/run.c",
           host.TOP / "kunit/program/big_endian.c",
           *(LINUX / f"lib/{name}.c"
             for name in ("hweight", "random32", "string")),
           *(LINUX / f"arch/arm64/lib/{name}.S"
             for name in ("memcpy", "memset"))]
GCC = "aarch64-linux-gnu-gcc", "-mbig-endian"
FLAGS = ("-O2 -std=gnu11 -nostdinc -ffreestanding -fno-PIE -funsigned-char "
         "-fno-strict-aliasing -fno-strict-overflow -fno-stack-protector "
         "-mgeneral-regs-only -ffunction-sections -MMD -D__KERNEL__ "
         "-DCONFIG_CPU_BIG_ENDIAN -D__DISABLE_EXPORTS "
         "-DKASAN_SHADOW_SCALE_SHIFT=3 "
         "-Werror=implicit-function-declaration").split()


@pytest.fixture(scope="module")
def run(kernel):
    """run(convert) puts that file in place of core/picture/convert.c."""
    build = kernel.folder / "build"
    includes = [host.TOP / "kunit/program", host.TOP, kernel.build()]
    for uapi in "", "/uapi":
        includes += [f"{LINUX}/arch/arm64/include{uapi}",
                     f"{build}/arch/arm64/include/generated{uapi}",
                     f"{LINUX}/include{uapi}",
                     f"{build}/include{uapi and '/generated/uapi'}"]

    def compiled(source):
        output = f"{source.parent.name}-{source.stem}.o"
        host.run(*GCC, *FLAGS, *(f"-I{path}" for path in includes),
                 *["-D__ASSEMBLY__"] * (source.suffix == ".S"),
                 "-include", LINUX / "include/linux/kconfig.h",
                 "-include", LINUX / "include/linux/compiler_types.h",
                 "-c", "-o", output, source, cwd=folder)
        return output

    def run(convert=None):
        replaced = host.TOP / "core/picture/convert.c"
        chosen = objects | ({replaced: compiled(convert)}
                            if convert else {})
        host.run(*GCC, "-static", "-nostdlib", "-Wl,--gc-sections",
                 "-Wl,--entry=run_suites", "-o", "suites", *chosen.values(),
                 cwd=folder)
        return host.run("qemu-aarch64_be", "./suites", cwd=folder)

    with host.scratch("big-endian") as folder:
        objects = {source: compiled(source) for source in SOURCES}
        yield run


def test_each_case_passes(run):
    cases = {name for suite in SUITES for name
             in re.findall(r"\bKUNIT_CASE\w*\((\w+)", suite.read_text())}
    assert set(re.findall(r"^(\w+).* ok$", run(), re.M)) == cases


def test_a_load_in_the_hosts_byte_order_is_caught(run, tmp_path):
    (tmp_path / "faulty.c").write_text(
        '#include <linux/unaligned.h>\n'
        '#define get_unaligned_le64(at) get_unaligned((const u64 *)(at))\n'
        '#include "core/picture/convert.c"\n')
    with pytest.raises(host.CommandError, match="failed at .*convert_test.c"):
        run(tmp_path / "faulty.c")
