// SPDX-License-Identifier: GPL-2.0-only
/*
 * The device that a program finds at the panel's address. An SSD1306 and an SH1106 both get
 * every byte, so that nothing is lost while it is still unclear which the program is for.
 */
#include <errno.h>

#include "run/chip/motion.h"
#include "run/chip/stand_in.h"

void stand_in_init(struct stand_in *stand_in, struct module module, enum chip_kind wanted)
{
	*stand_in = (struct stand_in){ .module = module, .wanted = wanted };
	for (int kind = 0; kind < CHIP_KINDS; kind++)
		chip_init(&stand_in->chips[kind], kind, &module);
}

/* The signs are read by the SSD1306, which has every way of addressing. */
static enum chip_kind shown_kind(const struct stand_in *stand_in)
{
	if (stand_in->wanted != GUESS_CHIP)
		return stand_in->wanted;
	return stand_in->chips[SSD1306].pointer.meant_for;
}

/* As in i2c-dev, the first byte of a message with I2C_M_RECV_LEN counts its other bytes. */
static int read_message(struct chip *chip, struct i2c_msg *message)
{
	int size = message->len, done = 0;

	if (message->flags & I2C_M_RECV_LEN) {
		size = message->buf[0];
		message->buf[done++] = chip_read(chip);
		if (!message->buf[0] || message->buf[0] > I2C_SMBUS_BLOCK_MAX)
			return -EPROTO;
		size += message->buf[0];
	}
	while (done < size)
		message->buf[done++] = chip_read(chip);
	return 0;
}

static void keep_shot(struct stand_in *stand_in, const struct chip *chip, bool has_data)
{
	stand_in->shot.chip = *chip;
	stand_in->shot.has_data = has_data || (stand_in->has_shot && stand_in->shot.has_data);
	stand_in->has_shot = true;
}

static void advance(struct stand_in *stand_in, gint64 now_us)
{
	for (int kind = 0; kind < CHIP_KINDS; kind++) {
		struct chip *chip = &stand_in->chips[kind];

		motion_advance(chip, now_us);
		chip->touched = (struct ram_marks){};
		chip->data_bytes = 0;
	}
}

/* Return 0 or minus an errno. If it ends a frame, has_shot is set. */
int stand_in_transfer(struct stand_in *stand_in, struct i2c_msg *messages, int count,
		      gint64 now_us)
{
	bool had_data = stand_in->frames.has_data;
	struct transfer_facts facts = {};
	const struct chip *after;
	struct chip before;
	int error = 0, ended;

	advance(stand_in, now_us);
	before = stand_in->chips[shown_kind(stand_in)];
	for (struct i2c_msg *message = messages; message < messages + count && !error; message++) {
		facts.clocks += 9 * (message->len + 1) + 2;
		if (message->flags & I2C_M_RD) {
			error = read_message(&stand_in->chips[shown_kind(stand_in)], message);
			continue;
		}
		for (int kind = 0; kind < CHIP_KINDS; kind++)
			chip_write(&stand_in->chips[kind], message->buf, message->len,
				   message == messages || !(message->flags & I2C_M_NOSTART));
	}

	after = &stand_in->chips[shown_kind(stand_in)];
	facts.changed_look = before.pointer.kind != after->pointer.kind ||
			     memcmp(&before.look, &after->look, sizeof(before.look));
	ended = frames_note(&stand_in->frames, after, &stand_in->module, facts);
	if (ended & FRAME_ENDED_BEFORE)
		keep_shot(stand_in, &before, true);
	if (ended & FRAME_ENDED)
		keep_shot(stand_in, after, had_data || after->data_bytes);
	return error;
}

/* Return when stand_in_take() should next be called, or NEVER. */
gint64 stand_in_due(const struct stand_in *stand_in)
{
	if (stand_in->has_shot)
		return 0;
	if (stand_in->frames.pending)
		return frames_due(&stand_in->frames);
	return motion_next_step(&stand_in->chips[shown_kind(stand_in)]);
}

void stand_in_take(struct stand_in *stand_in, struct shot *shot, gint64 now_us)
{
	if (!stand_in->has_shot) {
		advance(stand_in, now_us);
		keep_shot(stand_in, &stand_in->chips[shown_kind(stand_in)],
			  stand_in->frames.has_data);
		frames_taken(&stand_in->frames);
	}
	*shot = stand_in->shot;
	stand_in->has_shot = false;
}
