// SPDX-License-Identifier: GPL-2.0-only
/*
 * The stand-in of oledctl run, on a clock of its own. Numbers and bytes are in hex, and each line
 * of input is one of:
 *
 *   start WIDTH HEIGHT CHIP WANTED [LAYOUT]    a new one, for a panel with that chip
 *   sleep MICROSECONDS
 *   write BYTES, read COUNT                    on I2C
 *   command BYTES, data BYTES, reset HELD      on SPI
 *   next                                       the program ends, and another begins
 *
 * It prints "frame MICROSECONDS WIDTH PIXELS" for each frame, with a digit a pixel, and
 * "read BYTES".
 */
#include <stdio.h>

#include "run/chip/glass.h"
#include "run/chip/stand_in.h"

static struct stand_in stand_in;
static gint64 now_us;

static void show_until(gint64 end_us)
{
	while (stand_in_due(&stand_in) <= end_us) {
		g_autofree struct bitmap *picture = NULL;
		struct shot shot;

		now_us = MAX(now_us, stand_in_due(&stand_in));
		stand_in_take(&stand_in, &shot, now_us);
		picture = glass_picture(&shot.chip);
		for (int i = 0; i < picture->width * picture->height; i++)
			picture->pixels[i] += '0';
		printf("frame %lld %d ", (long long)now_us, picture->width);
		fwrite(picture->pixels, picture->width, picture->height, stdout);
		putchar('\n');
	}
	now_us = end_us;
}

static const char *word(void)
{
	return strtok(NULL, "\n ") ?: "";
}

static guint64 number(void)
{
	return g_ascii_strtoull(word(), NULL, 16);
}

/* The block is no larger than its bytes, so that the sanitizer sees any overrun. */
static guint8 *decode(size_t *size)
{
	const char *hex = word();
	guint8 *bytes;

	*size = strlen(hex) / 2;
	bytes = g_malloc(*size ?: 1);
	for (size_t i = 0; i < *size; i++, hex += 2)
		bytes[i] = g_ascii_xdigit_value(hex[0]) << 4 | g_ascii_xdigit_value(hex[1]);
	return bytes;
}

static void start(void)
{
	int width = number(), height = number();
	enum controller_id id = controller_named(word()), wanted = controller_named(word());
	struct module module;

	if (!module_from_layout(&module, id, strtok(NULL, "\n") ?: "", width, height))
		module = module_usual(id, width, height);
	stand_in_init(&stand_in, &module, wanted);
	stand_in_fit(&stand_in, &module, true);
}

static void read_bytes(size_t size)
{
	g_autofree guint8 *bytes = g_malloc(size);

	stand_in_transfer(&stand_in, &(struct i2c_msg){ 0, I2C_M_RD, size, bytes }, 1, now_us);
	printf("read ");
	for (size_t i = 0; i < size; i++)
		printf("%02x", bytes[i]);
	putchar('\n');
}

static void run_line(const char *verb)
{
	g_autofree guint8 *bytes = NULL;
	size_t size;

	if (!strcmp(verb, "start")) {
		start();
	} else if (!strcmp(verb, "sleep")) {
		show_until(now_us + number());
	} else if (!strcmp(verb, "read")) {
		read_bytes(number());
	} else if (!strcmp(verb, "reset")) {
		stand_in_set_reset(&stand_in, number(), now_us);
	} else if (!strcmp(verb, "next")) {
		stand_in_await_program(&stand_in);
	} else if (!strcmp(verb, "write")) {
		bytes = decode(&size);
		stand_in_transfer(&stand_in, &(struct i2c_msg){ 0, 0, size, bytes }, 1, now_us);
	} else {
		bytes = decode(&size);
		stand_in_send(&stand_in, !strcmp(verb, "data"), bytes, size, now_us);
	}
	show_until(now_us);
}

int main(void)
{
	g_autofree char *line = NULL;
	size_t size = 0;

	while (getline(&line, &size, stdin) > 0)
		run_line(strtok(line, "\n "));
	return 0;
}
