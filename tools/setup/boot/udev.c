// SPDX-License-Identifier: GPL-2.0-only
/* The udev rules that keep desktops and the console on the owner's monitor. */
#include "lib/changes.h"
#include "lib/panel/panel.h"
#include "lib/report.h"
#include "lib/root.h"
#include "setup/boot/ownership.h"
#include "setup/boot/udev.h"

#define SEAT_FILE	"/etc/udev/rules.d/72-ssd1306-own-seat.rules"
#define CONSOLE_FILE	"/etc/udev/rules.d/73-ssd1306-console.rules"
#define OUR_DRIVERS	"\"ssd1306-i2c|ssd1306-spi|ssd1306-parallel\""

/* As in packaging/optional/72-ssd1306-own-seat.rules. */
#define SEAT_RULE								\
	"SUBSYSTEM==\"drm|graphics\", DRIVERS==" OUR_DRIVERS ", \\\n"		\
	"\tENV{ID_SEAT}=\"seat-oled\", TAG-=\"master-of-seat\"\n"
#define SEAT_COMMENT								\
	"# Desktops use only the devices of their own seat, so they leave the panels\n" \
	"# alone. oledctl desktop on removes this file.\n"
#define CONSOLE_AUTO	"RUN+=\"/bin/sh -c 'oledctl console auto'\"\n"

static const char console_rule[] = BY_INSTALL
	"# The console takes the first framebuffer. If that is a panel's, this moves it to\n"
	"# the monitor as soon as there is one.\n"
	"ACTION==\"add\", SUBSYSTEM==\"graphics\", KERNEL==\"fb[0-9]*\", " CONSOLE_AUTO
	"ACTION==\"bind\", DRIVER==" OUR_DRIVERS ", \\\n\t" CONSOLE_AUTO;

bool udev_keeps_desktops_off(void)
{
	g_autoptr(GString) text = file_load(root_path(SEAT_FILE));

	return text && g_regex_match_simple("^[^#\n]*ID_SEAT", text->str,
					    G_REGEX_RAW | G_REGEX_MULTILINE, 0);
}

/* Whether the text is our rule, below comments that match a pattern. */
static bool is_seat_rule(const GString *text, const char *comments)
{
	g_autofree char *pattern = g_strconcat("\\A", comments, "\\Q" SEAT_RULE "\\E\\s*\\z", NULL);

	return g_regex_match_simple(pattern, text->str, G_REGEX_RAW, 0);
}

void udev_plan_desktops(bool keep_off)
{
	const char *path = root_path(SEAT_FILE);
	g_autoptr(GString) text = file_load(path);

	if (!text || is_seat_rule(text, "(\\Q" BY_INSTALL "\\E)?\\Q" SEAT_COMMENT "\\E")) {
		if (keep_off)
			change_write(path, SEAT_COMMENT SEAT_RULE, strlen(SEAT_COMMENT SEAT_RULE),
				     "Wrote %s, which keeps desktops off the panels.", path);
		else
			change_remove(path);
	} else if (keep_off != udev_keeps_desktops_off()) {
		/* The copy that the manual offers differs only in its comments. */
		if (!is_seat_rule(text, "(#.*\n|\n)*+"))
			die("%s has been edited; change it by hand", path);
		plan_backup(path);
		change_remove(path);
	}
}

void udev_plan_install(bool with_seat_rule)
{
	if (with_seat_rule)
		plan_adding_file(root_path(SEAT_FILE), BY_INSTALL SEAT_COMMENT SEAT_RULE,
				 "which keeps desktops off the panel until oledctl desktop on");
	plan_adding_file(root_path(CONSOLE_FILE), console_rule,
			 "which gives the console to a monitor");
}

void udev_plan_uninstall(void)
{
	plan_removing_file(root_path(SEAT_FILE), BY_INSTALL SEAT_COMMENT SEAT_RULE);
	plan_removing_file(root_path(CONSOLE_FILE), console_rule);
}

/* If udev is not running, the rules hold from the next boot on. */
static void run_udevadm(const char *const *argv)
{
	g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL,
		     NULL, NULL, NULL, NULL, NULL, NULL);
}

void udev_apply_to_panels(void)
{
	for (struct panel **panel = panel_list(); root_is_live() && *panel; panel++) {
		const char *const reload[] = { "udevadm", "control", "--reload", NULL };
		const char *const trigger[] = {
			"udevadm", "trigger", "--parent-match", (*panel)->device, NULL
		};

		run_udevadm(reload);
		run_udevadm(trigger);
	}
}
