// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parent of an I2C adapter. The board cannot be that, or the I2C core would
 * take the board's child nodes for clients.
 *
 * It can sit on a bus named "usb", which is all that a client driver sees of a
 * USB bridge. A kernel with USB owns that name.
 */

#include <linux/platform_device.h>
#include <linux/slab.h>

#include "emu.h"

/* typeof() makes it const on the kernels whose bus_register() takes that. */
static typeof(platform_bus_type) emu_usb_bus = { .name = "usb" };

static void emu_bridge_release(struct device *dev)
{
	kfree(dev);
}

struct device *emu_bridge_add(struct device *parent, const char *name, bool usb)
{
	struct device *dev;
	int ret;

	if (usb && IS_ENABLED(CONFIG_USB))
		return ERR_PTR(-EOPNOTSUPP);

	dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	if (!dev)
		return ERR_PTR(-ENOMEM);

	device_initialize(dev);
	dev->parent = parent;
	dev->bus = usb ? &emu_usb_bus : NULL;
	dev->release = emu_bridge_release;
	ret = dev_set_name(dev, "bridge-%s", name) ?: device_add(dev);
	if (ret) {
		put_device(dev);
		return ERR_PTR(ret);
	}
	return dev;
}

int emu_bridge_init(void)
{
	return IS_ENABLED(CONFIG_USB) ? 0 : bus_register(&emu_usb_bus);
}

void emu_bridge_exit(void)
{
	if (!IS_ENABLED(CONFIG_USB))
		bus_unregister(&emu_usb_bus);
}
