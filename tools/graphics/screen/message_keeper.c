// SPDX-License-Identifier: GPL-2.0-only
/*
 * The child process that shows a message. It reads pictures from a socket, and answers each with
 * the time at which it got its turn. It takes the message down and exits with 0 when the socket
 * closes, as it does even by SIGKILL, or when its parent is stopped.
 */
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "graphics/screen/message_card.h"
#include "graphics/screen/message_keeper.h"
#include "lib/cleanup.h"
#include "lib/files.h"
#include "lib/panel/override.h"
#include "lib/report.h"
#include "lib/waiting.h"

#define WAKING_BRIGHTNESS	127
#define LOOK_MS			100

static struct fbdev fb;
static struct card card;
static int unblanks;	/* since the panel was last blanked */

static void note_still_dark(const char *name)
{
	note("%s stays dark: you may not change its %s", fb.panel->name, name);
}

static void wake_backlight(void)
{
	if (attribute_is(fb.panel->backlight, "brightness", "0") &&
	    !override_brightness(&fb, WAKING_BRIGHTNESS))
		note_still_dark("brightness");
	if (!attribute_is(fb.panel->backlight, "bl_power", "0") &&
	    !override_control(&fb, "bl_power", "0"))
		note_still_dark("bl_power");
}

/*
 * If /dev/fbN has come back lit, the owner has unblanked it. More than once, it is a program that
 * pans, which only a master keeps out. Return whether the panel is lit.
 */
static bool note_displacement(void)
{
	bool lit = !panel_is_blanked(fb.panel);

	unblanks = lit ? unblanks + 1 : 0;
	card.stays_master |= unblanks > 1;
	if (lit)
		overrides_owner_unblanked(&fb);
	return lit;
}

static bool show_lit(void)
{
	override_blanking(&fb, BLANKING_LIT);
	if (!card_show(&card))
		return false;
	overrides_card_has_lit(&fb);
	return true;
}

/* A panel that the owner has blanked stays so until the next picture. */
static void show_again(bool is_new_picture)
{
	overrides_begin(&fb);
	if ((!card_is_shown(&card) && note_displacement()) || is_new_picture)
		show_lit();
	overrides_commit(&fb);
}

/* The lock also keeps out whoever asks if there is a master, and is one for that moment. */
static void put_up(const struct bitmap *glass)
{
	bool shown;

	overrides_take_priority(&fb);
	overrides_begin(&fb);
	shown = card_open(&card, fb.panel);
	if (shown) {
		card_fill(&card, glass);
		shown = show_lit();
	}
	overrides_commit(&fb);
	if (!shown)
		panel_die_held(fb.panel);
	wake_backlight();
}

/*
 * Closing the card shows /dev/fbN only if nobody else has it open, and then it also lights
 * the panel. So a pan brings the picture back first, and blanking has to come last.
 */
static void take_down(void)
{
	if (!card_is_shown(&card))
		note_displacement();
	/* The owner's blanking must be on record before the card is closed. */
	override_blanking(&fb, BLANKING_OWNERS);
	overrides_release(&fb);
	card_drop_master(&card);
	if (overrides_leave_lit(&fb) && !ioctl(fb.fd, FBIOGET_VSCREENINFO, &fb.var))
		ioctl(fb.fd, FBIOPAN_DISPLAY, &fb.var);
	card_close(&card);
	overrides_card_has_lit(&fb);
}

/* While it waits there is nothing to undo, so SIGTERM may end it. */
static void await_turn(bool gives_way)
{
	sigset_t terminate;

	sigemptyset(&terminate);
	sigaddset(&terminate, SIGTERM);
	signal(SIGTERM, SIG_DFL);
	prctl(PR_SET_PDEATHSIG, SIGTERM);
	sigprocmask(SIG_UNBLOCK, &terminate, NULL);
	fbdev_await_turn(&fb, !gives_way);
	sigprocmask(SIG_BLOCK, &terminate, NULL);
}

static bool must_leave(bool gives_way)
{
	return process_is_stopped(getppid()) || (gives_way && fbdev_has_waiting_message(&fb));
}

/* All signals must be blocked. Its own name and session spare it what is aimed at oledctl. */
void keeper_run(const struct panel *panel, int socket, bool gives_way)
{
	struct bitmap *glass = bitmap_new(panel->width, panel->height, DARK);
	ssize_t size = glass->width * glass->height;
	gint64 turn_ms;

	prctl(PR_SET_NAME, FBDEV_MESSAGE_PROCESS);
	setsid();
	fbdev_open(&fb, panel, O_RDWR);
	await_turn(gives_way);
	turn_ms = now_ms();
	while (!must_leave(gives_way)) {
		if (!wait_for_input(socket, now_ms() + LOOK_MS)) {
			if (card.panel && !card_is_shown(&card))
				show_again(false);
			continue;
		}
		if (recv(socket, glass->pixels, size, MSG_WAITALL) != size)
			break;
		if (!card.panel) {
			put_up(glass);
		} else {
			card_fill(&card, glass);
			if (!card_update(&card))
				show_again(true);
		}
		send(socket, &turn_ms, sizeof(turn_ms), MSG_NOSIGNAL);
	}
	/* Others leave the blanking to whoever has the turn, so it ends under the same lock. */
	overrides_begin(&fb);
	if (card.panel)
		take_down();
	fbdev_end_turn(&fb);
	overrides_commit(&fb);
	_exit(EXIT_SUCCESS);
}
