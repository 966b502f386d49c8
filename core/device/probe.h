/* SPDX-License-Identifier: GPL-2.0-only */
/* From a bus device's properties to a panel with a worker and a backlight. */

#ifndef SSD1306_PROBE_H
#define SSD1306_PROBE_H

#include "core/device/device.h"

int ssd1306_device_init(struct ssd1306_device *oled, struct ssd1306_bus *bus,
			const struct ssd1306_model *model);

#endif
