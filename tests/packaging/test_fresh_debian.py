# SPDX-License-Identifier: GPL-2.0-only
"""The README's commands on a new, minimal Debian that has make and git."""
import os
import tempfile
from pathlib import Path

import pytest

from harness import host, pictures, roots
from harness.oledctl.on_host import from_png, render

pytestmark = [pytest.mark.host, pytest.mark.slow]

VERSION = (host.TOP / "VERSION").read_text().strip()


@pytest.fixture
def root(suite):
    """It has a clone of this checkout in /root/clone."""
    if os.geteuid():
        pytest.skip("making a Debian system needs root")
    host.CACHE.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=host.CACHE) as folder:
        root = Path(folder) / "root"
        roots.bootstrap(root, suite, "make", "git")
        roots.clone_checkout(root, "/root/clone")
        yield root


@pytest.mark.parametrize("suite", ["bookworm", "trixie"])
def test_make_deb_gives_an_oledctl_that_draws(root):
    assert "DKMS needs the headers" in roots.run_in(root, """cd /root/clone
        make deb
        DEBIAN_FRONTEND=noninteractive apt install -y ./build/*.deb
        cd /; rm -r /root/clone /srv/origin""")
    assert VERSION in roots.run_in(root, "oledctl --version")
    # Debian 12's dkms has brought them already.
    roots.run_in(root, "DEBIAN_FRONTEND=noninteractive apt-get install -y "
                 "--no-install-recommends linux-headers-amd64")
    assert roots.run_in(root, "modinfo -F version /lib/modules/*/updates/dkms/"
                        "ssd1306_drm.ko*").split() == [VERSION]

    # What only the build needed must not be what makes it work.
    roots.run_in(root, "apt-get -y purge fonts-misaki fonts-spleen "
                 "fonts-terminus-otb fonts-unifont xfonts-base")
    roots.run_in(root, "LC_ALL=C.UTF-8 oledctl text -o /hi.png -s 16 'Hi 你好'")
    pictures.assert_same(from_png((root / "hi.png").read_bytes()),
                         render("text", "-s", 16, "Hi 你好"))


@pytest.mark.parametrize("suite", ["bookworm"])
def test_make_deb_for_a_32_bit_board(root):
    roots.run_in(root, """cd /root/clone
        dpkg --add-architecture armhf
        make deb DEB_HOST_ARCH=armhf
        export DEBIAN_FRONTEND=noninteractive
        apt install -y --no-install-recommends \\
            ./build/oledctl_*_armhf.deb qemu-user
        export LC_ALL=C.UTF-8
        # Without binfmt_misc, an emulated oledctl cannot start its programs.
        cd /usr/libexec/oledctl
        qemu-arm oledctl-draw text -o /hi.png -s 16 'Hi 你好'
        qemu-arm oledctl-status status -o /status.png""")
    pictures.assert_same(from_png((root / "hi.png").read_bytes()),
                         render("text", "-s", 16, "Hi 你好"))
    assert from_png((root / "status.png").read_bytes()).getbbox()


@pytest.mark.parametrize("suite", ["trixie"])
def test_make_demo(root):
    output = roots.run_in(root, "make -C /root/clone demo")
    assert "insmod ssd1306_bus_i2c.ko" in output and "The demo took" in output
    shown = [path.read_bytes()
             for path in root.glob("root/clone/build/demo/*.png")]
    assert len(set(shown)) >= 5
