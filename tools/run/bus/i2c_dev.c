// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ioctls of i2c-dev, with its limits and errors.
 *
 * CUSE does not know their structures. So a call comes several times, each time with the
 * parts of the caller's memory that we asked for the last time, end to end. Another thread of
 * the caller may change that memory in between: every round is checked from the beginning,
 * and acted on only if the sizes add up.
 */
#include <errno.h>

#include "run/bus/i2c_dev.h"
#include "run/bus/smbus.h"

static size_t word_size(const struct ioctl_call *call)
{
	return call->is_32_bit ? sizeof(guint32) : sizeof(guint64);
}

static guint64 number_at(const guint8 *place, size_t size)
{
	union {
		guint16 of_2;
		guint32 of_4;
		guint64 of_8;
	} number;

	memcpy(&number, place, size);
	return size == 2 ? number.of_2 : size == 4 ? number.of_4 : number.of_8;
}

static void add_part(struct caller_memory *memory, uintptr_t address, size_t size)
{
	memory->parts[memory->count++] = (struct iovec){ (void *)address, size };
	memory->size += size;
}

/* Return that part of the caller's memory, or NULL if it has not come yet. */
static const guint8 *fetch(struct ioctl_call *call, uintptr_t address, size_t size)
{
	size_t offset = call->to_read.size;

	add_part(&call->to_read, address, size);
	return call->to_read.size <= call->input_size ? call->input + offset : NULL;
}

static bool has_all(const struct ioctl_call *call)
{
	return call->to_read.size == call->input_size && call->to_write.size == call->output_room;
}

static int get_functions(struct bus_file *file, struct ioctl_call *call)
{
	guint64 wide;
	guint32 narrow;

	add_part(&call->to_write, call->argument, word_size(call));
	if (!has_all(call))
		return CALL_AGAIN;
	wide = bus_functions(file);
	narrow = wide;
	call->output = g_malloc(word_size(call));
	memcpy(call->output, call->is_32_bit ? (void *)&narrow : &wide, word_size(call));
	return 0;
}

/* Return how much of the data an SMBus operation has, or -1 if there is no such kind. */
static int smbus_data_size(guint32 kind, bool reads)
{
	switch (kind) {
	case I2C_SMBUS_QUICK:
		return 0;
	case I2C_SMBUS_BYTE:
		return reads;
	case I2C_SMBUS_BYTE_DATA:
		return sizeof(guint8);
	case I2C_SMBUS_WORD_DATA:
	case I2C_SMBUS_PROC_CALL:
		return sizeof(guint16);
	case I2C_SMBUS_BLOCK_DATA ... I2C_SMBUS_I2C_BLOCK_DATA:
		return sizeof(union i2c_smbus_data);
	default:
		return -1;
	}
}

/* struct i2c_smbus_ioctl_data is a direction, a command, the kind at 4 and a pointer at 8. */
static int run_smbus(struct bus_file *file, struct ioctl_call *call)
{
	const guint8 *head = fetch(call, call->argument, 8 + word_size(call)), *given = NULL;
	union i2c_smbus_data data = {};
	uintptr_t address;
	int size, result;
	guint32 kind;
	bool reads;

	if (!head)
		return CALL_AGAIN;
	reads = head[0] == I2C_SMBUS_READ;
	kind = number_at(head + 4, 4);
	address = number_at(head + 8, word_size(call));
	size = smbus_data_size(kind, reads);
	if (size < 0 || (!reads && head[0] != I2C_SMBUS_WRITE) || (size && !address))
		return -EINVAL;

	if (size && (!reads || smbus_is_call(kind) || kind == I2C_SMBUS_I2C_BLOCK_DATA))
		given = fetch(call, address, size);
	if (size && (reads || smbus_is_call(kind)))
		add_part(&call->to_write, address, size);
	if (!has_all(call))
		return CALL_AGAIN;

	if (given)
		memcpy(&data, given, size);
	if (kind == I2C_SMBUS_I2C_BLOCK_BROKEN) {
		kind = I2C_SMBUS_I2C_BLOCK_DATA;
		data.block[0] = reads ? I2C_SMBUS_BLOCK_MAX : data.block[0];
	}
	result = bus_smbus(file, reads, head[1], kind, &data);
	call->output = g_malloc(sizeof(data));
	memcpy(call->output, &data, sizeof(data));
	return result;
}

static bool has_room_for_block(const struct i2c_msg *message)
{
	return message->flags & I2C_M_RD && message->len && message->buf[0] &&
	       message->len >= message->buf[0] + I2C_SMBUS_BLOCK_MAX;
}

/* The buffers point into the input. Those that are read into move to the output. */
static int send_messages(struct bus_file *file, struct ioctl_call *call, struct i2c_msg *messages,
			 int count)
{
	guint8 *next = g_malloc(call->to_write.size + 1);

	call->output = next;
	for (struct i2c_msg *message = messages; message < messages + count; message++) {
		if (message->flags & I2C_M_RECV_LEN && !has_room_for_block(message))
			return -EINVAL;
		if (message->flags & I2C_M_RD) {
			message->buf = memcpy(next, message->buf, message->len);
			next += message->len;
		}
	}
	return bus_transfer(file, messages, count);
}

/*
 * struct i2c_rdwr_ioctl_data is a pointer and a count. struct i2c_msg is an address, flags
 * and a length of 16 bits each, and a pointer at 8.
 */
static int run_messages(struct bus_file *file, struct ioctl_call *call)
{
	size_t word = word_size(call), entry_size = 8 + word;
	const guint8 *head = fetch(call, call->argument, 2 * word), *entry;
	struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
	uintptr_t address;
	guint32 count;

	if (!head)
		return CALL_AGAIN;
	address = number_at(head, word);
	count = number_at(head + word, 4);
	if (!address || !count || count > I2C_RDWR_IOCTL_MAX_MSGS)
		return -EINVAL;
	entry = fetch(call, address, count * entry_size);
	if (!entry)
		return CALL_AGAIN;

	for (struct i2c_msg *message = messages; message < messages + count; message++) {
		message->addr = number_at(entry, 2);
		message->flags = number_at(entry + 2, 2);
		message->len = number_at(entry + 4, 2);
		address = number_at(entry + 8, word);
		if (message->len > LONGEST_MESSAGE)
			return -EINVAL;
		message->buf = (guint8 *)fetch(call, address, message->len);
		if (message->flags & I2C_M_RD)
			add_part(&call->to_write, address, message->len);
		entry += entry_size;
	}
	return has_all(call) ? send_messages(file, call, messages, count) : CALL_AGAIN;
}

/* Return the ioctl's result, minus an errno, or CALL_AGAIN. */
int i2c_dev_ioctl(struct bus_file *file, struct ioctl_call *call)
{
	switch (call->request) {
	case I2C_SLAVE:
	case I2C_SLAVE_FORCE:
	case I2C_TENBIT:
	case I2C_PEC:
	case I2C_RETRIES:
	case I2C_TIMEOUT:
		return bus_set(file, call->request, call->argument);
	case I2C_FUNCS:
		return get_functions(file, call);
	case I2C_SMBUS:
		return run_smbus(file, call);
	case I2C_RDWR:
		return run_messages(file, call);
	default:
		return -ENOTTY;
	}
}
