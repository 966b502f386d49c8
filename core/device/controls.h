/* SPDX-License-Identifier: GPL-2.0-only */
/* The sysfs attributes that read and change struct ssd1306_controls. */

#ifndef SSD1306_DEVICE_CONTROLS_H
#define SSD1306_DEVICE_CONTROLS_H

#include "core/device/device.h"

#define SSD1306_CONTROL_COUNT	26

struct attribute *ssd1306_control_attribute(unsigned int index);
bool ssd1306_control_present(struct ssd1306_device *oled, unsigned int index);
int ssd1306_reject_value(struct device *dev, struct device_attribute *attr, const char *text,
			 const char *allowed);

#endif
