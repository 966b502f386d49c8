// SPDX-License-Identifier: GPL-2.0-only
/* A panel's life: probe, suspend, resume and shutdown. */

#include <linux/module.h>

#include <drm/drm_modeset_helper.h>

#include "chip/props.h"
#include "device/device.h"
#include "device/fbdev.h"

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

static void adopt(struct ssd1306_device *oled, const struct ssd1306_description *description)
{
	const struct ssd1306_panel *panel = &description->panel;

	mutex_init(&oled->lock);
	oled->panel = *panel;
	oled->wanted.controls = description->controls;
	oled->canvas.transposed = panel->transposed;
	oled->canvas.width = panel->transposed ? panel->height : panel->width;
	oled->canvas.height = panel->transposed ? panel->width : panel->height;
}

/**
 * ssd1306_probe - drive the panel on a bus
 * @bus: must live until the device's later managed resources are released
 * @model: the match data
 *
 * The chip is not spoken to until a mode is set, so an absent panel is no error.
 *
 * Return: 0, or an error that has been logged.
 */
int ssd1306_probe(struct ssd1306_bus *bus, const struct ssd1306_model *model)
{
	struct ssd1306_description description;
	struct device *dev = bus->dev;
	struct ssd1306_device *oled;
	int err;

	if (!model)
		return dev_err_probe(dev, -ENODEV, "no compatible or name says which chip it is\n");

	err = ssd1306_describe(&description, dev_fwnode(dev), model, rotation);
	if (err)
		return dev_err_probe(dev, err, "%s\n", description.error);
	if (description.ignored)
		dev_warn(dev, "%s is ignored: the %s lacks it\n", description.ignored,
			 model->chip->name);

	oled = ssd1306_drm_alloc(dev);
	if (IS_ERR(oled))
		return PTR_ERR(oled);

	adopt(oled, &description);
	dev_set_drvdata(dev, oled);

	err = ssd1306_flush_init(&oled->flush, bus, &oled->panel);
	if (err)
		return err;

	err = ssd1306_backlight_register(oled);
	if (err)
		return dev_err_probe(dev, err, "cannot register the backlight\n");

	err = ssd1306_drm_register(oled);
	if (err)
		return dev_err_probe(dev, err, "cannot register the DRM device\n");

	ssd1306_fbdev_setup(&oled->drm);

	return 0;
}
EXPORT_SYMBOL_GPL(ssd1306_probe);

/* The console goes on drawing after this, so stop the worker and leave DRM as it is. */
void ssd1306_shutdown(struct device *dev)
{
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	ssd1306_flush_stop(&oled->flush, ssd1306_get_controls(oled).keep_picture);
}
EXPORT_SYMBOL_GPL(ssd1306_shutdown);

static int ssd1306_suspend(struct device *dev)
{
	struct ssd1306_device *oled = dev_get_drvdata(dev);
	int err;

	err = drm_mode_config_helper_suspend(&oled->drm);
	if (!err)
		ssd1306_flush_stop(&oled->flush, false);

	return err;
}

static int ssd1306_resume(struct device *dev)
{
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	ssd1306_flush_resume(&oled->flush);

	return drm_mode_config_helper_resume(&oled->drm);
}

const struct dev_pm_ops ssd1306_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(ssd1306_suspend, ssd1306_resume)
};
EXPORT_SYMBOL_GPL(ssd1306_pm_ops);

static int __init ssd1306_init(void)
{
	ssd1306_sysfs_init();

	return 0;
}
module_init(ssd1306_init);

/* A module that has an init function can be unloaded only if it has this too. */
static void __exit ssd1306_exit(void)
{
}
module_exit(ssd1306_exit);

MODULE_DESCRIPTION("DRM driver for SSD1306 OLED panels and their relatives");
MODULE_LICENSE("GPL");
