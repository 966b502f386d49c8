// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shows the PBM frames on stdin one after another, and prints a line of
 * measurements for each. bench/player.py prepares the device and reads those.
 *
 *   play check|time|count PANEL flip|dirtyfb|fbdev FD BPP CRTC FB OFFSET FB OFFSET
 *
 * check compares the glass with each frame, time does not, and count reads
 * nothing but the number of instructions that the kernel has run.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/perf_event.h>
#include <linux/types.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define MAX_FILE	2048
#define PATIENCE_NS	30000000000LL
#define POLL_US		2000
#define LINGER_US	20000

/* From <drm/drm.h>, which Debian ships for cross compilers only. */
struct page_flip {
	__u32 crtc, fb, flags, reserved;
	__u64 user_data;
};

struct dirty_fb {
	__u32 fb, flags, color, clip_count;
	__u64 clips;
};

#define PAGE_FLIP	_IOWR('d', 0xb0, struct page_flip)
#define DIRTY_FB	_IOWR('d', 0xb1, struct dirty_fb)
#define WANT_EVENT	1

enum task { CHECK, TIME, COUNT };
enum way { FLIP, DIRTYFB, FBDEV };

static enum way way;
static int device, glass_file, counters_file;
static unsigned int bpp, crtc, pixels, header_bytes, frame_bytes;

static struct buffer {
	unsigned int fb;
	__u8 *memory;
} buffers[2];

static long long now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static int choose(const char *word, const char *const choices[3])
{
	for (int i = 0; i < 3; i++)
		if (!strcmp(word, choices[i]))
			return i;
	errx(2, "'%s' is not %s, %s or %s", word, choices[0], choices[1], choices[2]);
}

static int open_file(const char *name)
{
	int file = open(name, O_RDONLY);

	if (file < 0)
		err(1, "%s", name);
	return file;
}

static unsigned int read_file(int file, char *text)
{
	ssize_t length = pread(file, text, MAX_FILE - 1, 0);

	if (length < 0)
		err(1, "reading from the emulator");
	text[length] = 0;
	return length;
}

static long long field(const char *text, const char *name)
{
	const char *found = strstr(text, name);

	if (!found)
		errx(1, "the emulator has no counter '%s'", name);
	return atoll(found + strlen(name));
}

static int open_instruction_counter(void)
{
	struct perf_event_attr attr = {
		.type = PERF_TYPE_HARDWARE,
		.size = sizeof(attr),
		.config = PERF_COUNT_HW_INSTRUCTIONS,
		.exclude_user = 1,
	};
	int counter = syscall(SYS_perf_event_open, &attr, -1, 0, -1, 0);

	if (counter < 0)
		err(1, "no instruction counter (QEMU needs -icount)");
	return counter;
}

static long long read_counter(int counter)
{
	long long count;

	if (read(counter, &count, sizeof(count)) != sizeof(count))
		err(1, "reading the instruction counter");
	return count;
}

static void learn_size(void)
{
	unsigned int width, height;
	char glass[MAX_FILE];

	frame_bytes = read_file(glass_file, glass);
	if (sscanf(glass, "P4 %u %u", &width, &height) != 2 || width % 8)
		errx(1, "the glass is not a PBM image of whole bytes");
	pixels = width * height;
	header_bytes = frame_bytes - pixels / 8;
}

static void map_buffer(struct buffer *buffer, const char *fb, const char *offset)
{
	int flags = way == FBDEV ? MAP_PRIVATE | MAP_ANONYMOUS : MAP_SHARED;

	buffer->fb = atoi(fb);
	buffer->memory = mmap(NULL, pixels * bpp / 8, PROT_READ | PROT_WRITE, flags, device,
			      atoll(offset));
	if (buffer->memory == MAP_FAILED)
		err(1, "mapping framebuffer %s", fb);
}

