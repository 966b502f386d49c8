// SPDX-License-Identifier: GPL-2.0-only
/*
 * scribble write|mapping DEVICE OFFSET LENGTH [PICTURES]
 *
 * Fills some bytes of a framebuffer with white, again and again with no pause.
 * With PICTURES it draws so many instead, white and black by turns, and follows
 * each with fsync() and a pause that is too short to end a picture by itself.
 */
#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define SHORT_PAUSE_US	3000

int main(int argc, char **argv)
{
	size_t offset, length;
	char *bytes, *mapping;
	int fd, pictures;

	if (argc < 5)
		errx(2, "usage: scribble write|mapping DEVICE OFFSET LENGTH [PICTURES]");
	offset = atoi(argv[3]);
	length = atoi(argv[4]);
	pictures = argc > 5 ? atoi(argv[5]) : 0;

	fd = open(argv[2], O_RDWR);
	mapping = mmap(NULL, offset + length, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	bytes = malloc(length);
	if (mapping == MAP_FAILED || !bytes)
		err(1, "%s", argv[2]);

	for (int n = 0; !pictures || n < pictures; n += !!pictures) {
		memset(bytes, n % 2 ? 0 : 0xff, length);
		if (!strcmp(argv[1], "mapping"))
			memcpy(mapping + offset, bytes, length);
		else if (pwrite(fd, bytes, length, offset) != (ssize_t)length)
			err(1, "write");

		if (pictures && (fsync(fd) || usleep(SHORT_PAUSE_US)))
			err(1, "fsync");
	}
	return 0;
}
