/* SPDX-License-Identifier: GPL-2.0-only */
/* What a write costs. Each bus states its costs, and the planner minimises their sum. */

#ifndef SSD1306_COSTS_H
#define SSD1306_COSTS_H

#include <linux/math.h>
#include <linux/types.h>

/**
 * struct ssd1306_costs - the cost of using a bus, in its clocks
 * @byte: for each byte of commands or data
 * @transfer: for each transfer, whatever its length
 * @joined_command: for a command byte that travels ahead of data in the same
 *	transfer, or 0 if the bus cannot mix the two
 * @max_bytes: the most bytes of commands or data in one transfer
 */
struct ssd1306_costs {
	unsigned int byte;
	unsigned int transfer;
	unsigned int joined_command;
	unsigned int max_bytes;
};

static inline bool ssd1306_joining_pays(const struct ssd1306_costs *costs,
					unsigned int commands, unsigned int data)
{
	unsigned int joined = commands * costs->joined_command;

	return joined && data && joined <= costs->transfer + commands * costs->byte &&
	       joined + data * costs->byte <= costs->max_bytes * costs->byte;
}

/* Small processors divide slowly, and most writes need no division. */
static inline unsigned int ssd1306_transfers_for(const struct ssd1306_costs *costs,
						 unsigned int bytes)
{
	return bytes <= costs->max_bytes ? !!bytes : DIV_ROUND_UP(bytes, costs->max_bytes);
}

static inline unsigned int ssd1306_write_cost(const struct ssd1306_costs *costs,
					      unsigned int commands, unsigned int data)
{
	unsigned int transfers;

	if (ssd1306_joining_pays(costs, commands, data))
		return costs->transfer + commands * costs->joined_command + data * costs->byte;

	transfers = ssd1306_transfers_for(costs, commands) + ssd1306_transfers_for(costs, data);

	return transfers * costs->transfer + (commands + data) * costs->byte;
}

#endif
