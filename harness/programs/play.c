// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shows the PBM frames on stdin one after another, and prints a line of
 * measurements for each. bench/player.py prepares the device and reads those.
 *
 *   play TASK PANEL WAY FD BPP ROW_GAP_US CRTC FB OFFSET FB OFFSET
 *
 * enum task and enum way list the choices.
 */

#include <err.h>
#include <fcntl.h>
#include <limits.h>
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

#define MAX_FILE	4096
#define PATIENCE_NS	30000000000LL
#define POLL_US		2000
#define LINGER_US	20000
/* Longer than any driver defers a frame and then takes to send it. */
#define SETTLE_US	2000000
#define STREAM_NS	(1000000000 / 60)
#define STREAM_POLL_US	250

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

enum task {
	CHECK,		/* wait for each frame to show, and fail if one does not */
	TIME,		/* never look at the panel's picture */
	COUNT,		/* print only the kernel's instructions */
	SETTLE,		/* rest after each frame, and then note whether it shows */
	STREAM,		/* draw 60 frames a second, and print whether each was ever shown */
};

enum way {
	FLIP,		/* a page flip, and a wait for its event */
	DIRTYFB,	/* DIRTYFB for the whole framebuffer */
	FBDEV,		/* one write() to /dev/fbN, and fsync() */
	WRITE,		/* one write() alone */
	ROWS,		/* a write() for each row, with a sleep between them */
	MAPPING,	/* a copy into a mapping of /dev/fbN alone */
};

static const char *const task_names[] = { "check", "time", "count", "settle", "stream", NULL };
static const char *const way_names[] = {
	"flip", "dirtyfb", "fbdev", "write", "rows", "mapping", NULL
};

static enum way way;
static int device, glass_file, counters_file;
static unsigned int bpp, row_gap_us, crtc, height, pixels, header_bytes, frame_bytes;
static __u8 *fbdev_mapping;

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

static int choose(const char *word, const char *const choices[], const char *what)
{
	for (int i = 0; choices[i]; i++)
		if (!strcmp(word, choices[i]))
			return i;
	errx(2, "there is no %s '%s'", what, word);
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
	unsigned int width;
	char glass[MAX_FILE];

	frame_bytes = read_file(glass_file, glass);
	if (sscanf(glass, "P4 %u %u", &width, &height) != 2 || width % 8)
		errx(1, "the glass is not a PBM image of whole bytes");
	pixels = width * height;
	header_bytes = frame_bytes - pixels / 8;
}

static __u8 *map(int flags, long long offset)
{
	void *memory = mmap(NULL, pixels * bpp / 8, PROT_READ | PROT_WRITE, flags, device, offset);

	if (memory == MAP_FAILED)
		err(1, "mapping the framebuffer");
	return memory;
}

