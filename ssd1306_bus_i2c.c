// SPDX-License-Identifier: GPL-2.0-only
/* SSD1306 panels on I2C and SMBus adapters, whatever their limits. */

#include <linux/log2.h>
#include <linux/module.h>
#include <linux/property.h>

#include "compat/i2c.h"
#include "drm_ssd1306.h"

/* A control byte says what follows it. */
#define CONTROL_COMMANDS	0x00
#define CONTROL_DATA		0x40
#define CONTROL_ONE_COMMAND	0x80

#define BYTE_CLOCKS		9
/* The address and the control byte, with a start and a stop. */
#define TRANSFER_CLOCKS		(2 * BYTE_CLOCKS + 2)
/* A USB bridge needs a frame of 1 ms for each transfer: so many clocks at 400 kHz. */
#define USB_CLOCKS		400

/* All lengths count the control byte, but not the address. */
#define MAX_LENGTH		(2 * SSD1306_MAX_COMMAND_BYTES + 1 + SSD1306_MAX_DATA_BYTES)
#define SUSPICIOUS_FAILURES	3

enum method {
	PLAIN_I2C,
	SMBUS_BLOCK,
	SMBUS_BYTE,
};

/**
 * struct ssd1306_i2c - one panel
 * @bus: for the core
 * @client: the panel
 * @method: the best that the adapter offers
 * @flags: of each message
 * @adapter_limit: the longest transfer that the adapter does not refuse
 * @guessed_limit: a lower one that failures suggest, or 0
 * @failed_length: the one that led to that guess
 * @guessed_writes: the writes that have been cut for it since
 * @cap: the longest that the user allows, or 0
 * @proven_length: the longest that has succeeded
 * @unproven_failures: transfers longer than that which have failed since
 * @last_succeeded: the panel answered the last transfer
 * @buffer: safe for DMA
 */
struct ssd1306_i2c {
	struct ssd1306_bus bus;
	struct i2c_client *client;
	enum method method;
	u16 flags;
	unsigned int adapter_limit;
	unsigned int guessed_limit;
	unsigned int failed_length;
	unsigned int guessed_writes;
	unsigned int cap;
	unsigned int proven_length;
	unsigned int unproven_failures;
	bool last_succeeded;
	u8 *buffer;
};

static struct ssd1306_i2c *to_i2c(struct ssd1306_bus *bus)
{
	return container_of(bus, struct ssd1306_i2c, bus);
}

static void apply_limits(struct ssd1306_i2c *i2c)
{
	unsigned int limit = min_not_zero(i2c->adapter_limit, i2c->guessed_limit);

	i2c->bus.costs.max_bytes = min_not_zero(limit, i2c->cap) - 1;
}

static void ssd1306_i2c_restrict(struct ssd1306_bus *bus, unsigned int bytes, bool plain_mode)
{
	struct ssd1306_i2c *i2c = to_i2c(bus);

	i2c->cap = bytes;
	apply_limits(i2c);
	bus->costs.joined_command = plain_mode ? 0 : 2 * BYTE_CLOCKS;
}

/* Steps down to the next limit that adapters are known to have. */
static bool lower_limit(struct ssd1306_i2c *i2c, unsigned int *limit, unsigned int failed_length)
{
	static const u8 limits[] = { 255, 61, 32, 16, 8, 4, 2 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(limits); i++) {
		if (limits[i] >= failed_length)
			continue;

		*limit = max_t(unsigned int, limits[i], i2c->proven_length);
		i2c->unproven_failures = 0;
		apply_limits(i2c);
		dev_info(i2c->bus.dev, "transfers of %u bytes fail, trying %u\n", failed_length,
			 *limit);
		return true;
	}

	return false;
}

/*
 * Some adapters have a limit that they do not declare. Those that refuse a
 * transfer have sent none of it, so it can be repeated in pieces. Those that
 * just fail give themselves away by carrying short transfers only.
 *
 * Returns whether to repeat the transfer now.
 */
