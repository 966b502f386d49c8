/* SPDX-License-Identifier: GPL-2.0-only */
/* What the core module gives the bus modules. */

#ifndef DRM_SSD1306_H
#define DRM_SSD1306_H

#include "core/device/device.h"

/* The core owns the driver data, and undoes its probe through managed resources. */
int ssd1306_probe(struct ssd1306_bus *bus, const struct ssd1306_model *model);

#endif
