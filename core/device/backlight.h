/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's brightness, as a backlight device. */

#ifndef SSD1306_BACKLIGHT_H
#define SSD1306_BACKLIGHT_H

struct ssd1306_device;

int ssd1306_backlight_register(struct ssd1306_device *oled);

#endif
