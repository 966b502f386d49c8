// SPDX-License-Identifier: GPL-2.0-only
/* From a bus device's properties to a panel with a worker and a backlight. */

#include <linux/module.h>

#include "core/chip/props.h"
#include "core/device/backlight.h"
#include "core/device/probe.h"

static unsigned int rotation;

static int rotation_set(const char *text, const struct kernel_param *param)
{
	unsigned int degrees;

	if (kstrtouint(text, 0, &degrees) || !ssd1306_is_rotation(degrees)) {
		pr_err("ssd1306: rotation is \"%s\", but must be 0, 90, 180 or 270\n", text);
		return -EINVAL;
	}

	return param_set_uint(text, param);
}

static const struct kernel_param_ops rotation_ops = {
	.set = rotation_set,
	.get = param_get_uint,
};
module_param_cb(rotation, &rotation_ops, &rotation, 0444);
MODULE_PARM_DESC(rotation, "Of panels that name none: 0 (default), 90, 180 or 270");

static void apply_description(struct ssd1306_device *oled,
			      const struct ssd1306_description *description)
{
	const struct ssd1306_panel *panel = &description->panel;

	mutex_init(&oled->lock);
	oled->panel = *panel;
	oled->wanted.controls = description->controls;
	oled->canvas.transposed = panel->transposed;
	oled->canvas.width = panel->transposed ? panel->height : panel->width;
	oled->canvas.height = panel->transposed ? panel->width : panel->height;
}

/* Returns 0, or an error that has been logged. Managed resources undo it. */
int ssd1306_device_init(struct ssd1306_device *oled, struct ssd1306_bus *bus,
			const struct ssd1306_model *model)
{
	struct ssd1306_description description;
	struct device *dev = bus->dev;
	int err;

	if (!model)
		return dev_err_probe(dev, -ENODEV, "no compatible or name says which chip it is\n");

	err = ssd1306_describe(&description, dev_fwnode(dev), model, rotation);
	if (err)
		return dev_err_probe(dev, err, "%s\n", description.error);
	if (description.ignored)
		dev_warn(dev, "%s is ignored: the %s lacks it\n", description.ignored,
			 model->chip->name);

	apply_description(oled, &description);
	dev_set_drvdata(dev, oled);

	err = ssd1306_flush_init(&oled->flush, bus, &oled->panel);
	if (err)
		return err;

	err = ssd1306_backlight_register(oled);
	if (err)
		return dev_err_probe(dev, err, "cannot register the backlight\n");

	return 0;
}
