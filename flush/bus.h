/* SPDX-License-Identifier: GPL-2.0-only */
/* What a bus module gives the core, and what it gets from it. */

#ifndef SSD1306_BUS_H
#define SSD1306_BUS_H

#include <linux/atomic.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/pm.h>

#include "chip/command.h"
#include "chip/model.h"
#include "plan/prices.h"

#define SSD1306_MAX_DATA_BYTES	(SSD1306_MAX_COLUMNS * SSD1306_MAX_PAGES)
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
 * @prices: of using the bus; the hooks may change them
 * @write: carries one write, in as many transfers as it takes. May sleep. Calls
 *	to the hooks never overlap, and none comes after unbind or shutdown.
 * @cap_transfers: optional; limits a transfer to so many bytes, 0 for any number
 * @bytes: counted by the bus through ssd1306_bus_count()
 * @transfers: likewise
 */
struct ssd1306_bus {
	struct device *dev;
	const char *name;
	char where[24];
	struct ssd1306_prices prices;
	int (*write)(struct ssd1306_bus *bus, const struct ssd1306_write *write);
	void (*cap_transfers)(struct ssd1306_bus *bus, unsigned int bytes);
	atomic64_t bytes;
	atomic64_t transfers;
};

static inline void ssd1306_bus_count(struct ssd1306_bus *bus, unsigned int bytes)
{
	atomic64_add(bytes, &bus->bytes);
	atomic64_inc(&bus->transfers);
}

/* The core owns the driver data, and undoes its probe through managed resources. */
int ssd1306_probe(struct ssd1306_bus *bus, const struct ssd1306_model *model);
void ssd1306_shutdown(struct device *dev);
struct gpio_desc *ssd1306_get_active_low_gpio(struct device *dev, const char *name);

extern const struct dev_pm_ops ssd1306_pm_ops;
extern const struct attribute_group *ssd1306_groups[];

#endif
