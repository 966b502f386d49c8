/* SPDX-License-Identifier: GPL-2.0-only */
/* Suspend, resume and shutdown. */

#ifndef SSD1306_PM_H
#define SSD1306_PM_H

#include <linux/pm.h>

extern const struct dev_pm_ops ssd1306_pm_ops;

void ssd1306_shutdown(struct device *dev);

#endif
