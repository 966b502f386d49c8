// SPDX-License-Identifier: GPL-2.0-only
/* I2C adapters of each kind that users have, with an optional PCA9548 mux. */

#include <linux/acpi.h>
#include <linux/i2c.h>
#include <linux/log2.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>

#include "emu.h"

/* The core stops retrying after this long, which a loaded machine must not reach. */
#define EMU_RETRY_TIMEOUT (60 * HZ)

#define EMU_READ_FUNCTIONS (I2C_FUNC_SMBUS_READ_BYTE | I2C_FUNC_SMBUS_READ_BYTE_DATA | \
			    I2C_FUNC_SMBUS_READ_WORD_DATA | I2C_FUNC_SMBUS_PROC_CALL | \
			    I2C_FUNC_SMBUS_READ_I2C_BLOCK)

enum emu_i2c_type { EMU_I2C_PLAIN, EMU_I2C_SMBUS_BLOCK, EMU_I2C_SMBUS_BYTE };

struct emu_i2c {
	struct emu_object object;
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	struct device *bridge;
	struct device_node *node;
	u32 functionality;
	int hidden_limit, hidden_errno, split_at, timeout_above, mux_address;
	u8 channels;		/* guarded by the adapter's bus lock */
};

static struct emu_target emu_i2c_target(const struct emu_i2c *i2c, u16 address)
{
	return (struct emu_target) {
		.bus = i2c->object.name, .i2c = true, .address = address, .channels = i2c->channels,
	};
}

static int emu_i2c_mux_message(struct emu_i2c *i2c, struct i2c_msg *msg)
{
	if (msg->flags & I2C_M_RD)
		memset(msg->buf, i2c->channels, msg->len);
	else if (msg->len)
		i2c->channels = msg->buf[msg->len - 1];
	return 0;
}

/* An adapter that splits a write addresses the chip again for each piece. */
static int emu_i2c_message(struct emu_i2c *i2c, struct emu_i2c_transfer *transfer,
			   struct i2c_msg *msg)
{
	struct i2c_msg piece = *msg;
	u16 left = msg->len;
	int ret;

	if (msg->addr == i2c->mux_address)
		return emu_i2c_mux_message(i2c, msg);

	transfer->target = emu_i2c_target(i2c, msg->addr);
	transfer->ignore_nak = i2c->functionality & I2C_FUNC_PROTOCOL_MANGLING &&
			       msg->flags & I2C_M_IGNORE_NAK;
	do {
		if (i2c->split_at && !(msg->flags & I2C_M_RD))
			piece.len = min_t(u16, left, i2c->split_at);
		ret = emu_i2c_run_message(transfer, &piece);
		piece.buf += piece.len;
		left -= piece.len;
	} while (!ret && left);
	return ret;
}

static int emu_i2c_reject_length(struct emu_i2c *i2c, u16 address)
{
	struct emu_target target = emu_i2c_target(i2c, address);
	struct emu_panel *panel;

	spin_lock_irq(&emu_lock);
	panel = emu_find_panel(&target);
	if (panel)
		panel->counters.refused++;
	spin_unlock_irq(&emu_lock);
	return -i2c->hidden_errno;
}

static int emu_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct emu_i2c *i2c = i2c_get_adapdata(adapter);
	struct emu_i2c_transfer transfer = { .timeout_above = i2c->timeout_above };
	int i, ret;

	for (i = 0; i < count; i++) {
		if (msgs[i].flags & (I2C_M_TEN | I2C_M_NOSTART | I2C_M_RECV_LEN))
			return -EOPNOTSUPP;
		if (msgs[i].flags & I2C_M_RD && !(i2c->functionality & EMU_READ_FUNCTIONS))
			return -EOPNOTSUPP;
		if (i2c->hidden_limit && msgs[i].len > i2c->hidden_limit)
			return emu_i2c_reject_length(i2c, msgs[i].addr);
	}

	for (i = 0; i < count; i++) {
		ret = emu_i2c_message(i2c, &transfer, &msgs[i]);
		if (ret)
			return ret;
	}
	return count;
}

/* The I2C_FUNC_* bit that an SMBus operation needs, or 0 if none is emulated. */
static u32 emu_smbus_function(int protocol, bool read)
{
	switch (protocol) {
	case I2C_SMBUS_BYTE:
		return read ? I2C_FUNC_SMBUS_READ_BYTE : 0;
	case I2C_SMBUS_BYTE_DATA:
		return read ? I2C_FUNC_SMBUS_READ_BYTE_DATA : I2C_FUNC_SMBUS_WRITE_BYTE_DATA;
	case I2C_SMBUS_I2C_BLOCK_DATA:
		return read ? I2C_FUNC_SMBUS_READ_I2C_BLOCK : I2C_FUNC_SMBUS_WRITE_I2C_BLOCK;
	default:
		return 0;
	}
}