static bool learn_from_failure(struct ssd1306_i2c *i2c, unsigned int length, int err)
{
	if (length <= i2c->proven_length)
		return false;

	if (err == -EOPNOTSUPP || err == -EINVAL || err == -EMSGSIZE || err == -E2BIG)
		return lower_limit(i2c, &i2c->adapter_limit, length);

	/* An absent panel fails at any length. */
	if (i2c->last_succeeded && ++i2c->unproven_failures == SUSPICIOUS_FAILURES &&
	    lower_limit(i2c, &i2c->guessed_limit, length)) {
		i2c->failed_length = length;
		i2c->guessed_writes = 0;
	}

	return false;
}

static int write_buffer(struct ssd1306_i2c *i2c, unsigned int length)
{
	struct i2c_client *client = i2c->client;
	u8 *buffer = i2c->buffer;
	struct i2c_msg message = {
		.addr = client->addr,
		.flags = i2c->flags,
		.len = length,
		.buf = buffer,
	};
	int done;

	if (i2c->method == SMBUS_BYTE)
		return i2c_smbus_write_byte_data(client, buffer[0], buffer[1]);
	if (i2c->method == SMBUS_BLOCK)
		return i2c_smbus_write_i2c_block_data(client, buffer[0], length - 1, buffer + 1);

	done = i2c_transfer(client->adapter, &message, 1);
	if (done < 0)
		return done;

	return done == 1 ? 0 : -EIO;
}

/*
 * A loose wire looks the same as a limit, so the guess is put to the test, ever more
 * seldom. No-ops do no harm wherever they are cut off.
 */
static void test_guess(struct ssd1306_i2c *i2c)
{
	if (!is_power_of_2(++i2c->guessed_writes) || (i2c->cap && i2c->cap < i2c->failed_length))
		return;

	i2c->buffer[0] = CONTROL_COMMANDS;
	memset(i2c->buffer + 1, i2c->bus.nop, i2c->failed_length - 1);
	if (write_buffer(i2c, i2c->failed_length))
		return;

	ssd1306_bus_count(&i2c->bus, i2c->failed_length);
	dev_info(i2c->bus.dev, "transfers of %u bytes work again\n", i2c->failed_length);
	i2c->proven_length = i2c->failed_length;
	i2c->guessed_limit = 0;
	apply_limits(i2c);
}

/* Sends the buffer. Returns 1 if it must be sent again in smaller pieces. */
static int write_and_learn(struct ssd1306_i2c *i2c, unsigned int length)
{
	int err = write_buffer(i2c, length);

	if (err) {
		if (learn_from_failure(i2c, length, err))
			return 1;
		i2c->last_succeeded = false;
		return err;
	}

	if (length > i2c->proven_length) {
		i2c->proven_length = length;
		i2c->unproven_failures = 0;
	}
	i2c->last_succeeded = true;
	ssd1306_bus_count(&i2c->bus, length);

	return 0;
}

static int send_stream(struct ssd1306_i2c *i2c, u8 control, const u8 *bytes, unsigned int count)
{
	while (count) {
		unsigned int piece = min(count, i2c->bus.costs.max_bytes);
		int result;

		i2c->buffer[0] = control;
		memcpy(i2c->buffer + 1, bytes, piece);
		result = write_and_learn(i2c, piece + 1);
		if (result < 0)
			return result;
		if (result)
			continue;

		bytes += piece;
		count -= piece;
	}

	return 0;
}

static int send_joined(struct ssd1306_i2c *i2c, const struct ssd1306_write *write)
{
	u8 *next = i2c->buffer;
	unsigned int i;

	for (i = 0; i < write->command_count; i++) {
		*next++ = CONTROL_ONE_COMMAND;
		*next++ = write->commands[i];
	}
	*next++ = CONTROL_DATA;
	memcpy(next, write->data, write->data_count);

	return write_and_learn(i2c, next - i2c->buffer + write->data_count);
}

static int ssd1306_i2c_write(struct ssd1306_bus *bus, const struct ssd1306_write *write)
{
	struct ssd1306_i2c *i2c = to_i2c(bus);

	if (i2c->guessed_limit && write->data_count >= i2c->guessed_limit)
		test_guess(i2c);

	if (ssd1306_joining_pays(&bus->costs, write->command_count, write->data_count)) {
		int result = send_joined(i2c, write);

		if (result <= 0)
			return result;
	}

	return send_stream(i2c, CONTROL_COMMANDS, write->commands, write->command_count) ?:
	       send_stream(i2c, CONTROL_DATA, write->data, write->data_count);
}

