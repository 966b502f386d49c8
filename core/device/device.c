// SPDX-License-Identifier: GPL-2.0-only
/* One panel's life: from its properties to a worker and a backlight, suspend, and shutdown. */

#include <linux/backlight.h>
#include <linux/module.h>

#include <drm/drm_modeset_helper.h>

#include "core/chip/description.h"
#include "core/device/device.h"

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

/*
 * This must not wait for the bus: the blanking of any framebuffer takes the lock of
 * every backlight, under the console's lock. The flag that such blanking sets is
 * ignored, since ours blanks the CRTC.
 */
static int ssd1306_backlight_update(struct backlight_device *backlight)
{
	struct ssd1306_device *oled = bl_get_data(backlight);
	struct ssd1306_controls next;

	mutex_lock(&oled->lock);
	next = ssd1306_wanted_controls(&oled->flush);
	next.chip.brightness = backlight->props.brightness;
	next.backlight_off = !!backlight->props.power;
	ssd1306_want_controls(&oled->flush, &next, &oled->canvas);
	mutex_unlock(&oled->lock);

	return 0;
}

static const struct backlight_ops backlight_ops = {
	.update_status = ssd1306_backlight_update,
};

static int register_backlight(struct ssd1306_device *oled)
{
	struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.brightness = ssd1306_wanted_controls(&oled->flush).chip.brightness,
		.max_brightness = U8_MAX,
	};
	struct device *dev = oled->drm.dev;

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, dev_name(dev), dev, oled,
							      &backlight_ops, &properties));
}

/* Returns 0, or an error that has been logged. Managed resources undo it. */
int ssd1306_device_init(struct ssd1306_device *oled, struct ssd1306_bus *bus,
			const struct ssd1306_model *model)
{
	struct ssd1306_description description;
	struct ssd1306_panel *panel = &oled->panel;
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

	mutex_init(&oled->lock);
	*panel = description.panel;
	oled->canvas.transposed = panel->transposed;
	oled->canvas.width = panel->transposed ? panel->height : panel->width;
	oled->canvas.height = panel->transposed ? panel->width : panel->height;
	dev_set_drvdata(dev, oled);

	err = ssd1306_flush_init(&oled->flush, bus, panel, &description.controls);
	if (err)
		return err;

	err = register_backlight(oled);
	if (err)
		return dev_err_probe(dev, err, "cannot register the backlight\n");

	return 0;
}

/* The console goes on drawing after this, so stop the worker and leave DRM as it is. */
void ssd1306_shutdown(struct device *dev)
{
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	ssd1306_flush_stop(&oled->flush, ssd1306_wanted_controls(&oled->flush).keep_picture);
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
