# SPDX-License-Identifier: GPL-2.0-only
"""What building and installing need, and that they name what is missing."""
import os
import re
from pathlib import Path

import pytest

from harness import host

pytestmark = pytest.mark.host

PKG_CONFIG_PATH = host.run("pkg-config", "--variable=pc_path",
                           "pkg-config").strip()


def links(folder, search_path, keep):
    """A folder with those files of a search path whose names pass."""
    folder.mkdir()
    for place in filter(os.path.isdir, search_path.split(":")):
        for name in filter(keep, os.listdir(place)):
            if not (folder / name).is_symlink():
                (folder / name).symlink_to(Path(place, name))
    return str(folder)


def programs_but(pattern, tmp_path):
    return {"PATH": links(tmp_path / "bin", "/usr/bin",
                          lambda name: not re.search(pattern, name))}


def libraries(keep, tmp_path):
    return {"PKG_CONFIG_LIBDIR": links(tmp_path / "pc", PKG_CONFIG_PATH, keep)}


def refusal(tmp_path, environment, *arguments):
    with pytest.raises(host.CommandError) as error:
        host.run("make", *arguments, "install", f"DESTDIR={tmp_path}/root",
                 env=os.environ | environment)
    assert not (tmp_path / "root").exists()
    return error.value.output


def test_make_install_names_all_that_is_missing(tmp_path):
    said = refusal(tmp_path, programs_but("dtc|gcc|clang", tmp_path), "-C",
                   host.copy_checkout(tmp_path / "tree"), "KVER=0.1-none")
    for package in "device-tree-compiler", "linux-headers-0.1-none", "gcc":
        assert f"({package})" in said


def test_the_source_for_dkms_needs_only_dtc(tmp_path):
    said = refusal(tmp_path, programs_but("dtc|gcc|clang", tmp_path), "-C",
                   host.copy_checkout(tmp_path / "tree"), "DKMS=yes")
    assert re.findall(r"\((\S+)\)$", said, re.M) == ["device-tree-compiler"]


def test_oledctl_names_its_missing_libraries(tmp_path):
    gone = {"fontconfig.pc", "libdrm.pc"}
    said = refusal(tmp_path, libraries(lambda name: name not in gone,
                                       tmp_path),
                   "-C", host.TOP / "tools", f"O={tmp_path}/out")
    assert re.search(r"lacks: fontconfig libdrm\b", said)


def test_oledctl_leaves_out_what_it_can_do_without(tmp_path):
    gone = {"raqm.pc", "fuse3.pc"}
    plan = host.run(
        "make", "-nC", host.TOP / "tools", f"O={tmp_path}", "WITHOUT=jpeg",
        env=os.environ | libraries(lambda name: name not in gone, tmp_path))
    assert "without libjpeg raqm" in plan and "-DHAVE_GIF" in plan
    assert not re.search(r"HAVE_(RAQM|JPEG)|-l(raqm|jpeg)|/oledctl-run", plan)


def test_oledctl_names_a_missing_pkg_config(tmp_path):
    assert "lacks: pkg-config" in refusal(
        tmp_path, programs_but("pkg-?conf", tmp_path),
        "-C", host.TOP / "tools", f"O={tmp_path}/out")


def test_oledctl_needs_no_libgif_pc(tmp_path):
    """Only Debian ships one."""
    environment = os.environ | libraries(lambda name: name != "libgif.pc",
                                         tmp_path)
    make = "make", "-C", host.TOP / "tools", f"O={tmp_path}", "CFLAGS=-O0"
    host.run(*make, tmp_path / "objects/graphics/formats/gif.o",
             env=environment)
    plan = host.run(*make, "-n", env=environment)
    assert re.search(r"-o \S+/oledctl-draw .*\n.* -lpng.* -lgif", plan)


def test_an_appliance_needs_glib_alone(tmp_path):
    glib = re.compile("glib-2.0|libpcre|sysprof").match
    with host.scratch("glib-alone") as out:
        host.run("make", "-C", host.TOP / "tools", f"O={out}", "CFLAGS=-O0",
                 "PROGRAMS=oledctl", "install", f"DESTDIR={tmp_path}",
                 "LDFLAGS=-Wl,--no-as-needed",
                 env=os.environ | libraries(glib, tmp_path))
    program = tmp_path / "usr/local/bin/oledctl"
    assert set(re.findall(r"NEEDED +(lib[a-z]+)", host.run(
        "objdump", "-p", program))) <= {"libglib", "libc", "libm"}
    assert "solomon,ssd1306" in host.run(program, "overlay", "ssd1306")
    with pytest.raises(host.CommandError, match="oledctl-draw"):
        host.run(program, "text", "hello")
