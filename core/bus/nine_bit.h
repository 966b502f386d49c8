/* SPDX-License-Identifier: GPL-2.0-only */
/* The 9-bit words of 3-wire SPI, for controllers with and without that word size. */

#ifndef SSD1306_NINE_BIT_H
#define SSD1306_NINE_BIT_H

#include "core/bus/bus.h"

#define SSD1306_DATA_FLAG	BIT(8)

/* Eight words fill nine bytes. */
#define SSD1306_GROUP_WORDS	8
#define SSD1306_GROUP_BYTES	9

/* Word @i of a write. Past its end come no-ops, since zeros would move the column. */
static inline u16 ssd1306_nine_bit_word(const struct ssd1306_write *write, unsigned int i)
{
	if (i < write->command_count)
		return write->commands[i];

	i -= write->command_count;

	return i < write->data_count ? SSD1306_DATA_FLAG | write->data[i] : SSD1306_NOP;
}

/* Packs a write into whole groups, the first bit on top; returns their bytes. */
static inline unsigned int ssd1306_nine_bit_pack(u8 *out, const struct ssd1306_write *write)
{
	unsigned int groups = DIV_ROUND_UP(write->command_count + write->data_count,
					   SSD1306_GROUP_WORDS);
	unsigned int i, held = 0;
	u32 bits = 0;

	for (i = 0; i < groups * SSD1306_GROUP_WORDS; i++) {
		bits = bits << 9 | ssd1306_nine_bit_word(write, i);
		for (held += 9; held >= 8; held -= 8)
			*out++ = bits >> (held - 8);
	}

	return groups * SSD1306_GROUP_BYTES;
}

#endif
