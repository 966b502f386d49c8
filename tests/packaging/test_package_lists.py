# SPDX-License-Identifier: GPL-2.0-only
"""The lists of packages, judged by apt for a system that has none of them.

This machine has them all, so that nothing else here would notice a gap.
test_fresh_debian.py really installs them.
"""
import os
import re
import shutil

import pytest

from harness import host

pytestmark = [pytest.mark.host, pytest.mark.xdist_group("lists")]

SUITES = "bookworm", "trixie"
CONTROL = (host.TOP / "debian/control").read_text()
# Ubuntu has other packages behind libjpeg-dev.
DEBIAN_ONLY = re.compile(r"libjpeg62")


def would_install(suite, *arguments):
    return set(host.run(host.TOP / "scripts/private-apt", suite, "amd64",
                        "simulate", *arguments).split())


def listed(*patterns):
    return re.findall(r"(?m)^[^#\s]+", "".join(
        path.read_text() for pattern in patterns
        for path in host.TOP.glob(f"{pattern}/*packages.txt")))


def named_in(*fields):
    found = re.findall(rf"(?m)^(?:{'|'.join(fields)}):(.*(?:\n .*)*)", CONTROL)
    return set(re.findall(r"(?:^|,)\s*([a-z][^\s,]+)", ",".join(found)))


@pytest.fixture(scope="module")
def used(tmp_path_factory):
    """The packages that own the files which the build of ours reads."""
    commands = host.run("make", "-n", "-C", host.TOP / "tools",
                        f"O={tmp_path_factory.mktemp('dry')}", "DESTDIR=/new",
                        "all", "install-fonts")
    includes = {line for path in host.TOP.glob("tools/**/*.[ch]") for line
                in re.findall(r"(?m)^#include <.*>", path.read_text())}
    folders = set(re.findall(r"-isystem (\S+)", commands))
    files = host.run("gcc", "-M", "-DFUSE_USE_VERSION=31", "-xc", "-",
                     "-D_FILE_OFFSET_BITS=64",
                     *(f"-I{folder}" for folder in folders),
                     input="\n".join(sorted(includes))).split()
    files += re.findall(r" (/usr/share/fonts/\S+)", commands)
    files += [host.run("gcc", f"-print-file-name=lib{name}.so").strip()
              for name in set(re.findall(r" -l(\S+)", commands))]
    files += map(shutil.which, ("dtc", "pkgconf", "dh_dkms"))
    owners = host.run("dpkg-query", "--search", *{
        os.path.normpath(name) for name in files if name.startswith("/usr/")})
    return set(re.findall(r"(?m)^([^:\s]+):", owners))


def lacking(used, source):
    return used - would_install(host.debian_suite(), "build-dep", source)


def test_build_depends_bring_every_file_that_the_build_reads(used):
    assert lacking(used, host.TOP) == set()


def test_a_forgotten_font_or_library_is_noticed(used, tmp_path):
    forgotten = {"fonts-spleen", "libgif-dev", "device-tree-compiler"}
    (tmp_path / "debian").mkdir()
    (tmp_path / "debian/control").write_text(
        re.sub(f" ({'|'.join(forgotten)}),\n", "", CONTROL))
    assert lacking(used, tmp_path) == forgotten


def test_the_demos_lists_bring_them_too(used):
    assert used - would_install(host.debian_suite(), "install", *listed(
        "demo", "tools")) == {"dh-dkms"}


@pytest.mark.slow_unless(suite=[host.debian_suite()])
@pytest.mark.parametrize("suite", SUITES)
def test_apt_finds_every_name(suite):
    assert {"gcc", "debhelper"} <= would_install(suite, "build-dep", host.TOP)
    names = {*named_in("Depends", "Recommends", "Suggests"), *listed("*")}
    assert {"fontconfig", "udev", "sparse"} <= would_install(
        suite, "install", *names - {"oledctl", "ssd1306-drm-dkms"})


def test_no_name_is_debians_alone():
    names = named_in("Build-Depends", "Depends", "Recommends")
    assert "libjpeg-dev" in names
    assert not list(filter(DEBIAN_ONLY.match, names))


@pytest.mark.parametrize("target", ["demo", "test", "test-slow", "bench"])
@pytest.mark.parametrize("name, codename", [("Ubuntu 24.04 LTS", "noble"),
                                            ("Arch Linux", None)])
def test_another_system_is_told_at_once(tmp_path, target, name, codename):
    (tmp_path / "os-release").write_text(
        f'PRETTY_NAME="{name}"\n' + f"VERSION_CODENAME={codename}\n"
        * bool(codename))
    with pytest.raises(host.CommandError) as refusal:
        host.run("make", "-sC", host.TOP, target, "TEST=none", timeout=60,
                 env=os.environ | {"OS_RELEASE": tmp_path / "os-release"})
    assert re.match(f"This needs Debian 12 or 13 .* is {name} on",
                    refusal.value.output)
