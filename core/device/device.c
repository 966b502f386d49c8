// SPDX-License-Identifier: GPL-2.0-only
/* One panel, as its interfaces to user space share it. */

#include <linux/string.h>

#include "core/device/device.h"

/* Makes @next the controls, gives up the lock, and waits until the chip has them. */
void ssd1306_set_controls_and_unlock(struct ssd1306_device *oled,
				     const struct ssd1306_controls *next)
{
	struct ssd1306_wanted *wanted = &oled->wanted;
	struct drm_rect all = ssd1306_canvas_rect(&oled->canvas);
	unsigned long ticket;

	if (memcmp(&wanted->controls.tone, &next->tone, sizeof(next->tone)))
		ssd1306_canvas_render(&oled->canvas, &next->tone, &all, &wanted->frame);
	wanted->controls = *next;
	ticket = ssd1306_flush_submit(&oled->flush, wanted, true);
	mutex_unlock(&oled->lock);

	ssd1306_flush_wait(&oled->flush, ticket);
}
