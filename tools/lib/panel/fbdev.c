// SPDX-License-Identifier: GPL-2.0-only
/* Pixels to and from /dev/fbN, at 32, 16 or 1 bits each. */
#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/panel/fbdev.h"
#include "lib/report.h"
#include "lib/waiting.h"

#define LOCK_PATIENCE_MS	5000
#define LOCK_RETRY_US		1000
#define NOBODY			-1

/* On failure errno tells why. */
bool fbdev_try_open(struct fbdev *fb, const struct panel *panel, int mode)
{
	fb->panel = panel;
	fb->fd = open(panel->fb ?: "", mode | O_CLOEXEC);
	if (fb->fd < 0)
		return false;
	if (!ioctl(fb->fd, FBIOGET_VSCREENINFO, &fb->var) &&
	    !ioctl(fb->fd, FBIOGET_FSCREENINFO, &fb->fix))
		return true;
	fbdev_close(fb);
	return false;
}

void fbdev_open(struct fbdev *fb, const struct panel *panel, int mode)
{
	unsigned int bpp;

	if (!panel->fb)
		die("%s has no /dev/fb: ssd1306_drm has fbdev_bpp=0, or the kernel lacks fbdev",
		    panel->name);
	if (!fbdev_try_open(fb, panel, mode))
		die_errno("open", panel->fb);
	bpp = fb->var.bits_per_pixel;
	if (bpp != 1 && bpp != 16 && bpp != 32)
		die("%s has %u bits a pixel, not 1, 16 or 32", panel->fb, bpp);
}

void fbdev_close(struct fbdev *fb)
{
	int fd = fb->fd;

	fb->fd = -1;
	close(fd);
}

/* Open it again if its panel has been unbound and has come back. */
enum fbdev_change fbdev_follow(struct fbdev *fb)
{
	if (!ioctl(fb->fd, FBIOGET_VSCREENINFO, &fb->var))
		return FBDEV_SAME;
	fbdev_close(fb);
	return panel_find_again(fb->panel) && fbdev_try_open(fb, fb->panel, O_RDWR) ? FBDEV_BACK :
										    FBDEV_GONE;
}

static bool set_lock(const struct fbdev *fb, int command, int byte, short type)
{
	struct flock lock = { .l_type = type, .l_start = byte, .l_len = 1 };

	return !fcntl(fb->fd, command, &lock);
}

/* The pid is 0 for a process outside our container. */
static pid_t find_holder(const struct fbdev *fb, int byte)
{
	struct flock lock = { .l_type = F_WRLCK, .l_start = byte, .l_len = 1 };

	if (fcntl(fb->fd, F_GETLK, &lock) || lock.l_type == F_UNLCK)
		return NOBODY;
	return MAX(lock.l_pid, 0);
}

/*
 * Keep other programs from the pixels and the overrides. A holder that is stopped, as by Ctrl-Z,
 * or frozen is passed over. This is safe in a signal handler.
 */
void fbdev_lock(const struct fbdev *fb)
{
	static _Atomic pid_t frozen = NOBODY;
	gint64 deadline = now_ms() + LOCK_PATIENCE_MS;
	short type = F_WRLCK;

	while (!set_lock(fb, F_SETLK, FBDEV_LOCK_MUTEX, type)) {
		pid_t holder;

		/* A file that is open only for reading takes only shared locks. */
		if (errno == EBADF && type == F_WRLCK) {
			type = F_RDLCK;
			continue;
		}
		if (errno != EAGAIN && errno != EACCES)
			return;
		holder = find_holder(fb, FBDEV_LOCK_MUTEX);
		if (now_ms() > deadline)
			frozen = holder;
		if (holder != NOBODY && (holder == frozen || process_is_stopped(holder)))
			return;
		g_usleep(LOCK_RETRY_US);
	}
	frozen = NOBODY;
}

void fbdev_unlock(const struct fbdev *fb)
{
	set_lock(fb, F_SETLK, FBDEV_LOCK_MUTEX, F_UNLCK);
}

/* Wait until no other message shows. */
void fbdev_await_turn(const struct fbdev *fb, bool is_urgent)
{
	pid_t holder = find_holder(fb, FBDEV_LOCK_MESSAGE);

	if (holder != NOBODY && process_is_stopped(holder))
		note("waiting for the message of pid %d, which is stopped", holder);
	if (is_urgent)
		set_lock(fb, F_SETLK, FBDEV_LOCK_WAITING, F_RDLCK);
	while (!set_lock(fb, F_SETLKW, FBDEV_LOCK_MESSAGE, F_WRLCK))
		if (errno != EINTR)
			die_errno("lock", fb->panel->fb);
	set_lock(fb, F_SETLK, FBDEV_LOCK_WAITING, F_UNLCK);
}

void fbdev_end_turn(const struct fbdev *fb)
{
	set_lock(fb, F_SETLK, FBDEV_LOCK_MESSAGE, F_UNLCK);
}

