// SPDX-License-Identifier: GPL-2.0-only
/*
 * The device that a program finds in the panel's place, on either bus. It is the panel's own chip,
 * unless the program proves to be for an SSD1306 or an SH1106 instead. All of those get every
 * byte, so that nothing is lost while that is still unclear.
 */
#include <errno.h>

#include "run/chip/decoder.h"
#include "run/chip/motion.h"
#include "run/chip/stand_in.h"

#define CONTROL_ONE	0x80
#define CONTROL_DATA	0x40

/* One call of the program's, as it began. */
struct call {
	struct chip before;
	int clocks;
};

static struct module module_of_family(const struct stand_in *stand_in, const struct module *module,
				      enum controller_id family)
{
	enum controller_id id = stand_in->wanted == ANY_CONTROLLER ? module->controller :
								     stand_in->wanted;

	return module_with_controller(module, controllers[id].family == family ? id : family);
}

/* While @module is not certain, a panel with any chip may yet come. */
void stand_in_fit(struct stand_in *stand_in, const struct module *module, bool is_certain)
{
	stand_in->own_family = controllers[module->controller].family;
	for (enum controller_id family = 0; family < FAMILIES; family++) {
		struct module fitted = module_of_family(stand_in, module, family);

		chip_fit(&stand_in->chips[family], &fitted);
		if (stand_in->wanted != ANY_CONTROLLER)
			stand_in->listens[family] = family == controllers[stand_in->wanted].family;
		else
			stand_in->listens[family] = family == SSD1306 || family == SH1106 ||
						    family == stand_in->own_family || !is_certain;
	}
}

void stand_in_init(struct stand_in *stand_in, const struct module *module,
		   enum controller_id wanted)
{
	*stand_in = (struct stand_in){ .wanted = wanted };
	for (enum controller_id family = 0; family < FAMILIES; family++) {
		struct module fitted = module_of_family(stand_in, module, family);

		chip_init(&stand_in->chips[family], &fitted);
	}
	stand_in_fit(stand_in, module, false);
}

/* A reset line that its program has let go of is pulled up. */
void stand_in_await_program(struct stand_in *stand_in)
{
	for (int family = 0; family < FAMILIES; family++)
		chip_await_program(&stand_in->chips[family]);
	stand_in->in_reset = false;
}

/* Programs for an SSD1305 send the SSD1306's commands too, but order its COM pins rightly. */
static bool suits_program(const struct chip *chip)
{
	const struct chip_registers *registers = &chip->registers;

	if (chip->module.controller == SSD1305 &&
	    registers->look.scan.com_pins == chip->module.scan.com_pins)
		return true;
	return !registers->had_foreign_command || registers->had_own_command;
}

/* The signs are read by the SSD1306, which has every way of addressing. */
static enum controller_id shown_family(const struct stand_in *stand_in)
{
	enum controller_id own = stand_in->own_family;
	enum controller_id meant_for = stand_in->chips[SSD1306].registers.pointer.meant_for;

	if (stand_in->wanted != ANY_CONTROLLER)
		return controllers[stand_in->wanted].family;
	if (own != SSD1306 && suits_program(&stand_in->chips[own]))
		return own;
	if (meant_for != ANY_CONTROLLER)
		return meant_for;
	return own == SH1106 ? SH1106 : SSD1306;
}

/* The one whose picture is shown. */
const struct chip *stand_in_chip(const struct stand_in *stand_in)
{
	return &stand_in->chips[shown_family(stand_in)];
}

static void keep_shot(struct stand_in *stand_in, const struct chip *chip, bool has_data)
{
	stand_in->shot.chip = *chip;
	stand_in->shot.has_data = has_data || (stand_in->has_shot && stand_in->shot.has_data);
	stand_in->has_shot = true;
}

static void advance(struct stand_in *stand_in, gint64 now_us)
{
	for (int family = 0; family < FAMILIES; family++) {
		struct chip *chip = &stand_in->chips[family];

		if (!stand_in->listens[family])
			continue;
		motion_advance(chip, now_us);
		chip->touched = (union ram_marks){};
		chip->data_bytes = 0;
	}
}

static void begin_call(struct stand_in *stand_in, struct call *call, gint64 now_us)
{
	advance(stand_in, now_us);
	call->before = *stand_in_chip(stand_in);
	call->clocks = 0;
}

/* Frames are judged by what a call would take on I2C, whichever bus it came by. */
static void count_clocks(struct call *call, size_t bytes)
{
	call->clocks += 9 * (MIN(bytes, G_MAXUINT16) + 1) + 2;
}

