// SPDX-License-Identifier: GPL-2.0-only
/* Suspend, resume and shutdown. */

#include <linux/export.h>

#include <drm/drm_modeset_helper.h>

#include "core/device/device.h"
#include "core/device/pm.h"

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
