// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes the calls of i2c-dev that its input names, one a line, and prints for each its result
 * or minus its errno, and the bytes that it may have read. Numbers and bytes are in hex.
 *
 *   open PATH                        write BYTES
 *   ioctl REQUEST NUMBER             read COUNT
 *   funcs                            rdwr ADDRESS:FLAGS:BYTES...
 *   sleep MICROSECONDS               smbus DIRECTION COMMAND KIND [BYTES]
 *   instructions
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c.h>
#include <linux/i2c-dev.h>
#include <linux/perf_event.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Beyond the kernel's limits, so that those can be tried. */
#define MOST_MESSAGES	64
#define MOST_BYTES	(256 * 1024)

static __u8 bytes[MOST_BYTES];
static int device = -1;

static char *word(void)
{
	return strtok(NULL, "\n ");
}

static unsigned long number(void)
{
	return strtoul(word() ?: "0", NULL, 16);
}

static int digit(char letter)
{
	return letter <= '9' ? letter - '0' : letter - 'a' + 10;
}

static size_t decode(const char *hex, __u8 *to)
{
	size_t size = hex ? strlen(hex) / 2 : 0;

	if (to + size > bytes + MOST_BYTES)
		errx(2, "too many bytes");
	for (size_t i = 0; i < size; i++)
		to[i] = digit(hex[2 * i]) << 4 | digit(hex[2 * i + 1]);
	return size;
}

static void answer(long result, const __u8 *data, size_t size)
{
	printf("%ld ", result < 0 ? -errno : result);
	for (size_t i = 0; result >= 0 && i < size; i++)
		printf("%02x", data[i]);
	putchar('\n');
}

static void send_messages(void)
{
	struct i2c_msg messages[MOST_MESSAGES];
	struct i2c_rdwr_ioctl_data call = { .msgs = messages };
	size_t used = 0, kept = 0;
	int result;

	for (char *text; call.nmsgs < MOST_MESSAGES && (text = word()); call.nmsgs++) {
		struct i2c_msg *message = &messages[call.nmsgs];

		message->addr = strtoul(text, &text, 16);
		message->flags = strtoul(text + 1, &text, 16);
		message->buf = bytes + used;
		message->len = decode(text + 1, message->buf);
		used += message->len;
	}
	result = ioctl(device, I2C_RDWR, &call);
	for (struct i2c_msg *message = messages; message < messages + call.nmsgs; message++) {
		if (message->flags & I2C_M_RD) {
			memmove(bytes + kept, message->buf, message->len);
			kept += message->len;
		}
	}
	answer(result, bytes, kept);
}

static void run_smbus(void)
{
	struct i2c_smbus_ioctl_data call = {};
	union i2c_smbus_data data = {};
	size_t size;

	call.read_write = number();
	call.command = number();
	call.size = number();
	size = decode(word(), bytes);
	if (size > sizeof(data))
		errx(2, "too many bytes for SMBus");
	memcpy(&data, bytes, size);
	call.data = size ? &data : NULL;
	answer(ioctl(device, I2C_SMBUS, &call), data.block, size);
}

/* All that the first CPU has run since the first call. QEMU counts them with -icount. */
static long instructions(void)
{
	struct perf_event_attr event = {
		.size = sizeof(event), .config = PERF_COUNT_HW_INSTRUCTIONS
	};
	static int counter;
	long long count;

	if (!counter)
		counter = syscall(SYS_perf_event_open, &event, -1, 0, -1, 0);
	return read(counter, &count, sizeof(count)) < 0 ? -1 : count;
}

static void run_line(const char *verb)
{
	unsigned long value = 0;
	long result;

	if (!strcmp(verb, "open")) {
		close(device);
		device = open(word(), O_RDWR);
		answer(device < 0 ? -1 : 0, NULL, 0);
	} else if (!strcmp(verb, "ioctl")) {
		value = number();
		answer(ioctl(device, value, number()), NULL, 0);
	} else if (!strcmp(verb, "funcs")) {
		result = ioctl(device, I2C_FUNCS, &value);
		answer(result, (__u8 *)&value, sizeof(value));
	} else if (!strcmp(verb, "write")) {
		answer(write(device, bytes, decode(word(), bytes)), NULL, 0);
	} else if (!strcmp(verb, "read")) {
		result = read(device, bytes, number() % MOST_BYTES);
		answer(result, bytes, result);
	} else if (!strcmp(verb, "rdwr")) {
		send_messages();
	} else if (!strcmp(verb, "smbus")) {
		run_smbus();
	} else if (!strcmp(verb, "sleep")) {
		answer(usleep(number()), NULL, 0);
	} else if (!strcmp(verb, "instructions")) {
		answer(instructions(), NULL, 0);
	} else {
		errx(2, "there is no call '%s'", verb);
	}
}

int main(void)
{
	char *line = NULL;
	size_t size = 0;

	setlinebuf(stdout);
	while (getline(&line, &size, stdin) > 0)
		run_line(strtok(line, "\n ") ?: "");
	return 0;
}