static void map_buffer(struct buffer *buffer, const char *fb, const char *offset)
{
	buffer->fb = atoi(fb);
	buffer->memory = map(way >= FBDEV ? MAP_PRIVATE | MAP_ANONYMOUS : MAP_SHARED,
			     atoll(offset));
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

static void write_part(const __u8 *memory, size_t start, ssize_t length)
{
	if (pwrite(device, memory + start, length, start) != length)
		err(1, "writing to the framebuffer");
}

/* Returns when drawing ended: before the last system call, or after the last store. */
static long long show(const char *frame, unsigned int n)
{
	const struct buffer *buffer = &buffers[way == FLIP && n % 2 == 0];
	struct page_flip flip = { .crtc = crtc, .fb = buffer->fb, .flags = WANT_EVENT };
	struct dirty_fb dirty = { .fb = buffer->fb };
	size_t length = pixels * bpp / 8, pitch = length / height, written = 0;
	long long drawn;
	char event[64];

	draw(buffer->memory, frame);
	if (way == MAPPING)
		memcpy(fbdev_mapping, buffer->memory, length);
	for (; way == ROWS && written + pitch < length; written += pitch) {
		write_part(buffer->memory, written, pitch);
		usleep(row_gap_us);
	}
	drawn = now();

	if (way == FLIP && (ioctl(device, PAGE_FLIP, &flip) ||
			    read(device, event, sizeof(event)) < 0))
		err(1, "page flip");
	if (way == DIRTYFB && ioctl(device, DIRTY_FB, &dirty))
		err(1, "DIRTYFB");
	if (way == FBDEV || way == WRITE || way == ROWS)
		write_part(buffer->memory, written, length - written);
	if (way == FBDEV && fsync(device))
		err(1, "fsync");
	return drawn;
}

static bool is_shown(const char *frame)
{
	char glass[MAX_FILE];

	read_file(glass_file, glass);
	return !memcmp(glass, frame, frame_bytes);
}

/* A flip's frame must be there at once; the other ways promise no moment. */
static bool comes_to_show(const char *frame)
{
	long long deadline = now() + PATIENCE_NS;

	while (!is_shown(frame)) {
		if (way == FLIP || now() > deadline)
			return false;
		usleep(POLL_US);
	}
	return true;
}

static void play(enum task task, const char *frames, unsigned int count)
{
	char text[MAX_FILE];

	for (unsigned int n = 0; n < count; n++) {
		const char *frame = frames + n * frame_bytes;
		bool unchanged = task == CHECK && way >= FBDEV && is_shown(frame);
		long long drawn = show(frame, n);
		bool shown = true;

		if (task == CHECK && !comes_to_show(frame))
			errx(1, "frame %u is wrong on the glass", n + 1);
		/* Nothing tells when such a frame has been read, and the next could tear it. */
		if (unchanged)
			usleep(LINGER_US);
		if (task == SETTLE) {
			usleep(SETTLE_US);
			shown = is_shown(frame);
		}

		read_file(counters_file, text);
		printf("%lld %lld %lld %lld %lld %d\n", field(text, "clocks "),
		       field(text, "transfers "), drawn, field(text, "last_end_ns "), now(), shown);
	}
}

/* Only a flip waits for the driver. A frame drawn before it is done might save it work. */
static void rest(void)
{
	if (way != FLIP)
		usleep(LINGER_US);
}

static void count_instructions(const char *frames, unsigned int count)
{
	int counter = open_instruction_counter();
	long long total, resting = LLONG_MAX;

	for (unsigned int n = 0; n < 8; n++) {
		total = read_counter(counter);
		rest();
		total = read_counter(counter) - total;
		resting = total < resting ? total : resting;
	}

	total = read_counter(counter);
	for (unsigned int n = 0; n < count; n++) {
		long long before = total;

		show(frames + n * frame_bytes, n);
		rest();
		total = read_counter(counter);
		printf("%lld\n", total - before - (way == FLIP ? 0 : resting));
	}
}

/* Reading the picture takes long, so it is read only after a transfer. */
static bool picture_may_have_changed(void)
{
	static long long last_end = -1;
	long long before = last_end;
	char text[MAX_FILE];

	read_file(counters_file, text);
	last_end = field(text, "last_end_ns ");
	return last_end != before;
}

static void stream(const char *frames, unsigned int count)
{
	long long start = now(), end = start + (long long)count * STREAM_NS + SETTLE_US * 1000LL;
	unsigned int drawn = 0, judged = 0;
	char glass[MAX_FILE];

	while (judged < count && now() < end) {
		if (drawn < count && now() >= start + (long long)drawn * STREAM_NS) {
			show(frames + drawn * frame_bytes, drawn);
			drawn++;
		}
		if (picture_may_have_changed())
			read_file(glass_file, glass);

		/* The oldest frame that the panel shows; those before it were dropped. */
		for (unsigned int n = judged; n < drawn; n++) {
			if (memcmp(glass, frames + n * frame_bytes, frame_bytes))
				continue;
			for (; judged <= n; judged++)
				printf("%d\n", judged == n);
			break;
		}
		usleep(STREAM_POLL_US);
	}
	for (; judged < count; judged++)
		puts("0");
}

static char *read_frames(unsigned int *count)
{
	char *frames = NULL;

	for (*count = 0;; ++*count) {
		frames = realloc(frames, (*count + 1) * frame_bytes);
		if (!frames)
			err(1, "reading the frames");
		if (!fread(frames + *count * frame_bytes, frame_bytes, 1, stdin))
			return frames;
	}
}

int main(int argc, char **argv)
{
	unsigned int count;
	enum task task;
	char *frames;

	if (argc != 12)
		errx(2, "usage: play TASK PANEL WAY FD BPP ROW_GAP_US CRTC FB OFFSET FB OFFSET");
	task = choose(argv[1], task_names, "task");
	if (chdir(argv[2]))
		err(1, "%s", argv[2]);
	way = choose(argv[3], way_names, "way");
	device = atoi(argv[4]);
	bpp = atoi(argv[5]);
	row_gap_us = atoi(argv[6]);
	crtc = atoi(argv[7]);

	glass_file = open_file("glass");
	counters_file = open_file("counters");
	learn_size();
	frames = read_frames(&count);
	map_buffer(&buffers[0], argv[8], argv[9]);
	map_buffer(&buffers[1], argv[10], argv[11]);
	if (way == MAPPING)
		fbdev_mapping = map(MAP_SHARED, 0);

	if (task == COUNT) {
		char glass[MAX_FILE];

		/* Page faults are no part of a frame. */
		read_file(glass_file, glass);
		draw(buffers[0].memory, glass);
		draw(buffers[1].memory, glass);
		count_instructions(frames, count);
	} else if (task == STREAM) {
		stream(frames, count);
	} else {
		play(task, frames, count);
	}

	return 0;
}
