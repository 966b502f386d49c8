// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends each call to the stand-in or to the real bus. Each open file has a real one behind
 * it, which gets the same call, so errors and checks there are the kernel's own. Functions
 * return minus an errno on failure.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "run/bus/bus.h"
#include "run/bus/smbus.h"

static int or_errno(int result)
{
	return result < 0 ? -errno : result;
}

int bus_open(const struct bus *bus, struct bus_file **file)
{
	int real = open(bus->real_path, O_RDWR | O_CLOEXEC);

	if (real < 0 && errno != ENOENT && errno != ENODEV && errno != ENXIO)
		return -errno;
	*file = g_new0(struct bus_file, 1);
	(*file)->bus = bus;
	(*file)->real = real;
	g_mutex_init(&(*file)->lock);
	return 0;
}

void bus_close(struct bus_file *file)
{
	if (file->real >= 0)
		close(file->real);
	g_mutex_clear(&file->lock);
	g_free(file);
}

static bool is_at(const struct i2c_msg *message, int address)
{
	return message->addr == address && !(message->flags & I2C_M_TEN);
}

/* Return an empty message to the address that the file is set to. */
static struct i2c_msg addressed(struct bus_file *file, bool *pec)
{
	struct bus_settings now;

	g_mutex_lock(&file->lock);
	now = file->settings;
	g_mutex_unlock(&file->lock);
	if (pec)
		*pec = now.pec;
	return (struct i2c_msg){ .addr = now.address, .flags = now.ten_bit ? I2C_M_TEN : 0 };
}

static bool goes_to_real_bus(const struct bus_file *file, const struct i2c_msg *message)
{
	return file->real >= 0 && !is_at(message, file->bus->address) &&
	       !is_at(message, file->bus->panel_address);
}

static int set_locked(struct bus_file *file, unsigned int request, unsigned long value)
{
	bool selects = request == I2C_SLAVE || request == I2C_SLAVE_FORCE;
	struct bus_settings *settings = &file->settings;

	if ((selects && value > (settings->ten_bit ? 0x3ff : 0x7f)) ||
	    (request == I2C_RETRIES && value > INT_MAX) ||
	    (request == I2C_TIMEOUT && value > INT_MAX / 10))
		return -EINVAL;
	/* The driver has that address, and nothing is sent to it through this file. */
	if (selects && (int)value == file->bus->address)
		request = I2C_SLAVE_FORCE;
	if (file->real >= 0 && ioctl(file->real, request, value))
		return -errno;

	if (selects)
		settings->address = value;
	else if (request == I2C_TENBIT)
		settings->ten_bit = value;
	else if (request == I2C_PEC)
		settings->pec = value;
	return 0;
}

/* For the requests whose argument is a number. */
int bus_set(struct bus_file *file, unsigned int request, unsigned long value)
{
	int result;

	g_mutex_lock(&file->lock);
	result = set_locked(file, request, value);
	g_mutex_unlock(&file->lock);
	return result;
}

/* Programs choose their calls to other devices by these. The stand-in takes every kind. */
unsigned long bus_functions(const struct bus_file *file)
{
	unsigned long functions = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;

	if (file->real >= 0)
		ioctl(file->real, I2C_FUNCS, &functions);
	return functions;
}

static int transfer_elsewhere(struct bus_file *file, struct i2c_msg *messages, int count)
{
	struct i2c_rdwr_ioctl_data call = { messages, count };

	if (file->real < 0)
		return -ENXIO;
	/* I2C_RDWR itself would let a program write behind the driver's back. */
	for (int i = 0; i < count; i++)
		if (!goes_to_real_bus(file, &messages[i]))
			return -EBUSY;
	return or_errno(ioctl(file->real, I2C_RDWR, &call));
}

/* Return how many were sent. Messages in a row for the real bus stay one transfer. */
int bus_transfer(struct bus_file *file, struct i2c_msg *messages, int count)
{
	const struct bus *bus = file->bus;

	for (int first = 0, end; first < count; first = end) {
		bool is_ours = is_at(&messages[first], bus->address);
		int result;

		end = first + 1;
		while (end < count && is_at(&messages[end], bus->address) == is_ours)
			end++;
		result = is_ours ? bus->stand_in(messages + first, end - first) :
			 transfer_elsewhere(file, messages + first, end - first);
		if (result < 0)
			return result;
		if (!is_ours && result < end - first)
			return first + result;
	}
	return count;
}

/* The size is at most that of one message. */
int bus_read_or_write(struct bus_file *file, bool reads, void *bytes, size_t size)
{
	struct i2c_msg message = addressed(file, NULL);
	int result;

	if (goes_to_real_bus(file, &message))
		return or_errno(reads ? read(file->real, bytes, size) :
					write(file->real, bytes, size));
	message.flags |= reads ? I2C_M_RD : 0;
	message.buf = bytes;
	message.len = size;
	result = bus_transfer(file, &message, 1);
	return result < 0 ? result : (int)size;
}

int bus_smbus(struct bus_file *file, bool reads, guint8 command, int kind,
	      union i2c_smbus_data *data)
{
	struct i2c_smbus_ioctl_data call = { reads, command, kind, data };
	struct smbus_transfer transfer;
	bool pec;
	struct i2c_msg to = addressed(file, &pec);
	int result;

	if (goes_to_real_bus(file, &to))
		return or_errno(ioctl(file->real, I2C_SMBUS, &call));
	result = smbus_prepare(&transfer, &call, to, pec);
	if (!result)
		result = bus_transfer(file, transfer.messages, transfer.count);
	return result < 0 ? result : smbus_finish(&transfer, &call);
}
