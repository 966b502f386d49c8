/* SPDX-License-Identifier: GPL-2.0-only */
/* The plane: from a commit's damage to the wanted picture. */

#ifndef SSD1306_PLANE_H
#define SSD1306_PLANE_H

struct ssd1306_device;

int ssd1306_plane_init(struct ssd1306_device *oled);

#endif
