# SPDX-License-Identifier: GPL-2.0-only
"""oledctl against musl, the C library of OpenWrt and Alpine."""
import os
import sysconfig
from pathlib import Path

import pytest

from harness import host, pictures
from harness.oledctl import on_host
from harness.oledctl.machine import Machine

pytestmark = [pytest.mark.host, pytest.mark.slow]

INCLUDE = Path("/usr/include")
TRIPLET = sysconfig.get_config_var("MULTIARCH")


def symbols(*arguments):
    return {line.split()[0].partition("@")[0] for line
            in host.run("nm", "--portability", *arguments).splitlines()
            if " " in line}


def link_headers_but_glibcs(folder):
    """musl's compiler sees none of Debian's, not even the kernel's."""
    glibcs = set(host.run("dpkg-query", "--listfiles", "libc6-dev").split())
    folder.mkdir()
    for path in (*INCLUDE.iterdir(), *(INCLUDE / TRIPLET).iterdir()):
        if str(path) not in glibcs and not (folder / path.name).exists():
            (folder / path.name).symlink_to(path)


def test_it_compiles_and_calls_nothing_that_musl_lacks():
    """With every optional library, which Debian builds for glibc only."""
    objects = [f"objects/{path.relative_to('tools').with_suffix('.o')}"
               for path in host.source_files()
               if path.parts[0] == "tools" and path.suffix == ".c"]
    with host.scratch("musl") as folder:
        link_headers_but_glibcs(folder / "include")
        host.run("make", "-C", host.TOP / "tools", f"O={folder}",
                 "CC=musl-gcc", f"CFLAGS=-Werror -idirafter {folder}/include",
                 *(folder / name for name in objects))
        called = symbols("--undefined-only",
                         *(folder / name for name in objects))
    glibc = symbols("-D", "--defined-only", f"/lib/{TRIPLET}/libc.so.6")
    musl = symbols("-D", "--defined-only",
                   f"/usr/lib/{TRIPLET.replace('gnu', 'musl')}/libc.so")
    assert "realpath" in called & glibc
    assert called & glibc - musl == set()


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """The program, as installed with only the libraries that it needs."""
    prefix, root = host.script("musl-libraries"), tmp_path_factory.mktemp("m")
    with host.scratch("musl-small") as folder:
        host.run("make", "-C", host.TOP / "tools", f"-j{os.cpu_count()}",
                 f"O={folder}", "CC=musl-gcc", "CFLAGS=-Os -Werror",
                 f"CPPFLAGS=-isystem {prefix}/include",
                 f"LDFLAGS=-s -Wl,-rpath,{prefix}/lib",
                 "install", f"DESTDIR={root}", "PREFIX=/usr",
                 env=os.environ | {"PKG_CONFIG_LIBDIR":
                                   f"{prefix}/lib/pkgconfig"})
    return root / "usr/bin/oledctl"


@pytest.fixture
def no_fonts(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    return {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}


def assert_as_on_debian(small, folder, *words, stdin="", **environment):
    assert host.run(small, *words, "-o", folder / "out.png", input=stdin,
                    env=environment) == ""
    picture = on_host.from_png((folder / "out.png").read_bytes())
    assert picture.getbbox()
    pictures.assert_same(picture, on_host.render(
        *words, stdin=stdin.encode(), **environment))


def test_text_draw_and_status_run_with_no_font(small, tmp_path, no_fonts):
    assert "ld-musl" in host.run("readelf", "-l", small)
    assert_as_on_debian(small, tmp_path, "text",
                        "Héllo, this is long enough to wrap", **no_fonts)
    assert_as_on_debian(small, tmp_path, "draw", **no_fonts,
                        stdin="text 0,0: Disk\nbar 0,40,128,9: 75\n")
    machine = Machine(tmp_path / "machine")
    machine.write("status.conf", "page: host memory uptime\n")
    assert_as_on_debian(small, tmp_path, "status", "-c",
                        machine.root / "status.conf",
                        OLEDCTL_ROOT=str(machine.root), **no_fonts)


def test_chinese_needs_only_a_font(small, tmp_path):
    (tmp_path / "fonts.conf").write_text(
        "<fontconfig><dir>/usr/share/fonts/opentype/unifont</dir>"
        f"<cachedir>{tmp_path}</cachedir></fontconfig>")
    assert_as_on_debian(small, tmp_path, "text", "温度正常，磁盘还有很多空间 OK",
                        FONTCONFIG_FILE=str(tmp_path / "fonts.conf"))


def test_what_was_left_out_is_named(small, tmp_path, no_fonts):
    pictures.pattern().convert("L").save(tmp_path / "a.jpg")
    for words, named in [(["image", tmp_path / "a.jpg", "-o", "-"], "JPEG"),
                         (["draw", "-o", "-"], "QR"),
                         (["run", "true"], "oledctl-run")]:
        with pytest.raises(host.CommandError) as refusal:
            host.run(small, *words, input="qr 0,0,40: hello\n", env=no_fonts)
        assert named in refusal.value.output


def test_the_size(small, tmp_path):
    """installing.md gives it."""
    programs = [small, *small.parents[1].glob("libexec/oledctl/*")]
    needed = {line.split()[2] for program in programs for line in host.run(
        "/lib/ld-musl-x86_64.so.1", "--list", program).splitlines()
        if " => " in line and "ld-musl" not in line}
    for number, library in enumerate(needed):
        host.run("strip", "-o", tmp_path / str(number), library)
    own, libraries = (sum(path.stat().st_size for path in paths) / 2**20
                      for paths in (programs, tmp_path.iterdir()))
    print(f"{own:.2f} MiB, and {libraries:.2f} MiB of libraries")
    assert own < 1 and libraries < 4
