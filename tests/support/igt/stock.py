# SPDX-License-Identifier: GPL-2.0-only
"""ssd130x for Debian's x86-64 kernel, whose configuration omits it."""
from harness import host

# It binds only through a devicetree, and the guest has none. An I2C id table
# changes how it finds its chip and nothing that it does afterwards.
ID_TABLE = """static const struct i2c_device_id ssd130x_ids[] = {
    { "ssd1306", (kernel_ulong_t)&ssd130x_variants[SSD1306_ID] }, { }
};
"""
DRIVER = "static struct i2c_driver ssd130x_i2c_driver = {"
EDITS = {
    "ssd130x-i2c.c": (DRIVER, f"{ID_TABLE}{DRIVER} .id_table = ssd130x_ids,"),
    "ssd130x.c": ("device_get_match_data(dev)",
                  "&ssd130x_variants[SSD1306_ID]"),
    "ssd130x.h": ("", ""),
}


def build(kernel):
    """Return the modules, in the order of loading."""
    host.script("debug-kernel", "--source")
    with host.locked(host.WORK / kernel.name / "ssd130x") as folder:
        for name, (old, new) in EDITS.items():
            text = (host.LINUX_SOURCE / "drivers/gpu/drm/solomon"
                    / name).read_text()
            assert old in text, f"{name} no longer has '{old}'"
            (folder / name).write_text(text.replace(old, new))
        (folder / "Kbuild").write_text("obj-m := ssd130x.o ssd130x-i2c.o\n")
        kernel.make(f"M={folder}", "modules")
    return [folder / "ssd130x.ko", folder / "ssd130x-i2c.ko"]
