// SPDX-License-Identifier: GPL-2.0-only
/* I2C adapters of each kind that users have, with an optional PCA9548 mux. */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>

#include "emu.h"

#define CLOCKS_A_BYTE		9
#define CLOCKS_START_STOP	2
#define EMU_I2C_MAX_HZ		400000

enum emu_i2c_type { EMU_I2C_PLAIN, EMU_I2C_SMBUS_BLOCK, EMU_I2C_SMBUS_BYTE };

struct emu_i2c {
	struct emu_object object;
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	struct device *bridge;
	struct device_node *node;
	enum emu_i2c_type type;
	bool mangling;
	int hidden_limit, hidden_errno, mux_address;
	u8 channels;		/* guarded by the adapter's bus lock */
};

/* One message on its way to a panel. */
struct emu_i2c_message {
	struct emu_panel *panel;
	bool heard;		/* the controller is following it */
	bool ignore_nak;
};

static int emu_i2c_address(struct emu_i2c_message *message, const struct i2c_msg *msg)
{
	struct emu_panel *panel = message->panel;
	u8 byte = i2c_8bit_addr_from_msg(msg);
	enum emu_fault fault = emu_fault_at_byte(panel, &byte);

	panel->counters.bytes++;
	panel->counters.clocks += CLOCKS_A_BYTE + CLOCKS_START_STOP;
	if (fault == EMU_TIMEOUT)
		return -ETIMEDOUT;
	if (panel->hz > EMU_I2C_MAX_HZ)
		model_complain(&panel->model, MODEL_BAD_TIMING, "I2C at %u Hz", panel->hz);

	message->heard = !fault && model_accepts_bytes(&panel->model, msg->len);
	model_i2c_start(&panel->model);
	return (message->heard && !panel->never_acks) || message->ignore_nak ? 0 : -ENXIO;
}

static void emu_i2c_deliver(struct emu_i2c_message *message, const u8 *bytes, size_t len)
{
	if (message->heard && !message->panel->sink)
		model_i2c_write(&message->panel->model, bytes, len);
}

static int emu_i2c_write(struct emu_i2c_message *message, const u8 *bytes, size_t len)
{
	struct emu_panel *panel = message->panel;
	size_t sound = emu_bytes_before_fault(panel, len);
	enum emu_fault fault;
	u8 byte;

	emu_count_bytes(panel, sound, CLOCKS_A_BYTE);
	emu_i2c_deliver(message, bytes, sound);
	if (sound == len)
		return 0;

	byte = bytes[sound++];
	fault = emu_fault_at_byte(panel, &byte);
	emu_count_bytes(panel, 1, CLOCKS_A_BYTE);
	if (fault == EMU_TIMEOUT)
		return -ETIMEDOUT;
	if (fault == EMU_FLIP)
		emu_i2c_deliver(message, &byte, 1);
	else if (message->ignore_nak)
		message->heard = false;
	else
		return -EREMOTEIO;

	emu_count_bytes(panel, len - sound, CLOCKS_A_BYTE);
	emu_i2c_deliver(message, bytes + sound, len - sound);
	return 0;
}

static int emu_i2c_read(struct emu_i2c_message *message, u8 *bytes, size_t len)
{
	struct model *m = &message->panel->model;
	bool defined = m->module.chip == MODEL_SH1106;

	emu_count_bytes(message->panel, len, CLOCKS_A_BYTE);
	if (!message->heard || message->panel->never_acks)
		return 0;

	if (!defined)
		model_complain(m, MODEL_BAD_BUS, "the %s defines no I2C read", m->chip->name);
	while (len--)
		*bytes++ = model_read(m, defined && m->bus.i2c_data);
	return 0;
}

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

static int emu_i2c_message(struct emu_i2c *i2c, struct i2c_msg *msg)
{
	struct emu_i2c_message message = {
		.ignore_nak = i2c->mangling && msg->flags & I2C_M_IGNORE_NAK,
	};
	struct emu_target target = emu_i2c_target(i2c, msg->addr);
	bool read = msg->flags & I2C_M_RD;
	int ret;

	if (msg->addr == i2c->mux_address)
		return emu_i2c_mux_message(i2c, msg);
	if (read)
		memset(msg->buf, 0xff, msg->len);

	emu_wait_for_bus(&target, (1 + msg->len) * CLOCKS_A_BYTE + CLOCKS_START_STOP, 0);

	spin_lock_irq(&emu_lock);
	message.panel = emu_find_panel(&target);
	if (message.panel) {
		emu_begin_transfer(message.panel);
		ret = emu_i2c_address(&message, msg);
		if (!ret)
			ret = read ? emu_i2c_read(&message, msg->buf, msg->len) :
				     emu_i2c_write(&message, msg->buf, msg->len);
		emu_end_transfer(message.panel, ret ?: message.heard ? 0 : -EIO);
	} else {
		ret = message.ignore_nak ? 0 : -ENXIO;
	}
	spin_unlock_irq(&emu_lock);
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
	int i, ret;

	for (i = 0; i < count; i++) {
		if (msgs[i].flags & (I2C_M_TEN | I2C_M_NOSTART | I2C_M_RECV_LEN))
			return -EOPNOTSUPP;
		if (i2c->hidden_limit && msgs[i].len > i2c->hidden_limit)
			return emu_i2c_reject_length(i2c, msgs[i].addr);
	}

	for (i = 0; i < count; i++) {
		ret = emu_i2c_message(i2c, &msgs[i]);
		if (ret)
			return ret;
	}
	return count;
}

