/* SPDX-License-Identifier: GPL-2.0-only */
/* What the suites share. */

#ifndef SSD1306_KUNIT_SUPPORT_H
#define SSD1306_KUNIT_SUPPORT_H

#include <linux/prandom.h>
#include <linux/string.h>

#include "compat/kunit.h"
#include "core/picture/frame.h"
#include "core/plan/costs.h"

#define I2C_COSTS	{ .byte = 9, .transfer = 20, .joined_command = 18, .max_bytes = 2000 }
#define SPI_COSTS	{ .byte = 8, .transfer = 200, .max_bytes = 2000 }

#define BYTES(...)	((const u8[]){ __VA_ARGS__ })

static inline void *test_alloc(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);

	return memory;
}

/* The first 64 rows of a column, with row n in bit n. */
static inline u64 get_column(const struct ssd1306_frame *frame, unsigned int x)
{
	unsigned int page;
	u64 column = 0;

	for (page = 0; page < 8; page++)
		column |= (u64)frame->byte[page][x] << (8 * page);

	return column;
}

static inline void set_column(struct ssd1306_frame *frame, unsigned int x, u64 column)
{
	unsigned int page;

	for (page = 0; page < 8; page++)
		frame->byte[page][x] = column >> (8 * page);
}

static inline void set_columns(struct ssd1306_frame *frame, const u64 *columns, unsigned int count)
{
	while (count--)
		set_column(frame, count, columns[count]);
}

static inline void set_pixel(struct ssd1306_frame *frame, unsigned int x, unsigned int y, bool lit)
{
	frame->byte[y / 8][x] = (frame->byte[y / 8][x] & ~(1 << y % 8)) | lit << y % 8;
}

/* From @least to @most, both included. */
static inline u32 random_in(struct rnd_state *random, u32 least, u32 most)
{
	return least + prandom_u32_state(random) % (most - least + 1);
}

#endif
