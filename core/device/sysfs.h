/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel's folder in sysfs. */

#ifndef SSD1306_SYSFS_H
#define SSD1306_SYSFS_H

#include <linux/sysfs.h>

extern const struct attribute_group *ssd1306_groups[];

void ssd1306_sysfs_init(void);

#endif
