# SPDX-License-Identifier: GPL-2.0-only
"""What the oledctl package adds to a minimal Debian, and that it is enough."""
import re

import pytest

from harness import host, pictures
from harness.oledctl.on_host import from_png, render
from test_package import debs  # noqa: F401

pytestmark = [pytest.mark.host, pytest.mark.slow]


def would_install(status, *arguments):
    return re.findall(r"^Inst (\S+)", host.run(
        "apt-get", "--simulate", f"-oDir::State::status={status}",
        "-oDir::Cache::pkgcache=", "install", *arguments), re.M)


def records(names):
    return host.run("apt-cache", "show", "--no-all-versions", *names)


@pytest.mark.parametrize("recommends, mebibytes", [(0, 40), (1, 100)])
def test_the_size(debs, recommends, mebibytes, tmp_path):  # noqa: F811
    status = tmp_path / "status"
    status.touch()
    minimal = would_install(status, "--no-install-recommends", "?essential",
                            "apt")
    status.write_text(re.sub(r"(?m)^Package: .*",
                             r"\g<0>\nStatus: install ok installed",
                             records(minimal)))
    added = would_install(status, f"-oAPT::Install-Recommends={recommends}",
                          debs["oledctl"])
    added.remove("oledctl")
    listing = records(added) + host.run("dpkg-deb", "-f", debs["oledctl"])
    size = sum(map(int, re.findall(r"(?m)^Installed-Size: (\d+)", listing)))
    print(f"{size / 1024:.1f} MiB")
    assert "libfreetype6" in added and size / 1024 <= mebibytes


def test_its_own_fonts_are_enough(debs, tmp_path):  # noqa: F811
    def packaged(*arguments, recommended=""):
        (tmp_path / "fonts.conf").write_text(
            f"<fontconfig><dir>{tmp_path}/usr/share/fonts</dir>{recommended}"
            "<dir>/usr/share/fonts/truetype/dejavu</dir>"
            "<include>/etc/fonts/conf.d</include>"
            f"<cachedir>{tmp_path}/cache</cachedir></fontconfig>")
        assert not host.run(tmp_path / "usr/bin/oledctl", *arguments, "-o",
                            tmp_path / "out.png",
                            env={"FONTCONFIG_FILE": tmp_path / "fonts.conf"})
        return from_png((tmp_path / "out.png").read_bytes())

    host.run("dpkg-deb", "-x", debs["oledctl"], tmp_path)
    pictures.assert_same(packaged("text", "Hi 你好"), render("text", "Hi 你好"))
    for size in 6, 8, 10, 12, 14, 24, 32:
        words = "text", "-s", size, "--canvas", "400x64", "Hg é°C Яж 温度你"
        pictures.assert_same(packaged(
            *words, recommended="<dir>/usr/share/fonts/truetype/wqy</dir>"),
            render(*words))
