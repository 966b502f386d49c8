// SPDX-License-Identifier: GPL-2.0-only
/* The calls of i2c-dev, with its limits and errors. */
#include <errno.h>

#include "run/bus/i2c_dev.h"
#include "run/bus/smbus.h"

/* The most that i2c-dev takes in one message, read() or write(). */
#define LONGEST_MESSAGE 8192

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

static int get_functions(struct i2c_file *file, struct ioctl_call *call)
{
	void *functions = call_argument(call, word_size(call), _IOC_READ);

	if (!functions)
		return CALL_AGAIN;
	if (call->is_32_bit)
		*(guint32 *)functions = i2c_bus_functions(file);
	else
		*(guint64 *)functions = i2c_bus_functions(file);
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
static int run_smbus(struct i2c_file *file, struct ioctl_call *call)
{
	const guint8 *head = call_fetch(call, call->argument, 8 + word_size(call)), *given = NULL;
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
		given = call_fetch(call, address, size);
	if (size && (reads || smbus_is_call(kind)))
		call_will_store(call, address, size);
	if (!call_has_all(call))
		return CALL_AGAIN;

	if (given)
		memcpy(&data, given, size);
	if (kind == I2C_SMBUS_I2C_BLOCK_BROKEN) {
		kind = I2C_SMBUS_I2C_BLOCK_DATA;
		data.block[0] = reads ? I2C_SMBUS_BLOCK_MAX : data.block[0];
	}
	result = i2c_bus_smbus(file, reads, head[1], kind, &data);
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
static int send_messages(struct i2c_file *file, struct ioctl_call *call, struct i2c_msg *messages,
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
	return i2c_bus_transfer(file, messages, count);
}

/*
 * struct i2c_rdwr_ioctl_data is a pointer and a count. struct i2c_msg is an address, flags
 * and a length of 16 bits each, and a pointer at 8.
 */
static int run_messages(struct i2c_file *file, struct ioctl_call *call)
{
	size_t word = word_size(call), entry_size = 8 + word;
	const guint8 *head = call_fetch(call, call->argument, 2 * word), *entry;
	struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
	uintptr_t address;
	guint32 count;

	if (!head)
		return CALL_AGAIN;
	address = number_at(head, word);
	count = number_at(head + word, 4);
	if (!address || !count || count > I2C_RDWR_IOCTL_MAX_MSGS)
		return -EINVAL;
	entry = call_fetch(call, address, count * entry_size);
	if (!entry)
		return CALL_AGAIN;

	for (struct i2c_msg *message = messages; message < messages + count; message++) {
		message->addr = number_at(entry, 2);
		message->flags = number_at(entry + 2, 2);
		message->len = number_at(entry + 4, 2);
		address = number_at(entry + 8, word);
		if (message->len > LONGEST_MESSAGE)
			return -EINVAL;
		message->buf = (guint8 *)call_fetch(call, address, message->len);
		if (message->flags & I2C_M_RD)
			call_will_store(call, address, message->len);
		entry += entry_size;
	}
	return call_has_all(call) ? send_messages(file, call, messages, count) : CALL_AGAIN;
}

static int i2c_dev_ioctl(struct open_file *opened, struct ioctl_call *call)
{
	struct i2c_file *file = (struct i2c_file *)opened;

	switch (call->request) {
	case I2C_SLAVE:
	case I2C_SLAVE_FORCE:
	case I2C_TENBIT:
	case I2C_PEC:
	case I2C_RETRIES:
	case I2C_TIMEOUT:
		return i2c_bus_set(file, call->request, call->argument);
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

static int i2c_dev_read(struct open_file *file, guint8 *bytes, size_t size)
{
	return i2c_bus_read_or_write((struct i2c_file *)file, true, bytes,
				     MIN(size, LONGEST_MESSAGE));
}

static int i2c_dev_write(struct open_file *file, const guint8 *bytes, size_t size)
{
	return i2c_bus_read_or_write((struct i2c_file *)file, false, (guint8 *)bytes,
				     MIN(size, LONGEST_MESSAGE));
}

static void i2c_dev_close(struct open_file *file)
{
	i2c_bus_close((struct i2c_file *)file);
}

int i2c_dev_open(void *bus, struct open_file **opened)
{
	static const struct file_calls calls = {
		i2c_dev_read, i2c_dev_write, i2c_dev_ioctl, i2c_dev_close
	};
	struct i2c_file *file;
	int error = i2c_bus_open(bus, &file);

	if (error)
		return error;
	file->opened = (struct open_file){ &calls, -1 };
	*opened = &file->opened;
	return 0;
}
