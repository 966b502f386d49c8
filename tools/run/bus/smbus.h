/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_SMBUS_H
#define OLEDCTL_RUN_SMBUS_H

#include <glib.h>
#include <linux/i2c.h>
#include <linux/i2c-dev.h>
#include <stdbool.h>

struct smbus_transfer {
	struct i2c_msg messages[2];
	int count;
	bool has_pec;
	/* A command, a count, a block and a checksum */
	guint8 sent[I2C_SMBUS_BLOCK_MAX + 3], received[I2C_SMBUS_BLOCK_MAX + 3];
};

bool smbus_is_call(int kind);
int smbus_prepare(struct smbus_transfer *transfer, const struct i2c_smbus_ioctl_data *call,
		  struct i2c_msg to, bool pec);
int smbus_finish(struct smbus_transfer *transfer, const struct i2c_smbus_ioctl_data *call);

#endif
