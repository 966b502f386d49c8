// SPDX-License-Identifier: GPL-2.0-only
/* The panel's brightness, as a backlight device. */

#include <linux/backlight.h>
#include <linux/string.h>

#include "core/device/backlight.h"
#include "core/device/device.h"

/* The flag for fbdev blanking is ignored: any framebuffer sets it, and ours blanks the CRTC. */
static int ssd1306_backlight_update(struct backlight_device *backlight)
{
	struct ssd1306_device *oled = bl_get_data(backlight);
	struct ssd1306_controls next;

	mutex_lock(&oled->lock);
	next = oled->wanted.controls;
	next.chip.brightness = backlight->props.brightness;
	next.backlight_off = !!backlight->props.power;

	/* The console calls this under its lock, and must not wait for the first light. */
	if (memcmp(&next, &oled->wanted.controls, sizeof(next)))
		ssd1306_set_controls_and_unlock(oled, &next);
	else
		mutex_unlock(&oled->lock);

	return 0;
}

static const struct backlight_ops backlight_ops = {
	.update_status = ssd1306_backlight_update,
};

int ssd1306_backlight_register(struct ssd1306_device *oled)
{
	struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.brightness = oled->wanted.controls.chip.brightness,
		.max_brightness = U8_MAX,
	};
	struct device *dev = oled->drm.dev;

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, dev_name(dev), dev, oled,
							      &backlight_ops, &properties));
}
