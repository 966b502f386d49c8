// SPDX-License-Identifier: GPL-2.0-only
/*
 * The calls of oledctl run's devices, with no kernel and no chip. Numbers and bytes are in hex,
 * and each line of input is one of:
 *
 *   bits 20|40                   the caller's word size
 *   close FILE
 *   write FILE BYTES
 *   ioctl FILE REQUEST BYTES     where BYTES is the caller's memory from ARENA on
 *   number FILE REQUEST NUMBER   an ioctl whose argument is no pointer
 *
 * File 2 is an I2C bus with a stand-in at 3c, 3 its spidev, and 4 a GPIO chip with D/C on 24,
 * reset on 25 and chip select on 8. Lines become file 5. For each call it prints the result
 * and the memory, and after "#" what the chip got.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>

#include "run/bus/gpio_lines.h"
#include "run/bus/i2c_dev.h"
#include "run/bus/spidev.h"

#define ARENA	0x90000000u
#define ANSWER	3

enum file { I2C = 2, SPI, CHIP, LINES, FILES };

static struct open_file *files[FILES];
static struct target target;
static bool is_32_bit;

static void print_bytes(const guint8 *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		putchar("0123456789abcdef"[bytes[i] >> 4]);
		putchar("0123456789abcdef"[bytes[i] & 15]);
	}
	putchar('\n');
}

struct painter *painter_start(const struct settings *settings, const char *name, int socket)
{
	return (struct painter *)&target;
}

bool painter_had_panel(struct painter *painter)
{
	return true;
}

void painter_set_reset(struct painter *painter, bool held)
{
	printf("# reset %02x\n", held);
}

void painter_send(struct painter *painter, bool is_data, const guint8 *bytes, size_t size)
{
	printf("# %s ", is_data ? "data" : "command");
	print_bytes(bytes, size);
}

int painter_transfer(struct painter *painter, struct i2c_msg *messages, int count)
{
	for (struct i2c_msg *message = messages; message < messages + count; message++) {
		if (message->flags & I2C_M_RD) {
			memset(message->buf, ANSWER, message->flags & I2C_M_RECV_LEN ?
			       message->buf[0] + ANSWER : message->len);
		} else {
			printf("# i2c ");
			print_bytes(message->buf, message->len);
		}
	}
	return 0;
}

/* The real lines take any call. */
int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;

	va_start(arguments, request);
	if (request == GPIO_V2_GET_LINE_IOCTL)
		va_arg(arguments, struct gpio_v2_line_request *)->fd = open("/dev/null", O_RDONLY);
	va_end(arguments);
	return 0;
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
		size_t at = (uintptr_t)parts->parts[i].iov_base - ARENA;
		size_t length = parts->parts[i].iov_len;

		if (!length)
			continue;
		if (at > size || length > size - at)
			return false;
		memcpy(to_caller ? memory + at : flat, to_caller ? flat : memory + at, length);
		flat += length;
	}
	return true;
}

static int call_ioctl(struct open_file *file, unsigned int request, uintptr_t argument,
		      guint8 *memory, size_t size)
{
	struct iovec to_read[MOST_PARTS], to_write[MOST_PARTS];
	struct ioctl_call call = {
		request, argument, is_32_bit, .to_read.parts = to_read, .to_write.parts = to_write
	};
	g_autofree guint8 *input = NULL;

	for (;;) {
		struct ioctl_call round = call;
		int result = file->calls->ioctl(file, &round);
		g_autofree guint8 *output = round.output;

		g_assert(round.to_read.count + round.to_write.count <= MOST_PARTS);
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

static void close_file(enum file file)
{
	if (files[file])
		files[file]->calls->close(files[file]);
	files[file] = NULL;
}

static int request_lines(unsigned int kind, const guint8 *memory, size_t size)
{
	struct line_request request = { kind };

	close_file(LINES);
	memcpy(&request.v2, memory, MIN(size, sizeof(request.v2)));
	return gpio_lines_open(&target, (struct gpio_chip){ CHIP, CHIP }, &request, &files[LINES]);
}

static void run_line(const char *verb)
{
	unsigned int file = number(), request = strchr("in", *verb) ? number() : 0;
	uintptr_t argument = !strcmp(verb, "number") ? number() : ARENA;
	size_t size;
	g_autofree guint8 *bytes = decode(&size);
	int result = 0;

	if (!strcmp(verb, "bits"))
		is_32_bit = file == 32;
	else if (!strcmp(verb, "close"))
		close_file(file);
	else if (file == CHIP)
		result = request_lines(request, bytes, size);
	else if (!files[file])
		result = -EBADF;
	else if (!strcmp(verb, "write"))
		result = files[file]->calls->write(files[file], bytes, size);
	else
		result = call_ioctl(files[file], request, argument, bytes, size);
	printf("%d ", result);
	print_bytes(bytes, size);
}

int main(void)
{
	static const struct wiring wiring = {
		.real_node = "", .address = 0x3c, .spi_node = "spidev",
		.lines = { { true, CHIP, 24 }, { true, CHIP, 25 }, { true, CHIP, 8 } },
	};
	struct i2c_bus bus = {
		.real_node = wiring.real_node, .targets = &target, .panel_address = -1,
		.real_chip = -1,
	};
	g_autofree struct spidev *spi = spidev_new(&target);
	g_autofree char *line = NULL;
	size_t size = 0;

	target.wiring = &wiring;
	i2c_dev_open(&bus, &files[I2C]);
	spidev_open(spi, &files[SPI]);
	while (getline(&line, &size, stdin) > 0)
		run_line(strtok(line, "\n "));
	for (enum file file = 0; file < FILES; file++)
		close_file(file);
	return 0;
}