/* Of another process. */
bool fbdev_has_message(const struct fbdev *fb)
{
	return find_holder(fb, FBDEV_LOCK_MESSAGE) != NOBODY;
}

bool fbdev_has_waiting_message(const struct fbdev *fb)
{
	return find_holder(fb, FBDEV_LOCK_WAITING) != NOBODY;
}

/* Whether a DRM master shows its own picture in place of this one, for longer than a message. */
bool fbdev_is_hidden(const struct fbdev *fb)
{
	bool hidden;

	/* Asking makes us master for a moment, which another oledctl must not see. */
	fbdev_lock(fb);
	hidden = !fbdev_has_message(fb) && panel_has_master(fb->panel);
	fbdev_unlock(fb);
	return hidden;
}

static off_t row_offset(const struct fbdev *fb, int y)
{
	return (off_t)(fb->var.yoffset + y) * fb->fix.line_length;
}

static guint8 *read_rows(const struct fbdev *fb, int y, int count)
{
	ssize_t size = count * fb->fix.line_length;
	guint8 *rows = g_malloc(size);

	if (pread(fb->fd, rows, size, row_offset(fb, y)) != size)
		die_errno("read", fb->panel->fb);
	return rows;
}

/* Pixels are in the host's order, also the eight that share a byte. */
static guint8 bit_of_column(int x)
{
#if G_BYTE_ORDER == G_BIG_ENDIAN
	return 0x80 >> x % 8;
#else
	return 1 << x % 8;
#endif
}

static void put_pixel(const struct fbdev *fb, guint8 *row, int x, enum pixel pixel)
{
	int bytes = fb->var.bits_per_pixel / 8;

	if (pixel == KEEP)
		return;
	if (bytes == sizeof(guint32))
		((guint32 *)row)[x] = pixel == LIT ? G_MAXUINT32 : 0;
	else if (bytes)
		memset(row + x * bytes, pixel == LIT ? 0xff : 0, bytes);
	else if (pixel == LIT)
		row[x / 8] |= bit_of_column(x);
	else
		row[x / 8] &= ~bit_of_column(x);
}

/* The lock lets programs share rows, and a single write makes a single frame. */
bool fbdev_try_draw(const struct fbdev *fb, const struct bitmap *bitmap, int x, int y)
{
	ssize_t size = bitmap->height * fb->fix.line_length;
	g_autofree guint8 *rows = g_malloc(size);
	bool done;

	fbdev_lock(fb);
	done = pread(fb->fd, rows, size, row_offset(fb, y)) == size;
	for (int row = 0; done && row < bitmap->height; row++)
		for (int column = 0; column < bitmap->width; column++)
			put_pixel(fb, rows + row * fb->fix.line_length, x + column,
				  bitmap->pixels[row * bitmap->width + column]);
	done = done && pwrite(fb->fd, rows, size, row_offset(fb, y)) == size;
	fbdev_unlock(fb);
	return done;
}

void fbdev_draw(const struct fbdev *fb, const struct bitmap *bitmap, int x, int y)
{
	if (!fbdev_try_draw(fb, bitmap, x, y))
		die_errno("write", fb->panel->fb);
}

static int channel(guint32 value, const struct fb_bitfield *field)
{
	guint32 full = (1U << field->length) - 1;

	return (value >> field->offset & full) * 255 / full;
}

static int luma_at(const struct fbdev *fb, const guint8 *row, int x)
{
	int bytes = fb->var.bits_per_pixel / 8;
	guint32 value;

	if (!bytes)
		return row[x / 8] & bit_of_column(x) ? 255 : 0;
	value = bytes == sizeof(guint32) ? ((const guint32 *)row)[x] : ((const guint16 *)row)[x];
	return (299 * channel(value, &fb->var.red) + 587 * channel(value, &fb->var.green) +
		114 * channel(value, &fb->var.blue) + 999) / 1000;
}

struct bitmap *fbdev_capture(const struct fbdev *fb, int threshold)
{
	struct bitmap *bitmap = bitmap_new(fb->panel->width, fb->panel->height, DARK);
	g_autofree guint8 *rows = read_rows(fb, 0, bitmap->height);

	for (int y = 0; y < bitmap->height; y++)
		for (int x = 0; x < bitmap->width; x++)
			if (luma_at(fb, rows + y * fb->fix.line_length, x) >= threshold)
				bitmap_set(bitmap, x, y, LIT);
	return bitmap;
}

/* As the driver would show it now, apart from its dither. A program may have panned. */
struct bitmap *fbdev_capture_shown(struct fbdev *fb)
{
	g_autofree char *threshold = attribute_read(fb->panel->controls, "threshold");

	if (ioctl(fb->fd, FBIOGET_VSCREENINFO, &fb->var))
		die_errno("read", fb->panel->fb);
	return fbdev_capture(fb, atoi(threshold ?: "128"));
}
