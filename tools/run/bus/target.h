/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_TARGET_H
#define OLEDCTL_RUN_TARGET_H

#include "run/output/painter.h"
#include "run/settings.h"

/* A stand-in chip as the buses and the GPIO lines see it. */
struct target {
	const struct settings *settings;
	const struct wiring *wiring;
	int preview_socket;		/* or -1 */
	struct painter *painter;	/* NULL until it is first needed */
	struct target *next;

	GMutex lock;			/* guards the rest */
	bool is_claimed[PIN_COUNT], is_driven[PIN_COUNT], is_high[PIN_COUNT];
	bool has_had_dc, has_missed_dc;
	unsigned int word;		/* the first bits of a three-wire word */
	int word_bits;
};

struct spi_words {
	const guint8 *bytes;
	size_t size;
	int bits;			/* 8, or 9 in each two bytes */
	bool lsb_first;
	bool deselects;			/* the controller raises its chip select afterwards */
};

struct painter *target_painter(struct target *target);
bool target_claim_pin(struct target *target, enum pin pin);
void target_free_pin(struct target *target, enum pin pin);
void target_drive_pin(struct target *target, enum pin pin, bool high);
void target_float_pin(struct target *target, enum pin pin);
bool target_read_pin(struct target *target, enum pin pin);
void target_send(struct target *target, const struct spi_words *words);

#endif
