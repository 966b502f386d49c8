// SPDX-License-Identifier: GPL-2.0-only
/* Pixels to and from /dev/fbN, at 32, 16 or 1 bits each. */
#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/panel/fbdev.h"
#include "lib/report.h"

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
	close(fb->fd);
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

static struct flock message_lock(short type)
{
	return (struct flock){ .l_type = type, .l_len = FBDEV_FIRST_FREE_LOCK };
}

/* Wait until no other message shows. The turn goes with the open file, also into a child. */
void fbdev_await_turn(const struct fbdev *fb)
{
	struct flock lock = message_lock(F_WRLCK);

	while (fcntl(fb->fd, F_OFD_SETLKW, &lock))
		if (errno != EINTR)
			die_errno("lock", fb->panel->fb);
}

void fbdev_end_turn(const struct fbdev *fb)
{
	struct flock lock = message_lock(F_UNLCK);

	fcntl(fb->fd, F_OFD_SETLK, &lock);
}

bool fbdev_has_message(const struct fbdev *fb)
{
	struct flock lock = message_lock(F_RDLCK);

	return !fcntl(fb->fd, F_OFD_GETLK, &lock) && lock.l_type != F_UNLCK;
}

/* Blank the panel or light it. Under a message that has no effect: try again later if false. */
bool fbdev_set_power(const struct fbdev *fb, bool on)
{
	bool done;

	flock(fb->fd, LOCK_EX);
	done = !fbdev_has_message(fb) &&
	       (panel_is_blanked(fb->panel) != on ||
		!ioctl(fb->fd, FBIOBLANK, on ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN));
	flock(fb->fd, LOCK_UN);
	return done;
}

/* Whether a DRM master shows its own picture in place of this one, for longer than a message. */
bool fbdev_is_hidden(const struct fbdev *fb)
{
	bool hidden;

	/* Asking makes us master for a moment, which another oledctl must not see. */
	flock(fb->fd, LOCK_EX);
	hidden = !fbdev_has_message(fb) && panel_has_master(fb->panel);
	flock(fb->fd, LOCK_UN);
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

	flock(fb->fd, LOCK_EX);
	done = pread(fb->fd, rows, size, row_offset(fb, y)) == size;
	for (int row = 0; done && row < bitmap->height; row++)
		for (int column = 0; column < bitmap->width; column++)
			put_pixel(fb, rows + row * fb->fix.line_length, x + column,
				  bitmap->pixels[row * bitmap->width + column]);
	done = done && pwrite(fb->fd, rows, size, row_offset(fb, y)) == size;
	flock(fb->fd, LOCK_UN);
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
