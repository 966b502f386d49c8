/* SPDX-License-Identifier: GPL-2.0-only */
/* Setting up DRM's fbdev emulation: /dev/fbN and the console. */

#ifndef SSD1306_FBDEV_H
#define SSD1306_FBDEV_H

#include <linux/types.h>

struct ssd1306_device;

bool ssd1306_fbdev_is_mono(void);
int ssd1306_fbdev_setup(struct ssd1306_device *oled);

#endif
