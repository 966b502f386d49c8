/* SPDX-License-Identifier: GPL-2.0-only */
/* What the suites share. */

#ifndef SSD1306_KUNIT_SUPPORT_H
#define SSD1306_KUNIT_SUPPORT_H

#include <linux/prandom.h>
#include <linux/string.h>

#include "compat/kunit.h"
#include "plan/prices.h"

#define I2C_PRICES	{ .byte = 9, .transfer = 20, .joined_command = 18, .max_bytes = 2000 }
#define SPI_PRICES	{ .byte = 8, .transfer = 200, .max_bytes = 2000 }

#define BYTES(...)	((const u8[]){ __VA_ARGS__ })

static inline void *test_alloc(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);

	return memory;
}

/* From @least to @most, both included. */
static inline u32 random_in(struct rnd_state *random, u32 least, u32 most)
{
	return least + prandom_u32_state(random) % (most - least + 1);
}

#endif
