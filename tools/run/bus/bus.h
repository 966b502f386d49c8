/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_BUS_H
#define OLEDCTL_RUN_BUS_H

#include <glib.h>
#include <linux/i2c.h>
#include <stdbool.h>

/* The bus as a program sees it: the stand-in at one address, and the real bus at all others. */
struct bus {
	const char *real_path;	/* which need not exist */
	int address;		/* of the stand-in */
	int panel_address;	/* of the driver's panel on the real bus, or -1 */
	/* Returns 0 or minus an errno. Any thread may call it. */
	int (*stand_in)(struct i2c_msg *messages, int count);
};

/* One open() of it. */
struct bus_file {
	const struct bus *bus;
	int real;		/* or -1 */
	GMutex lock;		/* keeps the settings equal to those of the real file */
	struct bus_settings {
		guint16 address;
		bool ten_bit, pec;
	} settings;
};

int bus_open(const struct bus *bus, struct bus_file **file);
void bus_close(struct bus_file *file);
int bus_set(struct bus_file *file, unsigned int request, unsigned long value);
unsigned long bus_functions(const struct bus_file *file);
int bus_transfer(struct bus_file *file, struct i2c_msg *messages, int count);
int bus_read_or_write(struct bus_file *file, bool reads, void *bytes, size_t size);
int bus_smbus(struct bus_file *file, bool reads, guint8 command, int kind,
	      union i2c_smbus_data *data);

#endif
