/* SPDX-License-Identifier: GPL-2.0-only */
/* What a bus module gives the core. */

#ifndef SSD1306_BUS_H
#define SSD1306_BUS_H

#include <linux/atomic.h>
#include <linux/device.h>

#include "core/chip/command.h"
#include "core/plan/costs.h"

/* Only chips that scan rows have windows of several whole pages. */
#define SSD1306_MAX_DATA_BYTES	(SSD1306_MAX_COLUMNS * SSD1306_ROW_LINES / SSD1306_PAGE_ROWS)
#define SSD1306_MAX_READ_BYTES	2
#define SSD1306_MAX_WRITE_BYTES	(SSD1306_MAX_COMMAND_BYTES + SSD1306_MAX_DATA_BYTES)

/**
 * struct ssd1306_write - commands, followed by data
 * @commands: whole commands with their arguments
 * @command_count: at most SSD1306_MAX_COMMAND_BYTES; may be 0
 * @data: for the RAM
 * @data_count: at most SSD1306_MAX_DATA_BYTES; may be 0
 *
 * Neither buffer is safe for DMA.
 */
struct ssd1306_write {
	const u8 *commands;
	unsigned int command_count;
	const u8 *data;
	unsigned int data_count;
};

/**
 * struct ssd1306_bus - a way to the chip
 * @dev: the panel's device
 * @name: of the wiring, as sysfs shows it
 * @where: the panel's place on the bus, for the log
 * @costs: of using the bus; the hooks may change them
 * @slow: a whole picture takes long enough to make a moving one stutter
 * @write: carries one write, in as many transfers as it takes. May sleep. Calls
 *	to the hooks never overlap, and none comes after unbind or shutdown.
 * @read: optional; reads the status byte, or with @ram set, bytes of RAM from the
 *	pointer on. At most SSD1306_MAX_READ_BYTES. Logs no error.
 * @restrict_transfers: optional; limits a transfer to so many bytes, 0 for any
 *	number. In @plain_mode a transfer holds either commands or data.
 * @nop: a command of one byte that changes nothing at present; set by the core
 * @bytes: counted by the bus through ssd1306_bus_count()
 * @transfers: counted in the same way
 */
struct ssd1306_bus {
	struct device *dev;
	const char *name;
	char where[24];
	struct ssd1306_costs costs;
	bool slow;
	int (*write)(struct ssd1306_bus *bus, const struct ssd1306_write *write);
	int (*read)(struct ssd1306_bus *bus, bool ram, u8 *bytes, unsigned int count);
	void (*restrict_transfers)(struct ssd1306_bus *bus, unsigned int bytes, bool plain_mode);
	u8 nop;
	atomic64_t bytes;
	atomic64_t transfers;
};

static inline void ssd1306_bus_count(struct ssd1306_bus *bus, unsigned int bytes)
{
	atomic64_add(bytes, &bus->bytes);
	atomic64_inc(&bus->transfers);
}

#endif
