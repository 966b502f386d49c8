/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_I2C_BUS_H
#define OLEDCTL_RUN_I2C_BUS_H

#include <linux/i2c.h>

#include "run/bus/file.h"
#include "run/bus/target.h"

/* A bus as a program sees it: stand-ins at some addresses, and the real bus at all others. */
struct i2c_bus {
	const char *node;	/* that the program opens */
	const char *real_node;	/* interned; it need not exist */
	bool is_forbidden;	/* to the program's user */
	struct target *targets;	/* of which those with that real_node are on it */
	int panel_address;	/* of the driver's panel on the real bus, or -1 */
	int real_chip;		/* a file of that bus, if the first target has no panel, or -1 */
	/* These are used atomically. */
	int chip_has_answered, chip_is_absent, has_refused;
};

struct i2c_file {
	struct open_file opened;
	struct i2c_bus *bus;
	int real;		/* or -1 */
	GMutex lock;		/* keeps the settings equal to those of the real file */
	struct i2c_settings {
		guint16 address;
		bool ten_bit, pec;
	} settings;
};

int i2c_bus_open(struct i2c_bus *bus, struct i2c_file **file);
void i2c_bus_close(struct i2c_file *file);
int i2c_bus_set(struct i2c_file *file, unsigned int request, unsigned long value);
unsigned long i2c_bus_functions(const struct i2c_file *file);
int i2c_bus_transfer(struct i2c_file *file, struct i2c_msg *messages, int count);
int i2c_bus_read_or_write(struct i2c_file *file, bool reads, void *bytes, size_t size);
int i2c_bus_smbus(struct i2c_file *file, bool reads, guint8 command, int kind,
		  union i2c_smbus_data *data);

#endif