/* The answer lands behind the control byte in the buffer. */
static int read_plain(struct ssd1306_i2c *i2c, unsigned int count)
{
	struct i2c_adapter *adapter = i2c->client->adapter;
	const struct i2c_adapter_quirks *quirks = adapter->quirks;
	struct i2c_msg messages[] = {
		{ .addr = i2c->client->addr, .len = 1, .buf = i2c->buffer },
		{ .addr = i2c->client->addr, .flags = I2C_M_RD, .len = count,
		  .buf = i2c->buffer + 1 },
	};
	bool apart = quirks && (quirks->max_num_msgs == 1 || quirks->flags & I2C_AQ_NO_REP_START);

	if (apart && i2c_transfer(adapter, &messages[0], 1) != 1)
		return -EIO;

	return i2c_transfer(adapter, &messages[apart], 2 - apart) == 2 - apart ? 0 : -EIO;
}

static int read_smbus(struct ssd1306_i2c *i2c, unsigned int count)
{
	struct i2c_client *client = i2c->client;
	u8 *buffer = i2c->buffer;
	unsigned int i;

	if (count > 1 && i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_READ_I2C_BLOCK))
		return min(i2c_smbus_read_i2c_block_data(client, buffer[0], count, buffer + 1), 0);

	for (i = 1; i <= count; i++) {
		int byte = i2c_smbus_read_byte_data(client, buffer[0]);

		if (byte < 0)
			return byte;
		buffer[i] = byte;
	}

	return 0;
}

static int ssd1306_i2c_read(struct ssd1306_bus *bus, bool ram, u8 *bytes, unsigned int count)
{
	struct ssd1306_i2c *i2c = to_i2c(bus);
	int err;

	i2c->buffer[0] = ram ? CONTROL_DATA : CONTROL_COMMANDS;
	err = i2c->method == PLAIN_I2C ? read_plain(i2c, count) : read_smbus(i2c, count);
	if (err)
		return err;

	memcpy(bytes, i2c->buffer + 1, count);
	ssd1306_bus_count(bus, 1);
	ssd1306_bus_count(bus, count);

	return 0;
}

static bool is_behind_usb(const struct device *dev)
{
	for (; dev; dev = dev->parent)
		if (dev->bus && !strcmp(dev->bus->name, "usb"))
			return true;

	return false;
}

static int choose_method(struct ssd1306_i2c *i2c)
{
	struct i2c_adapter *adapter = i2c->client->adapter;
	struct device *dev = i2c->bus.dev;

	if (i2c_check_functionality(adapter, I2C_FUNC_I2C)) {
		i2c->method = PLAIN_I2C;
		i2c->adapter_limit = MAX_LENGTH;
	} else if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)) {
		i2c->method = SMBUS_BLOCK;
		i2c->adapter_limit = 1 + I2C_SMBUS_BLOCK_MAX;
	} else if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_BYTE_DATA)) {
		i2c->method = SMBUS_BYTE;
		i2c->adapter_limit = 2;
	} else {
		return dev_err_probe(dev, -EOPNOTSUPP, "adapter \"%s\" cannot write two bytes\n",
				     adapter->name);
	}

	if (adapter->quirks && adapter->quirks->max_write_len)
		i2c->adapter_limit = clamp_t(unsigned int, adapter->quirks->max_write_len, 2,
					     i2c->adapter_limit);

	if (device_property_present(dev, "solomon,ignore-nak")) {
		if (!i2c_check_functionality(adapter, I2C_FUNC_I2C | I2C_FUNC_PROTOCOL_MANGLING))
			return dev_err_probe(dev, -EINVAL,
					     "solomon,ignore-nak is set, but adapter \"%s\" cannot ignore a NAK\n",
					     adapter->name);
		i2c->flags |= I2C_M_IGNORE_NAK;
	}

	/* A module that cannot acknowledge has no output to answer with. */
	if (i2c->flags & I2C_M_IGNORE_NAK ||
	    (i2c->method != PLAIN_I2C &&
	     !i2c_check_functionality(adapter, I2C_FUNC_SMBUS_READ_BYTE_DATA)))
		i2c->bus.read = NULL;

	return 0;
}

