# SPDX-License-Identifier: GPL-2.0-only
"""The ways to build the driver, and the kernels that it builds for."""
import os
import re

import pytest

from harness import host
from harness.kernel import BOOTABLE, Kernel

pytestmark = pytest.mark.host

MODULES = {"ssd1306_drm.ko", "ssd1306_bus_i2c.ko", "ssd1306_bus_spi.ko",
           "ssd1306_bus_parallel.ko"}
ARM64 = "ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-"
JOBS = f"-j{os.cpu_count()}"


@pytest.fixture
def scratch(request):
    with host.scratch(request.node.originalname) as folder:
        yield folder


@pytest.fixture
def tree(scratch):
    return host.copy_checkout(scratch / "ssd1306")


def modules_in(folder):
    return {path.name for path in folder.glob("*.ko")}


@pytest.mark.slow_unless(name=["6.1-armhf", "6.12-arm64", "6.12-amd64",
                               "7.3-amd64"])
@pytest.mark.parametrize("name", [*BOOTABLE[1:], "6.12-armhf"])
def test_builds_without_warnings(name):
    kernel = Kernel(name)
    assert kernel.warnings() == ""
    assert modules_in(kernel.tree) == MODULES


def test_only_compat_knows_kernel_versions():
    pattern = re.compile(r"LINUX_VERSION_CODE|KERNEL_VERSION\(|\bHAVE_[A-Z]")
    sources = [path for path in host.source_files()
               if path.suffix in (".c", ".h") and path.parts[0] != "tools"]
    assert {path.parts[0] for path in sources
            if pattern.search((host.TOP / path).read_text())} == {"compat"}


def test_make_with_kdir_then_clean(kernel):
    # test_package.py builds at this path too, so that ccache serves both.
    with host.scratch("driver") as folder:
        tree = host.copy_checkout(folder / "source")
        before = set(tree.rglob("*"))
        host.run("make", "-C", tree, JOBS, f"KDIR={kernel.folder}/build",
                 *ARM64)
        assert modules_in(tree) == MODULES
        host.run("make", "-C", tree, "dtbs")
        assert ({path.stem for path in tree.glob("dts/*.dtbo")}
                == {path.stem for path in tree.glob("dts/*.dts")})
        host.run("make", "-C", tree, "clean")
        assert set(tree.rglob("*")) == before


def test_as_yoctos_module_class_calls_it(kernel, tmp_path):
    """The kernel's source and what was built from it are in two folders."""
    with host.scratch("driver") as folder:
        make = ("make", "-C", host.copy_checkout(folder / "source"), JOBS,
                f"KERNEL_SRC={host.LINUX_SOURCE}", f"O={kernel.folder}/build",
                "CC=aarch64-linux-gnu-gcc", "LD=aarch64-linux-gnu-ld")
        environment = os.environ | dict(word.split("=") for word in ARM64)
        host.run(*make, f"KERNEL_PATH={host.LINUX_SOURCE}",
                 "KERNEL_VERSION=6.12", "KBUILD_EXTRA_SYMBOLS=",
                 env=environment)
        host.run(*make, "DEPMOD=echo", f"MODLIB={tmp_path}/lib/modules/6.12",
                 "modules_install", env=environment)
        assert (folder / "source/Module.symvers").exists()
    assert modules_in(tmp_path / "lib/modules/6.12/updates") == MODULES


def test_missing_headers_are_named(tree):
    with pytest.raises(host.CommandError, match="linux-headers-0.1-none"):
        host.run("make", "-C", tree, "KVER=0.1-none")


@pytest.mark.parametrize("option", [
    "DRM", "DRM_KMS_HELPER", "DRM_GEM_SHMEM_HELPER", "BACKLIGHT_CLASS_DEVICE"])
def test_a_missing_option_is_named(kernel, tree, option):
    with pytest.raises(host.CommandError, match=rf"lacks CONFIG_{option}\b"):
        kernel.make(f"M={tree}", f"CONFIG_{option}=", "modules")


@pytest.mark.parametrize("version, level", [(4, 19), (5, 15), (6, 0)])
def test_an_old_kernel_gets_one_line(kernel, tree, version, level):
    with pytest.raises(host.CommandError) as refusal:
        kernel.make(f"M={tree}", f"VERSION={version}", f"PATCHLEVEL={level}",
                    "modules")
    assert (f"this is Linux {version}.{level}, but the driver needs 6.1 or "
            "later") in str(refusal.value)
    assert not re.search("PROBE|error:", str(refusal.value))


def link_all_but(source, copy, path):
    """Mirror a tree with links, making real folders only along a path."""
    copy.mkdir()
    for entry in source.iterdir():
        if path and entry.name == path[0]:
            link_all_but(entry, copy / entry.name, path[1:])
        else:
            (copy / entry.name).symlink_to(entry)


def append(path, line):
    text = path.read_text()
    path.unlink()
    path.write_text(f"{text}{line}\n")


@pytest.mark.slow
def test_the_folder_drops_into_a_kernel_tree(scratch):
    host.script("debug-kernel", "--source")
    linux, out = scratch / "linux", scratch / "out"
    link_all_but(host.LINUX_SOURCE, linux, ("drivers", "gpu", "drm", "tiny"))
    # Kbuild finds its source through the real path of this file.
    append(linux / "Makefile", "")
    tiny = "drivers/gpu/drm/tiny"
    host.copy_checkout(linux / tiny / "ssd1306")
    append(linux / tiny / "Kconfig", f'source "{tiny}/ssd1306/Kconfig"')
    append(linux / tiny / "Makefile", "obj-$(CONFIG_DRM_SSD1306) += ssd1306/")
    (scratch / "wanted").write_text("".join(
        f"CONFIG_{name}=y\n" for name in
        ("DRM", "I2C", "SPI", "DRM_SSD1306", "DRM_SSD1306_I2C")))

    make = "make", "-C", linux, f"O={out}", JOBS, *ARM64
    output = host.run(*make, f"KCONFIG_ALLCONFIG={scratch}/wanted",
                      "allnoconfig")
    assert "CONFIG_DRM_GEM_SHMEM_HELPER=y" in (out / ".config").read_text()
    output += host.run(*make, f"{tiny}/ssd1306/")
    assert not re.search("warning:", output, re.I), output
    built = host.run("ar", "t", out / tiny / "ssd1306/built-in.a")
    assert "drm_ssd1306.o" in built and "ssd1306_bus_i2c.o" in built
    assert "ssd1306_bus_spi.o" not in built
