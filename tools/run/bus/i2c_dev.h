/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_I2C_DEV_H
#define OLEDCTL_RUN_I2C_DEV_H

#include <linux/i2c-dev.h>
#include <stdint.h>
#include <sys/uio.h>

#include "run/bus/bus.h"

/* The most that i2c-dev takes in one message, read() or write(). */
#define LONGEST_MESSAGE	8192
/* The call is to be made again, with the caller's memory that it now names. */
#define CALL_AGAIN	INT_MIN

struct caller_memory {
	struct iovec parts[I2C_RDWR_IOCTL_MAX_MSGS + 2];
	int count;
	size_t size;
};

struct ioctl_call {
	unsigned int request;
	uintptr_t argument;
	bool is_32_bit;
	/* What the last round asked for: the bytes that were read, and the room to write. */
	const guint8 *input;
	size_t input_size, output_room;

	struct caller_memory to_read, to_write;
	guint8 *output;		/* to_write.size bytes or NULL, which the caller frees */
};

int i2c_dev_ioctl(struct bus_file *file, struct ioctl_call *call);

#endif
