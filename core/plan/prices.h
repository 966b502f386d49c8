/* SPDX-License-Identifier: GPL-2.0-only */
/* What a write costs. Each bus states its prices, and the planner minimises their sum. */

#ifndef SSD1306_PRICES_H
#define SSD1306_PRICES_H

#include <linux/math.h>
#include <linux/types.h>

/**
 * struct ssd1306_prices - the cost of using a bus, in its clocks
 * @byte: for each byte of commands or data
 * @transfer: for each transfer, whatever its length
 * @joined_command: for a command byte that travels ahead of data in the same
 *	transfer, or 0 if the bus cannot mix the two
 * @max_bytes: the most bytes of commands or data in one transfer
 */
struct ssd1306_prices {
	unsigned int byte;
	unsigned int transfer;
	unsigned int joined_command;
	unsigned int max_bytes;
};

static inline bool ssd1306_joining_pays(const struct ssd1306_prices *prices,
					unsigned int commands, unsigned int data)
{
	unsigned int joined = commands * prices->joined_command;

	return joined && data && joined <= prices->transfer + commands * prices->byte &&
	       joined + data * prices->byte <= prices->max_bytes * prices->byte;
}

/* Small processors divide slowly, and most writes need no division. */
static inline unsigned int ssd1306_transfers_for(const struct ssd1306_prices *prices,
						 unsigned int bytes)
{
	return bytes <= prices->max_bytes ? !!bytes : DIV_ROUND_UP(bytes, prices->max_bytes);
}

static inline unsigned int ssd1306_write_cost(const struct ssd1306_prices *prices,
					      unsigned int commands, unsigned int data)
{
	unsigned int transfers;

	if (ssd1306_joining_pays(prices, commands, data))
		return prices->transfer + commands * prices->joined_command + data * prices->byte;

	transfers = ssd1306_transfers_for(prices, commands) + ssd1306_transfers_for(prices, data);

	return transfers * prices->transfer + (commands + data) * prices->byte;
}

#endif