static void end_call(struct stand_in *stand_in, const struct call *call)
{
	const struct chip *before = &call->before, *after = stand_in_chip(stand_in);
	bool had_data = stand_in->frames.has_data;
	struct transfer_facts facts = {
		.clocks = call->clocks,
		.changed_look = before->module.controller != after->module.controller ||
				memcmp(&before->registers.look, &after->registers.look,
				       sizeof(struct chip_look)),
	};
	int ended = frames_note(&stand_in->frames, after, facts);

	if (ended & FRAME_ENDED_BEFORE)
		keep_shot(stand_in, before, true);
	if (ended & FRAME_ENDED)
		keep_shot(stand_in, after, had_data || after->data_bytes);
}

static void deliver(struct stand_in *stand_in, bool is_data, const guint8 *bytes, size_t size)
{
	for (int family = 0; family < FAMILIES; family++) {
		if (!stand_in->listens[family] || stand_in->in_reset)
			continue;
		if (is_data)
			chip_write(&stand_in->chips[family], bytes, size);
		else
			decode_commands(&stand_in->chips[family], bytes, size);
	}
}

/* The chip ignores the low six bits of a control byte. */
static void write_message(struct stand_in *stand_in, const struct i2c_msg *message)
{
	for (int at = 0, size; at < message->len; at += size) {
		const guint8 *bytes = message->buf + at;

		size = stand_in->expecting == EXPECT_ALL ? message->len - at : 1;
		if (stand_in->expecting == EXPECT_CONTROL) {
			stand_in->takes_data = *bytes & CONTROL_DATA;
			stand_in->expecting = *bytes & CONTROL_ONE ? EXPECT_ONE : EXPECT_ALL;
			continue;
		}
		deliver(stand_in, stand_in->takes_data, bytes, size);
		if (stand_in->expecting == EXPECT_ONE)
			stand_in->expecting = EXPECT_CONTROL;
	}
}

/* As in i2c-dev, the first byte of a message with I2C_M_RECV_LEN counts its other bytes. */
static int read_message(struct stand_in *stand_in, struct i2c_msg *message)
{
	struct chip *chip = &stand_in->chips[shown_family(stand_in)];
	int size = message->len, done = 0;

	if (message->flags & I2C_M_RECV_LEN) {
		size = message->buf[0];
		message->buf[done++] = chip_read(chip, stand_in->takes_data);
		if (!message->buf[0] || message->buf[0] > I2C_SMBUS_BLOCK_MAX)
			return -EPROTO;
		size += message->buf[0];
	}
	while (done < size)
		message->buf[done++] = chip_read(chip, stand_in->takes_data);
	return 0;
}

/* From I2C. Return 0 or minus an errno. */
int stand_in_transfer(struct stand_in *stand_in, struct i2c_msg *messages, int count,
		      gint64 now_us)
{
	struct call call;
	int error = 0;

	begin_call(stand_in, &call, now_us);
	for (struct i2c_msg *message = messages; message < messages + count && !error; message++) {
		count_clocks(&call, message->len);
		if (message == messages || !(message->flags & I2C_M_NOSTART))
			stand_in->expecting = EXPECT_CONTROL;
		if (message->flags & I2C_M_RD)
			error = read_message(stand_in, message);
		else
			write_message(stand_in, message);
	}
	end_call(stand_in, &call);
	return error;
}

/* From SPI: bytes at one level of D/C. */
void stand_in_send(struct stand_in *stand_in, bool is_data, const guint8 *bytes, size_t size,
		   gint64 now_us)
{
	struct call call;

	begin_call(stand_in, &call, now_us);
	count_clocks(&call, size + 1);
	deliver(stand_in, is_data, bytes, size);
	end_call(stand_in, &call);
}

/* While the line is held, the chip takes no bytes. */
void stand_in_set_reset(struct stand_in *stand_in, bool held, gint64 now_us)
{
	struct call call;

	begin_call(stand_in, &call, now_us);
	stand_in->in_reset = held;
	for (int family = 0; held && family < FAMILIES; family++)
		chip_reset(&stand_in->chips[family]);
	end_call(stand_in, &call);
}

/* Return when stand_in_take() should next be called, or NEVER. */
gint64 stand_in_due(const struct stand_in *stand_in)
{
	if (stand_in->has_shot)
		return 0;
	if (stand_in->frames.pending)
		return frames_due(&stand_in->frames);
	return motion_next_step(stand_in_chip(stand_in));
}

void stand_in_take(struct stand_in *stand_in, struct shot *shot, gint64 now_us)
{
	if (!stand_in->has_shot) {
		advance(stand_in, now_us);
		keep_shot(stand_in, stand_in_chip(stand_in), stand_in->frames.has_data);
		frames_taken(&stand_in->frames);
	}
	*shot = stand_in->shot;
	stand_in->has_shot = false;
}