static int ssd1306_i2c_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct ssd1306_i2c *i2c;
	int err;

	i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return -ENOMEM;

	i2c->buffer = devm_kmalloc(dev, MAX_LENGTH, GFP_KERNEL);
	if (!i2c->buffer)
		return -ENOMEM;

	i2c->client = client;
	i2c->flags = I2C_M_DMA_SAFE;
	i2c->bus = (struct ssd1306_bus){
		.dev = dev,
		.name = "i2c",
		.costs = {
			.byte = BYTE_CLOCKS,
			.transfer = TRANSFER_CLOCKS + (is_behind_usb(dev) ? USB_CLOCKS : 0),
		},
		.slow = true,
		.write = ssd1306_i2c_write,
		.read = ssd1306_i2c_read,
		.restrict_transfers = ssd1306_i2c_restrict,
	};
	snprintf(i2c->bus.where, sizeof(i2c->bus.where), "at address 0x%02x", client->addr);

	err = choose_method(i2c);
	if (err)
		return err;
	ssd1306_i2c_restrict(&i2c->bus, SSD1306_DEFAULT_TRANSFER, false);

	return ssd1306_probe(&i2c->bus, i2c_get_match_data(client));
}

static void ssd1306_i2c_shutdown(struct i2c_client *client)
{
	ssd1306_shutdown(&client->dev);
}

static const struct of_device_id ssd1306_i2c_of_ids[] =
	SSD1306_ID_TABLE(OF,
			 SSD1306_OF_ID(SSD1305, "ssd1305fb-i2c", "solomon"),
			 SSD1306_OF_ID(SSD1306, "ssd1306fb-i2c", "solomon"),
			 SSD1306_OF_ID(SSD1307, "ssd1307fb-i2c", "solomon"),
			 SSD1306_OF_ID(SSD1309, "ssd1309fb-i2c", "solomon"),
			 { });
MODULE_DEVICE_TABLE(of, ssd1306_i2c_of_ids);

static const struct i2c_device_id ssd1306_i2c_ids[] =
	SSD1306_ID_TABLE(NAME,
			 SSD1306_NAME_ID(SSD1306_128X32, "ssd1306-128x32"),
			 SSD1306_NAME_ID(SSD1306_96X16, "ssd1306-96x16"),
			 SSD1306_NAME_ID(SSD1306_64X48, "ssd1306-64x48"),
			 SSD1306_NAME_ID(SSD1306_64X32, "ssd1306-64x32"),
			 SSD1306_NAME_ID(SSD1306_72X40, "ssd1306-72x40"),
			 SSD1306_NAME_ID(SSD1306B_72X40, "ssd1306b-72x40"),
			 SSD1306_NAME_ID(SSD1315_72X40, "ssd1315-72x40"),
			 SSD1306_NAME_ID(SSD1305, "ssd1305fb"),
			 SSD1306_NAME_ID(SSD1306, "ssd1306fb"),
			 SSD1306_NAME_ID(SSD1307, "ssd1307fb"),
			 SSD1306_NAME_ID(SSD1309, "ssd1309fb"),
			 { });
MODULE_DEVICE_TABLE(i2c, ssd1306_i2c_ids);

static struct i2c_driver ssd1306_i2c_driver = {
	.driver = {
		.name = "ssd1306-i2c",
		.of_match_table = ssd1306_i2c_of_ids,
		.dev_groups = ssd1306_groups,
		.pm = pm_sleep_ptr(&ssd1306_pm_ops),
	},
	.id_table = ssd1306_i2c_ids,
	.compat_i2c_probe = ssd1306_i2c_probe,
	.shutdown = ssd1306_i2c_shutdown,
};
module_i2c_driver(ssd1306_i2c_driver);

MODULE_DESCRIPTION("SSD1306 family OLED panels on I2C");
MODULE_LICENSE("GPL");
MODULE_VERSION(SSD1306_VERSION);
