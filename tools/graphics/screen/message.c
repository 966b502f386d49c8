// SPDX-License-Identifier: GPL-2.0-only
/*
 * A picture over whatever is on the panel. While a DRM master shows a buffer of its own,
 * /dev/fbN is drawn on as ever but not shown, so the other program need not take part.
 *
 * The master is a child process, the keeper, which takes its pictures from a socket. It
 * sees the socket close however its parent ends, even by SIGKILL, and puts all back.
 */
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "graphics/screen/message.h"
#include "graphics/screen/message_card.h"
#include "lib/cleanup.h"
#include "lib/files.h"
#include "lib/report.h"

#define WAKING_BRIGHTNESS "127"

/* The parent's. */
static pid_t keeper;
static int to_keeper = -1;

/* The keeper's. */
static struct fbdev fb;
static struct card card;
static bool was_blanked;
static char *old_brightness, *old_power;	/* or NULL if not changed */

/* Return the value to put back, or NULL. */
static char *override_backlight(const char *name, const char *value)
{
	g_autofree char *before = attribute_read(fb.panel->backlight, name);

	if (attribute_write(fb.panel->backlight, name, value))
		return g_steal_pointer(&before);
	note("%s stays dark: its %s is %s, and you may not change that", fb.panel->name, name,
	     before);
	return NULL;
}

static void wake_backlight(void)
{
	if (attribute_is(fb.panel->backlight, "brightness", "0"))
		old_brightness = override_backlight("brightness", WAKING_BRIGHTNESS);
	if (!attribute_is(fb.panel->backlight, "bl_power", "0"))
		old_power = override_backlight("bl_power", "0");
}

/*
 * Closing the card shows /dev/fbN only if nobody else has it open, and then it also lights
 * the panel. So a pan brings the picture back first, and blanking has to come last.
 */
static void give_back(void)
{
	if (old_power)
		attribute_write(fb.panel->backlight, "bl_power", old_power);
	if (old_brightness && attribute_is(fb.panel->backlight, "brightness", WAKING_BRIGHTNESS))
		attribute_write(fb.panel->backlight, "brightness", old_brightness);
	flock(fb.fd, LOCK_EX);
	card_drop_master(&card);
	if (!was_blanked && !ioctl(fb.fd, FBIOGET_VSCREENINFO, &fb.var))
		ioctl(fb.fd, FBIOPAN_DISPLAY, &fb.var);
	card_close(&card);
	if (was_blanked)
		ioctl(fb.fd, FBIOBLANK, FB_BLANK_POWERDOWN);
	fbdev_end_turn(&fb);
}

/* The lock keeps out whoever asks if there is a master, and is one for that moment. */
static void take_over(void)
{
	bool taken;

	flock(fb.fd, LOCK_EX);
	was_blanked = panel_is_blanked(fb.panel);
	taken = card_open(&card, fb.panel);
	flock(fb.fd, LOCK_UN);
	if (!taken)
		panel_die_held(fb.panel);
	before_dying(give_back);
}

/* Its own name and session spare it what is aimed at oledctl or at its process group. */
G_GNUC_NORETURN static void keep(int socket)
{
	struct bitmap *glass = bitmap_new(fb.panel->width, fb.panel->height, DARK);
	ssize_t size = glass->width * glass->height;

	prctl(PR_SET_NAME, FBDEV_MESSAGE_PROCESS);
	setsid();
	take_over();
	for (bool first = true; recv(socket, glass->pixels, size, MSG_WAITALL) == size;
	     first = false) {
		card_show(&card, glass);
		if (first)
			wake_backlight();
		send(socket, "", 1, MSG_NOSIGNAL);
	}
	give_back();
	_exit(EXIT_SUCCESS);
}

static void start_keeper(const struct panel *panel)
{
	sigset_t mask;
	int ends[2];

	fbdev_open(&fb, panel, O_RDWR);
	fbdev_await_turn(&fb);
	cleanup_add(message_end);
	/* Stopped by Ctrl-Z, the message would stay, and hold up all others. */
	signal(SIGTSTP, SIG_IGN);
	fflush(stdout);
	block_signals(&mask);
	keeper = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) ? -1 : fork();
	if (keeper < 0)
		die_errno("start", "a process for the message");
	if (!keeper) {
		close(ends[0]);
		keep(ends[1]);
	}
	to_keeper = ends[0];
	close(ends[1]);
	close(fb.fd);
	restore_signals(&mask);
}

/* The first picture waits for other messages to end. Return once it shows. */
void message_show(const struct panel *panel, const struct bitmap *glass)
{
	ssize_t size = glass->width * glass->height;
	int status = 0;
	char shown;

	if (to_keeper < 0)
		start_keeper(panel);
	if (send(to_keeper, glass->pixels, size, MSG_NOSIGNAL) == size &&
	    recv(to_keeper, &shown, 1, 0) == 1)
		return;
	close(to_keeper);
	to_keeper = -1;
	/* Unless it was killed, it has said why. */
	if (waitpid(keeper, &status, 0) == keeper && WIFSIGNALED(status))
		die("the process that showed the message was killed");
	exit(EXIT_FAILURE);
}

/* Return once the panel is as it was. This is safe in a signal handler. */
void message_end(void)
{
	sigset_t mask;

	block_signals(&mask);
	if (to_keeper >= 0) {
		close(to_keeper);
		waitpid(keeper, NULL, 0);
	}
	to_keeper = -1;
	restore_signals(&mask);
}
