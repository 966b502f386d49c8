// SPDX-License-Identifier: GPL-2.0-only
/* An SMBus operation as the I2C messages that it puts on the wire. */
#include <errno.h>

#include "run/bus/smbus.h"

#define PEC_POLYNOMIAL	0x07
#define COUNTED		(-1)	/* the first byte gives the size */

/* Whether it both writes and reads, whichever direction it is given. */
bool smbus_is_call(int kind)
{
	return kind == I2C_SMBUS_PROC_CALL || kind == I2C_SMBUS_BLOCK_PROC_CALL;
}

static guint8 add_to_pec(guint8 pec, guint8 byte)
{
	pec ^= byte;
	for (int bit = 0; bit < 8; bit++)
		pec = pec << 1 ^ (pec & 0x80 ? PEC_POLYNOMIAL : 0);
	return pec;
}

/* Over bytes that end in their own checksum, it is 0. */
static guint8 pec_of(const struct smbus_transfer *transfer)
{
	guint8 pec = 0;

	for (int i = 0; i < transfer->count; i++) {
		const struct i2c_msg *message = &transfer->messages[i];

		pec = add_to_pec(pec, message->addr << 1 | (message->flags & I2C_M_RD));
		for (int at = 0; at < message->len; at++)
			pec = add_to_pec(pec, message->buf[at]);
	}
	return pec;
}

static int payload_size(const struct i2c_smbus_ioctl_data *call)
{
	switch (call->size) {
	case I2C_SMBUS_QUICK:
		return 0;
	case I2C_SMBUS_BYTE:
		return call->read_write == I2C_SMBUS_READ;
	case I2C_SMBUS_BYTE_DATA:
		return 1;
	case I2C_SMBUS_WORD_DATA:
	case I2C_SMBUS_PROC_CALL:
		return 2;
	case I2C_SMBUS_I2C_BLOCK_DATA:
		return call->data->block[0];
	default:
		return COUNTED;
	}
}

static int put_payload(guint8 *to, const struct i2c_smbus_ioctl_data *call)
{
	const union i2c_smbus_data *data = call->data;
	int size = payload_size(call);

	if (size == COUNTED) {
		size = data->block[0] + 1;
		memcpy(to, data->block, size);
	} else if (call->size == I2C_SMBUS_I2C_BLOCK_DATA) {
		memcpy(to, data->block + 1, size);
	} else if (size == 2) {
		to[0] = data->word;
		to[1] = data->word >> 8;
	} else if (size) {
		to[0] = data->byte;
	}
	return size;
}

static struct i2c_msg *add_message(struct smbus_transfer *transfer, struct i2c_msg to, bool reads)
{
	to.flags |= reads ? I2C_M_RD : 0;
	to.buf = reads ? transfer->received : transfer->sent;
	transfer->messages[transfer->count] = to;
	return &transfer->messages[transfer->count++];
}

/* @to is an empty message with the address. Return 0 or minus an errno. */
int smbus_prepare(struct smbus_transfer *transfer, const struct i2c_smbus_ioctl_data *call,
		  struct i2c_msg to, bool pec)
{
	bool reads = call->read_write == I2C_SMBUS_READ || smbus_is_call(call->size);
	bool writes = call->read_write == I2C_SMBUS_WRITE || smbus_is_call(call->size);
	int size = payload_size(call);
	struct i2c_msg *message = NULL;

	if (size > I2C_SMBUS_BLOCK_MAX ||
	    (size == COUNTED && writes && call->data->block[0] > I2C_SMBUS_BLOCK_MAX))
		return -EINVAL;
	*transfer = (struct smbus_transfer){
		.has_pec = pec && call->size != I2C_SMBUS_QUICK &&
			   call->size != I2C_SMBUS_I2C_BLOCK_DATA,
		.sent = { call->command },
	};

	if (writes || call->size > I2C_SMBUS_BYTE) {
		message = add_message(transfer, to, false);
		message->len = call->size != I2C_SMBUS_QUICK;
		if (writes)
			message->len += put_payload(transfer->sent + 1, call);
	}
	if (!reads) {
		transfer->sent[message->len] = pec_of(transfer);
		message->len += transfer->has_pec;
		return 0;
	}
	message = add_message(transfer, to, true);
	if (size == COUNTED) {
		message->flags |= I2C_M_RECV_LEN;
		message->len = sizeof(transfer->received);
		message->buf[0] = 1 + transfer->has_pec;
	} else {
		message->len = size + transfer->has_pec;
	}
	return 0;
}

/* Once the messages have been sent, store what they have read. */
int smbus_finish(struct smbus_transfer *transfer, const struct i2c_smbus_ioctl_data *call)
{
	struct i2c_msg *last = &transfer->messages[transfer->count - 1];
	const guint8 *received = transfer->received;
	union i2c_smbus_data *data = call->data;
	int size = payload_size(call);

	if (!(last->flags & I2C_M_RD))
		return 0;
	if (size == COUNTED)
		last->len = 1 + received[0] + transfer->has_pec;
	if (transfer->has_pec && pec_of(transfer))
		return -EBADMSG;

	if (size == COUNTED)
		memcpy(data->block, received, 1 + received[0]);
	else if (call->size == I2C_SMBUS_I2C_BLOCK_DATA)
		memcpy(data->block + 1, received, size);
	else if (size == 2)
		data->word = received[0] | received[1] << 8;
	else if (size)
		data->byte = received[0];
	return 0;
}