static int emu_smbus_xfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			  char direction, u8 command, int protocol, union i2c_smbus_data *data)
{
	struct emu_i2c *i2c = i2c_get_adapdata(adapter);
	u8 bytes[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	struct i2c_msg msg = { .addr = address, .buf = bytes, .len = 1 };

	if (direction != I2C_SMBUS_WRITE)
		return -EOPNOTSUPP;

	if (protocol == I2C_SMBUS_BYTE_DATA && i2c->type == EMU_I2C_SMBUS_BYTE) {
		bytes[msg.len++] = data->byte;
	} else if (protocol == I2C_SMBUS_I2C_BLOCK_DATA && i2c->type == EMU_I2C_SMBUS_BLOCK) {
		if (data->block[0] > I2C_SMBUS_BLOCK_MAX)
			return -EINVAL;
		memcpy(bytes + 1, data->block + 1, data->block[0]);
		msg.len += data->block[0];
	} else {
		return -EOPNOTSUPP;
	}
	return min(emu_i2c_xfer(adapter, &msg, 1), 0);
}

static u32 emu_i2c_functionality(struct i2c_adapter *adapter)
{
	struct emu_i2c *i2c = i2c_get_adapdata(adapter);

	if (i2c->type == EMU_I2C_SMBUS_BLOCK)
		return I2C_FUNC_SMBUS_WRITE_I2C_BLOCK;
	if (i2c->type == EMU_I2C_SMBUS_BYTE)
		return I2C_FUNC_SMBUS_WRITE_BYTE_DATA;
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL |
	       (i2c->mangling ? I2C_FUNC_PROTOCOL_MANGLING : 0);
}

static const struct i2c_algorithm emu_i2c_algorithm = {
	.master_xfer = emu_i2c_xfer,
	.functionality = emu_i2c_functionality,
};

static const struct i2c_algorithm emu_smbus_algorithm = {
	.smbus_xfer = emu_smbus_xfer,
	.functionality = emu_i2c_functionality,
};

static void emu_i2c_release(struct emu_i2c *i2c)
{
	of_node_put(i2c->node);
	device_unregister(i2c->bridge);
}

static int emu_i2c_create(struct emu_object *object, struct device *board, struct emu_args *args)
{
	static const char *const types[] = { "plain", "smbus-block", "smbus-byte" };
	struct emu_i2c *i2c = container_of(object, struct emu_i2c, object);
	struct i2c_adapter *adapter = &i2c->adapter;
	bool usb = emu_number(args, "usb", 0, 0, 1);
	int ret;

	i2c->type = emu_choice(args, "type", types, ARRAY_SIZE(types));
	i2c->mangling = emu_number(args, "mangling", 0, 0, 1);
	i2c->quirks.max_write_len = emu_number(args, "limit", 0, 1, U16_MAX);
	i2c->hidden_limit = emu_number(args, "hidden_limit", 0, 1, U16_MAX);
	i2c->hidden_errno = emu_number(args, "hidden_errno", EINVAL, 1, MAX_ERRNO);
	i2c->mux_address = emu_number(args, "mux", EMU_UNWIRED, 0x70, 0x77);
	if (emu_args_done(args))
		return args->error;

	i2c->bridge = emu_bridge_add(board, object->name, usb);
	if (i2c->bridge == ERR_PTR(-EOPNOTSUPP))
		return emu_reject(args, "usb=1 needs a kernel without CONFIG_USB");
	if (IS_ERR(i2c->bridge))
		return PTR_ERR(i2c->bridge);

	i2c->node = emu_board_node(board, object->name);
	adapter->owner = THIS_MODULE;
	adapter->algo = i2c->type == EMU_I2C_PLAIN ? &emu_i2c_algorithm : &emu_smbus_algorithm;
	adapter->quirks = i2c->quirks.max_write_len ? &i2c->quirks : NULL;
	adapter->dev.parent = i2c->bridge;
	device_set_node(&adapter->dev, of_fwnode_handle(i2c->node));
	snprintf(adapter->name, sizeof(adapter->name), "oled-emu %s", object->name);
	i2c_set_adapdata(adapter, i2c);
	object->dev = &adapter->dev;

	ret = i2c_add_adapter(adapter);
	if (ret)
		emu_i2c_release(i2c);
	return ret;
}

static void emu_i2c_destroy(struct emu_object *object)
{
	struct emu_i2c *i2c = container_of(object, struct emu_i2c, object);

	i2c_del_adapter(&i2c->adapter);
	emu_i2c_release(i2c);
}

const struct emu_kind emu_i2c_kind = {
	.name = "i2c",
	.size = sizeof(struct emu_i2c),
	.create = emu_i2c_create,
	.destroy = emu_i2c_destroy,
};
