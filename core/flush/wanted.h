/* SPDX-License-Identifier: GPL-2.0-only */
/* Editing what a panel should show, and waiting until it does. */

#ifndef SSD1306_WANTED_H
#define SSD1306_WANTED_H

#include "core/flush/flush.h"

struct ssd1306_controls ssd1306_wanted_controls(struct ssd1306_flush *flush);
unsigned long ssd1306_want_controls(struct ssd1306_flush *flush,
				    const struct ssd1306_controls *controls,
				    const struct ssd1306_canvas *canvas);
void ssd1306_want_picture(struct ssd1306_flush *flush, const struct ssd1306_canvas *canvas,
			  const struct drm_rect *rect);
unsigned long ssd1306_wanted_commit(struct ssd1306_flush *flush, bool active, bool drawn,
				    bool awaited);
void ssd1306_wanted_commit_damage(struct ssd1306_flush *flush);
int ssd1306_want_repair(struct ssd1306_flush *flush);

void ssd1306_wait(struct ssd1306_flush *flush, unsigned long ticket);
void ssd1306_wait_frame(struct ssd1306_flush *flush, unsigned long ticket, ktime_t last);
void ssd1306_wait_outcome(struct ssd1306_flush *flush);

/* The ticket of the newest edit. */
static inline unsigned long ssd1306_newest_ticket(const struct ssd1306_flush *flush)
{
	return READ_ONCE(flush->edits);
}

#endif