static int emu_smbus_xfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			  char direction, u8 command, int protocol, union i2c_smbus_data *data)
{
	struct emu_i2c *i2c = i2c_get_adapdata(adapter);
	bool read = direction == I2C_SMBUS_READ, block = protocol == I2C_SMBUS_I2C_BLOCK_DATA;
	u8 bytes[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	struct i2c_msg msgs[] = {
		{ .addr = address, .buf = bytes, .len = 1 },
		{ .addr = address, .flags = I2C_M_RD },
	};
	struct i2c_msg *payload = &msgs[1];

	if (!(i2c->functionality & emu_smbus_function(protocol, read)))
		return -EOPNOTSUPP;

	payload->buf = block ? data->block + 1 : &data->byte;
	payload->len = block ? data->block[0] : 1;
	if (payload->len > I2C_SMBUS_BLOCK_MAX)
		return -EINVAL;

	if (protocol == I2C_SMBUS_BYTE)
		return min(emu_i2c_xfer(adapter, payload, 1), 0);
	if (read)
		return min(emu_i2c_xfer(adapter, msgs, 2), 0);

	memcpy(bytes + 1, payload->buf, payload->len);
	msgs[0].len += payload->len;
	return min(emu_i2c_xfer(adapter, msgs, 1), 0);
}

static u32 emu_i2c_functionality(struct i2c_adapter *adapter)
{
	struct emu_i2c *i2c = i2c_get_adapdata(adapter);

	return i2c->functionality;
}

static const struct i2c_algorithm emu_i2c_algorithm = {
	.master_xfer = emu_i2c_xfer,
	.functionality = emu_i2c_functionality,
};

static const struct i2c_algorithm emu_smbus_algorithm = {
	.smbus_xfer = emu_smbus_xfer,
	.functionality = emu_i2c_functionality,
};

static u32 emu_parse_functionality(struct emu_args *args)
{
	static const char *const types[] = { "plain", "smbus-block", "smbus-byte" };
	static const char *const reads[] = { "all", "none", "receive", "byte-data", "block" };
	static const u32 of_type[] = {
		[EMU_I2C_PLAIN] = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL,
		[EMU_I2C_SMBUS_BLOCK] = I2C_FUNC_SMBUS_WRITE_I2C_BLOCK | I2C_FUNC_SMBUS_READ_BYTE |
			I2C_FUNC_SMBUS_READ_BYTE_DATA | I2C_FUNC_SMBUS_READ_I2C_BLOCK,
		[EMU_I2C_SMBUS_BYTE] = I2C_FUNC_SMBUS_BYTE_DATA | I2C_FUNC_SMBUS_READ_BYTE,
	};
	static const u32 of_reads[] = {
		EMU_READ_FUNCTIONS, 0, I2C_FUNC_SMBUS_READ_BYTE, I2C_FUNC_SMBUS_READ_BYTE_DATA,
		I2C_FUNC_SMBUS_READ_I2C_BLOCK,
	};
	int type = emu_choice(args, "type", types, ARRAY_SIZE(types));
	int read = emu_choice(args, "reads", reads, ARRAY_SIZE(reads));
	bool mangling = emu_number(args, "mangling", 0, 0, 1) && type == EMU_I2C_PLAIN;
	u32 kept = of_reads[read];

	if (is_power_of_2(kept) && (type == EMU_I2C_PLAIN || !(of_type[type] & kept)))
		emu_reject(args, "type=%s cannot have reads=%s", types[type], reads[read]);
	return (of_type[type] & (kept | ~EMU_READ_FUNCTIONS)) |
	       (mangling ? I2C_FUNC_PROTOCOL_MANGLING : 0);
}

static void emu_parse_adapter(struct emu_i2c *i2c, struct emu_args *args)
{
	i2c->functionality = emu_parse_functionality(args);
	i2c->quirks.max_write_len = emu_number(args, "limit", 0, 1, U16_MAX);
	if (!emu_number(args, "combined", 1, 0, 1)) {
		i2c->quirks.max_num_msgs = 1;
		i2c->quirks.flags = I2C_AQ_NO_REP_START;
	}
	i2c->hidden_limit = emu_number(args, "hidden_limit", 0, 1, U16_MAX);
	i2c->hidden_errno = emu_number(args, "hidden_errno", EINVAL, 1, MAX_ERRNO);
	i2c->split_at = emu_number(args, "split_at", 0, 1, U16_MAX);
	i2c->timeout_above = emu_number(args, "timeout_above", 0, 1, U16_MAX);
	i2c->mux_address = emu_number(args, "mux", EMU_UNWIRED, 0x70, 0x77);
	i2c->adapter.retries = emu_number(args, "retries", 0, 0, 100);
}

/* With this node, the I2C core creates the clients that the ACPI tables list. */
static struct fwnode_handle *emu_parse_acpi_node(struct emu_args *args)
{
	char *path = emu_string(args, "acpi");
#ifdef CONFIG_ACPI
	acpi_handle handle;

	if (path && ACPI_SUCCESS(acpi_get_handle(NULL, path, &handle)) &&
	    acpi_fetch_acpi_dev(handle))
		return acpi_fwnode_handle(acpi_fetch_acpi_dev(handle));
#endif
	if (path)
		emu_reject(args, "this system has no ACPI device %s", path);
	return NULL;
}

/* The device keeps the only reference to the node, until device_remove_software_node(). */
static int emu_add_clock_frequency(struct device *dev, u32 hz)
{
	struct property_entry properties[] = { PROPERTY_ENTRY_U32("clock-frequency", hz), { } };
	struct fwnode_handle *node;
	int ret;

	if (!hz)
		return 0;

	node = fwnode_create_software_node(properties, NULL);
	if (IS_ERR(node))
		return PTR_ERR(node);

	ret = device_add_software_node(dev, to_software_node(node));
	fwnode_remove_software_node(node);
	return ret;
}

static void emu_i2c_release(struct emu_i2c *i2c)
{
	of_node_put(i2c->node);
	device_remove_software_node(i2c->bridge);
	device_unregister(i2c->bridge);
}

static int emu_i2c_create(struct emu_object *object, struct device *board, struct emu_args *args)
{
	struct emu_i2c *i2c = container_of(object, struct emu_i2c, object);
	struct i2c_adapter *adapter = &i2c->adapter;
	struct fwnode_handle *acpi_node = emu_parse_acpi_node(args);
	u32 hz = emu_number(args, "clock_frequency", 0, 1, INT_MAX);
	u32 parent_hz = emu_number(args, "parent_clock_frequency", 0, 1, INT_MAX);
	bool usb = emu_number(args, "usb", 0, 0, 1);
	int ret;

	emu_parse_adapter(i2c, args);
	if (emu_args_done(args))
		return args->error;

	i2c->bridge = emu_bridge_add(board, object->name, usb);
	if (i2c->bridge == ERR_PTR(-EOPNOTSUPP))
		return emu_reject(args, "usb=1 needs a kernel without CONFIG_USB");
	if (IS_ERR(i2c->bridge))
		return PTR_ERR(i2c->bridge);

	i2c->node = emu_board_node(board, object->name);
	adapter->owner = THIS_MODULE;
	adapter->algo = i2c->functionality & I2C_FUNC_I2C ? &emu_i2c_algorithm :
							    &emu_smbus_algorithm;
	if (i2c->quirks.max_write_len || i2c->quirks.max_num_msgs)
		adapter->quirks = &i2c->quirks;
	adapter->timeout = EMU_RETRY_TIMEOUT;
	adapter->dev.parent = i2c->bridge;
	device_set_node(&adapter->dev, acpi_node ?: of_fwnode_handle(i2c->node));
	snprintf(adapter->name, sizeof(adapter->name), "oled-emu %s", object->name);
	i2c_set_adapdata(adapter, i2c);
	object->dev = &adapter->dev;

	ret = emu_add_clock_frequency(i2c->bridge, parent_hz) ?:
	      emu_add_clock_frequency(&adapter->dev, hz) ?: i2c_add_adapter(adapter);
	if (ret) {
		device_remove_software_node(&adapter->dev);
		emu_i2c_release(i2c);
	}
	return ret;
}

static void emu_i2c_destroy(struct emu_object *object)
{
	struct emu_i2c *i2c = container_of(object, struct emu_i2c, object);

	device_remove_software_node(&i2c->adapter.dev);
	i2c_del_adapter(&i2c->adapter);
	emu_i2c_release(i2c);
}

const struct emu_kind emu_i2c_kind = {
	.name = "i2c",
	.size = sizeof(struct emu_i2c),
	.create = emu_i2c_create,
	.destroy = emu_i2c_destroy,
};
