/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel's folders in sysfs and debugfs. */

#ifndef SSD1306_SYSFS_H
#define SSD1306_SYSFS_H

#include <linux/sysfs.h>

struct drm_minor;

extern const struct attribute_group *ssd1306_groups[];

void ssd1306_sysfs_init(void);
void ssd1306_debugfs_init(struct drm_minor *minor);

#endif
