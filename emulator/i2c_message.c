// SPDX-License-Identifier: GPL-2.0-only
/* One I2C message between an adapter and a panel: its address, bytes, clocks and faults. */

#include <linux/i2c.h>

#include "emu.h"

#define CLOCKS_A_BYTE		9
#define CLOCKS_START_STOP	2
#define EMU_I2C_MAX_HZ		400000
#define EMU_LOGGED_READ_BYTES	16

struct emu_i2c_message {
	const struct emu_i2c_transfer *transfer;
	const struct i2c_msg *msg;
	struct emu_panel *panel;
	bool selected;		/* the controller took its address and is still following */
};

/* The error of a fault that stops the adapter itself, whether or not it ignores NAKs. */
static int emu_i2c_adapter_error(enum emu_fault fault)
{
	if (fault == EMU_TIMEOUT)
		return -ETIMEDOUT;
	return fault == EMU_ARBITRATION ? -EAGAIN : 0;
}

static int emu_i2c_send_address(struct emu_i2c_message *message)
{
	const struct i2c_msg *msg = message->msg;
	struct emu_panel *panel = message->panel;
	bool read = msg->flags & I2C_M_RD;
	bool naks = read ? panel->read_answer == EMU_ANSWER_NAK : panel->upset;
	u8 byte = i2c_8bit_addr_from_msg(msg);
	enum emu_fault fault = emu_fault_at_byte(panel, &byte);

	panel->counters.bytes++;
	panel->counters.clocks += CLOCKS_A_BYTE + CLOCKS_START_STOP;
	if (emu_i2c_adapter_error(fault))
		return emu_i2c_adapter_error(fault);
	if (panel->hz > EMU_I2C_MAX_HZ)
		model_complain(&panel->model, MODEL_BAD_TIMING, "I2C at %u Hz", panel->hz);

	message->selected = !fault && model_accepts_bytes(&panel->model, msg->len) && !naks;
	panel->upset = read && panel->read_upsets_write;
	model_i2c_start(&panel->model);
	if (message->transfer->ignore_nak)
		return 0;
	return message->selected && !panel->never_acks ? 0 : -ENXIO;
}

static void emu_i2c_send_bytes(struct emu_i2c_message *message, const u8 *bytes, size_t len)
{
	struct emu_panel *panel = message->panel;

	emu_count_bytes(panel, len, CLOCKS_A_BYTE);
	if (message->selected && !panel->sink)
		model_i2c_write(&panel->model, bytes, len,
				panel->transfer_bytes == message->msg->len);
}

static int emu_i2c_write(struct emu_i2c_message *message)
{
	const struct emu_i2c_transfer *transfer = message->transfer;
	size_t len = min_not_zero((unsigned int)message->msg->len, transfer->timeout_above);
	const u8 *bytes = message->msg->buf;
	size_t sent;

	if (!message->msg->len)
		return 0;

	sent = emu_bytes_before_fault(message->panel, len);
	emu_i2c_send_bytes(message, bytes, sent);
	if (sent < len) {
		u8 byte = bytes[sent++];
		enum emu_fault fault = emu_fault_at_byte(message->panel, &byte);

		if (fault != EMU_FLIP)
			message->selected = false;
		emu_i2c_send_bytes(message, &byte, 1);
		if (emu_i2c_adapter_error(fault))
			return emu_i2c_adapter_error(fault);
		if (fault != EMU_FLIP && !transfer->ignore_nak)
			return -EREMOTEIO;
		emu_i2c_send_bytes(message, bytes + sent, len - sent);
	}
	return len < message->msg->len ? -ETIMEDOUT : 0;
}

/* SDA stays high where nothing drives it, as with a module whose output is unwired. */
static u8 emu_i2c_answer(struct emu_i2c_message *message)
{
	struct emu_panel *panel = message->panel;

	if (!message->selected || panel->never_acks)
		return 0xff;
	if (panel->read_answer == EMU_ANSWER_CHIP)
		return model_i2c_read(&panel->model);
	return panel->read_answer;
}

static int emu_i2c_read(struct emu_i2c_message *message)
{
	const struct i2c_msg *msg = message->msg;
	struct emu_panel *panel = message->panel;
	char text[2 * EMU_LOGGED_READ_BYTES + 1];
	unsigned int i;

	for (i = 0; i < msg->len; i++) {
		u8 flipped = 0;
		enum emu_fault fault = emu_fault_at_byte(panel, &flipped);

		emu_count_bytes(panel, 1, CLOCKS_A_BYTE);
		if (emu_i2c_adapter_error(fault))
			return emu_i2c_adapter_error(fault);
		if (fault == EMU_NAK)
			return -EREMOTEIO;

		/* The reader sends the ACKs, so it does not notice a loss of power. */
		if (fault == EMU_BROWNOUT || fault == EMU_UNPLUG)
			message->selected = false;
		msg->buf[i] = emu_i2c_answer(message) ^ flipped;
		panel->counters.read_bytes++;
	}

	if (msg->len) {
		snprintf(text, sizeof(text), "%*phN", min_t(int, msg->len, EMU_LOGGED_READ_BYTES),
			 msg->buf);
		emu_traffic_event(panel, "read", text);
	}
	return 0;
}

static int emu_i2c_exchange(struct emu_i2c_message *message)
{
	struct emu_panel *panel = message->panel;
	bool read = message->msg->flags & I2C_M_RD;
	bool failed;
	int ret;

	emu_begin_transfer(panel);
	ret = emu_i2c_send_address(message);
	if (!ret)
		ret = read ? emu_i2c_read(message) : emu_i2c_write(message);

	failed = ret || !message->selected;
	panel->counters.reads += read;
	panel->counters.failed_reads += read && failed;
	emu_end_transfer(panel, !read && failed ? -EIO : 0);
	return ret;
}

int emu_i2c_run_message(struct emu_i2c_transfer *transfer, const struct i2c_msg *msg)
{
	struct emu_i2c_message message = { .transfer = transfer, .msg = msg };
	int ret = transfer->ignore_nak ? 0 : -ENXIO;

	if (msg->flags & I2C_M_RD)
		memset(msg->buf, 0xff, msg->len);

	emu_wait_for_bus(&transfer->target, (1 + msg->len) * CLOCKS_A_BYTE + CLOCKS_START_STOP, 0);

	spin_lock_irq(&emu_lock);
	message.panel = emu_find_panel(&transfer->target);
	if (message.panel) {
		struct emu_counters *counters = &message.panel->counters;
		u64 before = counters->clocks;

		ret = emu_i2c_exchange(&message);
		transfer->clocks += counters->clocks - before;
		counters->longest_hold = max(counters->longest_hold, transfer->clocks);
	}
	spin_unlock_irq(&emu_lock);
	return ret;
}
