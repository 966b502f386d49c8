/* SPDX-License-Identifier: GPL-2.0-only */
/* Whether a chip can be read, and what it says. */

#ifndef SSD1306_READBACK_H
#define SSD1306_READBACK_H

#include "core/link/link.h"

/* What a chip that should be lit says of itself. */
enum ssd1306_status {
	SSD1306_STATUS_UNKNOWN,
	SSD1306_STATUS_LIT,
	SSD1306_STATUS_DARK,
	SSD1306_STATUS_MAYBE_DARK,	/* it says so, but has never said anything else */
	SSD1306_STATUS_UNTESTED,	/* it has only now begun to answer */
};

struct ssd1306_readback {
	struct ssd1306_link *link;

	/* Since the chip was last started */
	bool tested;
	bool ram_readable;		/* only Sino Wealth's chips are */
	bool seen_off;			/* the status has said so when it should */
	bool seen_on;
	unsigned int misses;		/* reads in a row that brought nothing of use */
	ktime_t retry_at;		/* after several, the next is not made before then */
	unsigned int reads;

	/* Some modules fail the write that follows a read */
	unsigned int failed_after;	/* the value of reads when that last happened */
	unsigned int repeats;		/* attempts in a row that ended at that very point */
	bool just_failed;		/* the last error was such a write's */
};

void ssd1306_readback_reset(struct ssd1306_readback *readback);
int ssd1306_readback_test(struct ssd1306_readback *readback, bool dark);
int ssd1306_readback_status(struct ssd1306_readback *readback, bool early);
int ssd1306_readback_poll(struct ssd1306_readback *readback);
int ssd1306_readback_is_off(struct ssd1306_readback *readback);
void ssd1306_readback_note_error(struct ssd1306_readback *readback, bool starting);
void ssd1306_readback_note_success(struct ssd1306_readback *readback);

bool ssd1306_readback_allowed(const struct ssd1306_readback *readback);
bool ssd1306_readback_breaks_writes(const struct ssd1306_readback *readback);
bool ssd1306_readback_answers(const struct ssd1306_readback *readback);
bool ssd1306_readback_reliable(const struct ssd1306_readback *readback);
const char *ssd1306_readback_summary(const struct ssd1306_readback *readback);

#endif