static void draw(__u8 *memory, const char *frame)
{
	const char *bits = frame + header_bytes;

	for (unsigned int i = 0; i < pixels; i++) {
		bool lit = !(bits[i / 8] & 0x80 >> i % 8);

		if (bpp == 32)
			((__u32 *)memory)[i] = -lit;
		else if (bpp == 16)
			((__u16 *)memory)[i] = -lit;
		else
			memory[i / 8] = memory[i / 8] >> 1 | lit << 7;
	}
}

static void commit(const struct buffer *buffer)
{
	struct page_flip flip = { .crtc = crtc, .fb = buffer->fb, .flags = WANT_EVENT };
	struct dirty_fb dirty = { .fb = buffer->fb };
	ssize_t length = pixels * bpp / 8;
	char event[64];

	if (way == FLIP && (ioctl(device, PAGE_FLIP, &flip) ||
			    read(device, event, sizeof(event)) < 0))
		err(1, "page flip");
	if (way == DIRTYFB && ioctl(device, DIRTY_FB, &dirty))
		err(1, "DIRTYFB");
	/* fsync() spares the wait for a driver's deferred update. */
	if (way == FBDEV && (pwrite(device, buffer->memory, length, 0) != length || fsync(device)))
		err(1, "writing to the framebuffer");
}

/* A flip's frame must be there at once; the other ways promise no moment. */
static bool reaches_glass(const char *frame)
{
	long long deadline = now() + PATIENCE_NS;
	char glass[MAX_FILE];

	for (;;) {
		read_file(glass_file, glass);
		if (!memcmp(glass, frame, frame_bytes))
			return true;
		if (way == FLIP || now() > deadline)
			return false;
		usleep(POLL_US);
	}
}

int main(int argc, char **argv)
{
	static const char *const tasks[] = { "check", "time", "count" };
	static const char *const ways[] = { "flip", "dirtyfb", "fbdev" };
	char frame[MAX_FILE], last[MAX_FILE], text[MAX_FILE];
	long long instructions = 0;
	enum task task;
	int counter = -1;

	if (argc != 11)
		errx(2, "usage: play TASK PANEL WAY FD BPP CRTC FB OFFSET FB OFFSET");
	task = choose(argv[1], tasks);
	if (chdir(argv[2]))
		err(1, "%s", argv[2]);
	way = choose(argv[3], ways);
	device = atoi(argv[4]);
	bpp = atoi(argv[5]);
	crtc = atoi(argv[6]);

	glass_file = open_file("glass");
	counters_file = open_file("counters");
	learn_size();
	read_file(glass_file, last);
	map_buffer(&buffers[0], argv[7], argv[8]);
	map_buffer(&buffers[1], argv[9], argv[10]);
	if (task == COUNT) {
		/* Page faults are no part of a frame. */
		draw(buffers[0].memory, last);
		draw(buffers[1].memory, last);
		counter = open_instruction_counter();
		instructions = read_counter(counter);
	}

	for (unsigned int n = 0; fread(frame, frame_bytes, 1, stdin); n++) {
		const struct buffer *buffer = &buffers[way == FLIP && n % 2 == 0];
		long long start;

		draw(buffer->memory, frame);
		start = now();
		commit(buffer);

		if (task == COUNT) {
			long long before = instructions;

			instructions = read_counter(counter);
			printf("%lld\n", instructions - before);
			continue;
		}

		if (task == CHECK && !reaches_glass(frame))
			errx(1, "frame %u is wrong on the glass", n + 1);
		/* Nothing tells when such a frame has been read, and the next could tear it. */
		if (task == CHECK && way == FBDEV && !memcmp(frame, last, frame_bytes))
			usleep(LINGER_US);
		memcpy(last, frame, frame_bytes);

		read_file(counters_file, text);
		printf("%lld %lld %lld %lld %lld\n", field(text, "clocks "),
		       field(text, "transfers "), start, field(text, "last_end_ns "), now());
	}

	return 0;
}
