// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parts of oledctl run that need no kernel, on a clock of their own. Numbers and bytes
 * are in hex, and each line of input is one of:
 *
 *   start WIDTH HEIGHT CHIP          a new stand-in at 3c, with no real bus
 *   sleep MICROSECONDS
 *   write BYTES
 *   ioctl REQUEST ARGUMENT BITS BYTES    where BYTES is the caller's memory from address 0
 *
 * It prints "frame MICROSECONDS PIXELS" for each frame, and "result NUMBER BYTES" for an ioctl.
 */
#include <errno.h>
#include <stdio.h>

#include "run/bus/i2c_dev.h"
#include "run/chip/glass.h"
#include "run/chip/stand_in.h"

#define ADDRESS 0x3c

static struct stand_in stand_in;
static struct bus_file *file;
static gint64 now_us;

static void print_bytes(const guint8 *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		putchar("0123456789abcdef"[bytes[i] >> 4]);
		putchar("0123456789abcdef"[bytes[i] & 15]);
	}
	putchar('\n');
}

static void show_until(gint64 end_us)
{
	while (stand_in_due(&stand_in) <= end_us) {
		guint8 packed[SSD1306_COLUMNS * RAM_PAGES] = {};
		struct bitmap *picture;
		struct shot shot;
		int count;

		now_us = MAX(now_us, stand_in_due(&stand_in));
		stand_in_take(&stand_in, &shot, now_us);
		picture = glass_picture(&shot.chip, &stand_in.module);
		count = picture->width * picture->height;
		for (int i = 0; i < count; i++)
			packed[i / 8] |= picture->pixels[i] << (7 - i % 8);
		printf("frame %lld ", (long long)now_us);
		print_bytes(packed, count / 8);
		g_free(picture);
	}
	now_us = end_us;
}

static int transfer(struct i2c_msg *messages, int count)
{
	int result = stand_in_transfer(&stand_in, messages, count, now_us);

	show_until(now_us);
	return result;
}

static guint64 number(void)
{
	return g_ascii_strtoull(strtok(NULL, "\n "), NULL, 16);
}

/* The block is no larger than its bytes, so that the sanitizer sees any overrun. */
static guint8 *decode(size_t *size)
{
	const char *hex = strtok(NULL, "\n ") ?: "";
	guint8 *bytes;

	*size = strlen(hex) / 2;
	bytes = g_malloc(*size ?: 1);
	for (size_t i = 0; i < *size; i++, hex += 2)
		bytes[i] = g_ascii_xdigit_value(hex[0]) << 4 | g_ascii_xdigit_value(hex[1]);
	return bytes;
}

/* Copy between the caller's memory and a flat block, as CUSE does. */
static bool copy_parts(const struct caller_memory *parts, guint8 *memory, size_t size, guint8 *flat,
		       bool to_caller)
{
	for (int i = 0; i < parts->count; i++) {
		size_t at = (uintptr_t)parts->parts[i].iov_base, length = parts->parts[i].iov_len;

		if (!length)
			continue;
		if (at > size || length > size - at)
			return false;
		memcpy(to_caller ? memory + at : flat, to_caller ? flat : memory + at, length);
		flat += length;
	}
	return true;
}

static int call_ioctl(struct ioctl_call call, guint8 *memory, size_t size)
{
	g_autofree guint8 *input = NULL;

	for (;;) {
		struct ioctl_call round = call;
		int result = i2c_dev_ioctl(file, &round);
		g_autofree guint8 *output = round.output;

		if (result >= 0 && !copy_parts(&round.to_write, memory, size, output, true))
			return -EFAULT;
		if (result != CALL_AGAIN)
			return result;
		input = g_realloc(input, round.to_read.size ?: 1);
		if (!copy_parts(&round.to_read, memory, size, input, false))
			return -EFAULT;
		call.input = input;
		call.input_size = round.to_read.size;
		call.output_room = round.to_write.size;
	}
}

static void run_line(const char *verb)
{
	g_autofree guint8 *bytes = NULL;
	struct ioctl_call call = {};
	size_t size;

	if (!strcmp(verb, "start")) {
		int width = number(), height = number();

		stand_in_init(&stand_in, module_of_size(width, height), number());
	} else if (!strcmp(verb, "sleep")) {
		show_until(now_us + number());
	} else if (!strcmp(verb, "write")) {
		bytes = decode(&size);
		transfer(&(struct i2c_msg){ ADDRESS, 0, size, bytes }, 1);
	} else {
		call.request = number();
		call.argument = number();
		call.is_32_bit = number() == 32;
		bytes = decode(&size);
		printf("result %d ", call_ioctl(call, bytes, size));
		print_bytes(bytes, size);
	}
}

int main(void)
{
	static const struct bus bus = { "", ADDRESS, -1, transfer };
	g_autofree char *line = NULL;
	size_t size = 0;

	bus_open(&bus, &file);
	while (getline(&line, &size, stdin) > 0)
		run_line(strtok(line, "\n "));
	bus_close(file);
	return 0;
}
