// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes the system calls that its input names, one a line, and prints for each its result or
 * minus its errno, and the bytes that it may have got. Numbers and bytes are in hex. Files are
 * numbered from 3. An ioctl's bytes lie at ARENA, so they can point into themselves.
 *
 *   open PATH [FLAGS]                write FILE BYTES
 *   close FILE                       read FILE COUNT
 *   poll FILE MILLISECONDS           ioctl FILE REQUEST BYTES
 *   sleep MICROSECONDS
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

/* High enough to be negative in 32 bits. */
#define ARENA		((unsigned char *)0x90000000ul)
#define ARENA_SIZE	(256 * 1024)

static unsigned long number(const char *usual)
{
	return strtoul(strtok(NULL, "\n ") ?: usual, NULL, 16);
}

static size_t decode(void)
{
	const char *hex = strtok(NULL, "\n ") ?: "";
	size_t size = strlen(hex) / 2;

	if (size > ARENA_SIZE)
		errx(2, "too many bytes");
	for (size_t i = 0; i < size; i++)
		ARENA[i] = strtoul((char[]){ hex[2 * i], hex[2 * i + 1], 0 }, NULL, 16);
	return size;
}

/* @size becomes how much of the arena to print. */
static long run_line(const char *verb, size_t *size)
{
	unsigned long first;

	if (!strcmp(verb, "open")) {
		const char *path = strtok(NULL, "\n ");

		return open(path, number("2"));
	}
	first = number("0");
	if (!strcmp(verb, "close"))
		return close(first);
	if (!strcmp(verb, "sleep"))
		return usleep(first);
	if (!strcmp(verb, "poll"))
		return poll(&(struct pollfd){ first, POLLIN, 0 }, 1, number("0"));
	if (!strcmp(verb, "write"))
		return write(first, ARENA, decode());
	if (!strcmp(verb, "read")) {
		*size = read(first, ARENA, number("0") % ARENA_SIZE);
		return *size;
	}
	if (!strcmp(verb, "ioctl")) {
		unsigned long request = number("0");

		*size = decode();
		return ioctl(first, request, *size ? ARENA : NULL);
	}
	errx(2, "there is no call '%s'", verb);
}

int main(void)
{
	char *line = NULL;
	size_t room = 0;

	if (mmap(ARENA, ARENA_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1,
		 0) != ARENA)
		errx(2, "cannot have the arena");
	closefrom(3);
	setlinebuf(stdout);
	while (getline(&line, &room, stdin) > 0) {
		size_t size = 0;
		long result = run_line(strtok(line, "\n ") ?: "", &size);

		printf("%ld ", result < 0 ? -errno : result);
		for (size_t i = 0; result >= 0 && i < size; i++)
			printf("%02x", ARENA[i]);
		putchar('\n');
	}
	return 0;
}
