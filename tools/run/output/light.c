// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's brightness and blanking while a program has them. What must be undone is kept
 * in memory that the server shares with its parent, so that either can undo it if the other
 * is killed.
 */
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/report.h"
#include "lib/waiting.h"
#include "run/output/light.h"

#define RETRY_US 100000

static struct {
	/* Each is empty while there is nothing to undo. */
	char blanked_fb[PATH_MAX];
	char backlight[PATH_MAX];
	char old_brightness[8];
} *undo;

/* What was set last, or -1. */
static int lit = -1, level = -1;
static int wants_lit = -1;

/* Call it before the server is forked. */
void light_prepare(void)
{
	undo = mmap(NULL, sizeof(*undo), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (undo == MAP_FAILED)
		die("out of memory");
}

static void set_brightness(const struct panel *panel, int brightness)
{
	char text[12];

	if (!*undo->backlight) {
		g_autofree char *old = attribute_read(panel->backlight, "brightness");

		if (!old)
			return;
		g_strlcpy(undo->old_brightness, old, sizeof(undo->old_brightness));
		g_strlcpy(undo->backlight, panel->backlight, sizeof(undo->backlight));
	}
	g_snprintf(text, sizeof(text), "%d", brightness);
	if (attribute_write(panel->backlight, "brightness", text))
		level = brightness;
}

/* While a message shows, this has no effect and must be called again. */
void light_switch(const struct fbdev *fb)
{
	if (wants_lit == lit)
		return;
	if (!wants_lit)
		g_strlcpy(undo->blanked_fb, fb->panel->fb, sizeof(undo->blanked_fb));
	if (!fbdev_set_power(fb, wants_lit))
		return;
	lit = wants_lit;
	if (lit)
		*undo->blanked_fb = 0;
}

/* A brightness of -1 is the owner's. */
void light_set(const struct fbdev *fb, bool on, int brightness)
{
	if (on && brightness >= 0 && brightness != level)
		set_brightness(fb->panel, brightness);
	wants_lit = on;
	light_switch(fb);
}

/* The panel may no longer be as it was last set. */
void light_forget(void)
{
	lit = -1;
	wants_lit = -1;
	level = -1;
}

/* A message that has woken the panel blanks it again as it ends. */
static void outlast_message(int fd)
{
	const struct fbdev fb = { .fd = fd };
	gint64 deadline = now_ms() + FBDEV_MESSAGE_MS;

	while (fbdev_has_message(&fb) && now_ms() < deadline)
		g_usleep(RETRY_US);
}

void light_restore(void)
{
	int fb = *undo->blanked_fb ? open(undo->blanked_fb, O_RDWR | O_CLOEXEC) : -1;

	if (*undo->backlight)
		attribute_write(undo->backlight, "brightness", undo->old_brightness);
	if (fb >= 0) {
		outlast_message(fb);
		ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK);
		close(fb);
	}
	*undo->backlight = 0;
	*undo->blanked_fb = 0;
	light_forget();
}
