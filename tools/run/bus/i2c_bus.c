// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends each call to a stand-in or to the real bus. Each open file has a real one behind
 * it, which gets the same call, so errors and checks there are the kernel's own. Functions
 * return minus an errno on failure.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib/report.h"
#include "run/bus/i2c_bus.h"
#include "run/bus/smbus.h"

static int or_errno(int result)
{
	return result < 0 ? -errno : result;
}

int i2c_bus_open(struct i2c_bus *bus, struct i2c_file **file)
{
	int real = bus->is_forbidden ? -1 : open(bus->real_node, O_RDWR | O_CLOEXEC);

	if (real < 0 && !bus->is_forbidden && errno != ENOENT && errno != ENODEV && errno != ENXIO)
		return -errno;
	*file = g_new0(struct i2c_file, 1);
	(*file)->bus = bus;
	(*file)->real = real;
	g_mutex_init(&(*file)->lock);
	return 0;
}

void i2c_bus_close(struct i2c_file *file)
{
	if (file->real >= 0)
		close(file->real);
	g_mutex_clear(&file->lock);
	g_free(file);
}

/* Return the stand-in at a message's address, or NULL. */
static struct target *target_of(const struct i2c_bus *bus, const struct i2c_msg *message)
{
	for (struct target *target = bus->targets; target; target = target->next)
		if (target->wiring->real_node == bus->real_node &&
		    target->wiring->address == message->addr && !(message->flags & I2C_M_TEN))
			return target;
	return NULL;
}

/* Return an empty message to the address that the file is set to. */
static struct i2c_msg addressed(struct i2c_file *file, bool *pec)
{
	struct i2c_settings now;

	g_mutex_lock(&file->lock);
	now = file->settings;
	g_mutex_unlock(&file->lock);
	if (pec)
		*pec = now.pec;
	return (struct i2c_msg){ .addr = now.address, .flags = now.ten_bit ? I2C_M_TEN : 0 };
}

static bool goes_to_real_bus(const struct i2c_file *file, const struct i2c_msg *message)
{
	return file->real >= 0 && !target_of(file->bus, message) &&
	       (message->addr != file->bus->panel_address || message->flags & I2C_M_TEN);
}

static int set_locked(struct i2c_file *file, unsigned int request, unsigned long value)
{
	bool selects = request == I2C_SLAVE || request == I2C_SLAVE_FORCE;
	struct i2c_settings *settings = &file->settings;
	struct i2c_msg selected = { .addr = value };

	if ((selects && value > (settings->ten_bit ? 0x3ff : 0x7f)) ||
	    (request == I2C_RETRIES && value > INT_MAX) ||
	    (request == I2C_TIMEOUT && value > INT_MAX / 10))
		return -EINVAL;
	/* The driver has that address, and nothing is sent to it through this file. */
	if (selects && target_of(file->bus, &selected))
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
int i2c_bus_set(struct i2c_file *file, unsigned int request, unsigned long value)
{
	int result;

	g_mutex_lock(&file->lock);
	result = set_locked(file, request, value);
	g_mutex_unlock(&file->lock);
	return result;
}

/* Programs choose their calls to other devices by these. The stand-in takes every kind. */
unsigned long i2c_bus_functions(const struct i2c_file *file)
{
	unsigned long functions = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;

	if (file->real >= 0)
		ioctl(file->real, I2C_FUNCS, &functions);
	return functions;
}

/*
 * Until the driver has the panel, a chip that is there gets the program's bytes as it always
 * did. Some buses take long to time out, so one that has never answered is not asked again.
 */
static void copy_to_real_chip(struct i2c_file *file, struct i2c_msg *messages, int count)
{
	struct i2c_rdwr_ioctl_data call = { messages, count };
	struct i2c_bus *bus = file->bus;

	if (g_atomic_int_get(&bus->chip_is_absent) ||
	    ioctl(bus->real_chip, I2C_SLAVE, (unsigned long)messages->addr))
		return;
	for (int i = 0; i < count; i++)
		if (messages[i].flags & I2C_M_RECV_LEN)
			return;
	if (ioctl(bus->real_chip, I2C_RDWR, &call) >= 0)
		g_atomic_int_set(&bus->chip_has_answered, true);
	else if (messages[0].len && !(messages[0].flags & I2C_M_RD))
		g_atomic_int_set(&bus->chip_is_absent, !g_atomic_int_get(&bus->chip_has_answered));
}

static int transfer_to_target(struct i2c_file *file, struct target *target,
			      struct i2c_msg *messages, int count)
{
	struct painter *painter = target_painter(target);

	if (file->bus->real_chip >= 0 && target == file->bus->targets &&
	    !painter_had_panel(painter))
		copy_to_real_chip(file, messages, count);
	return painter_transfer(painter, messages, count);
}

static int refuse(struct i2c_bus *bus)
{
	if (g_atomic_int_compare_and_exchange(&bus->has_refused, false, true))
		note("the program's user may not open %s, so it reaches only the panel; %s",
		     bus->real_node, "add that user to the group i2c, or use --user root");
	return -EACCES;
}

static int transfer_elsewhere(struct i2c_file *file, struct i2c_msg *messages, int count)
{
	struct i2c_rdwr_ioctl_data call = { messages, count };

	if (file->bus->is_forbidden && !access(file->bus->real_node, F_OK))
		return refuse(file->bus);
	if (file->real < 0)
		return -ENXIO;
	/* I2C_RDWR itself would let a program write behind the driver's back. */
	for (int i = 0; i < count; i++)
		if (!goes_to_real_bus(file, &messages[i]))
			return -EBUSY;
	return or_errno(ioctl(file->real, I2C_RDWR, &call));
}

/* Return how many were sent. Messages in a row for the real bus stay one transfer. */
int i2c_bus_transfer(struct i2c_file *file, struct i2c_msg *messages, int count)
{
	const struct i2c_bus *bus = file->bus;

	for (int first = 0, end; first < count; first = end) {
		struct target *target = target_of(bus, &messages[first]);
		int result;

		end = first + 1;
		while (end < count && target_of(bus, &messages[end]) == target)
			end++;
		result = target ? transfer_to_target(file, target, messages + first, end - first) :
			 transfer_elsewhere(file, messages + first, end - first);
		if (result < 0)
			return result;
		if (!target && result < end - first)
			return first + result;
	}
	return count;
}

/* The size is at most that of one message. */
int i2c_bus_read_or_write(struct i2c_file *file, bool reads, void *bytes, size_t size)
{
	struct i2c_msg message = addressed(file, NULL);
	int result;

	if (goes_to_real_bus(file, &message))
		return or_errno(reads ? read(file->real, bytes, size) :
					write(file->real, bytes, size));
	message.flags |= reads ? I2C_M_RD : 0;
	message.buf = bytes;
	message.len = size;
	result = i2c_bus_transfer(file, &message, 1);
	return result < 0 ? result : (int)size;
}

int i2c_bus_smbus(struct i2c_file *file, bool reads, guint8 command, int kind,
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
		result = i2c_bus_transfer(file, transfer.messages, transfer.count);
	return result < 0 ? result : smbus_finish(&transfer, &call);
}
