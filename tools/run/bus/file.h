/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_FILE_H
#define OLEDCTL_RUN_FILE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <sys/uio.h>

/* The ioctl is to be made again, with the caller's memory that it now names. */
#define CALL_AGAIN	INT_MIN
/* CUSE takes no more, for reading and writing together. */
#define MOST_PARTS	256

struct caller_memory {
	struct iovec *parts;	/* room for MOST_PARTS */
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

struct open_file;

/* Any of the device's threads may make these calls. They return minus an errno on failure. */
struct file_calls {
	/* Without this, the file gives what its events give. */
	int (*read)(struct open_file *file, guint8 *bytes, size_t size);
	int (*write)(struct open_file *file, const guint8 *bytes, size_t size);
	int (*ioctl)(struct open_file *file, struct ioctl_call *call);
	void (*close)(struct open_file *file);
};

/* One open() of a device. Each kind of file begins with this. */
struct open_file {
	const struct file_calls *calls;
	int events;		/* a real file that never blocks, or -1 */
};

const guint8 *call_fetch(struct ioctl_call *call, uintptr_t address, size_t size);
void call_will_store(struct ioctl_call *call, uintptr_t address, size_t size);
bool call_has_all(const struct ioctl_call *call);
void *call_argument(struct ioctl_call *call, size_t size, unsigned int direction);

#endif
