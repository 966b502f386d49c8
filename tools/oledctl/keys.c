// SPDX-License-Identifier: GPL-2.0-only
/* oledctl keys: a line for each press. */
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "lib/options.h"
#include "lib/panel/keypad.h"
#include "lib/report.h"
#include "oledctl/commands.h"

#define SEEK_MS 1000

int cmd_keys(char **argv)
{
	/* With no events asked for, poll() tells only that the reader has gone. */
	struct pollfd fds[] = { { STDOUT_FILENO }, { .events = POLLIN } };
	const struct panel *panel;
	struct key_press press;
	struct keypad keypad;
	const char *named;

	keypad_add_option(&named);
	panel_add_option();
	options_parse(argv, "", 0, 0);
	panel = named ? NULL : panel_choose();
	keypad_init(&keypad);
	keypad.long_roles = ~0U;
	keypad_require(&keypad, named, panel);
	fds[1].fd = keypad.fd;
	while (!fds[0].revents) {
		while (keypad_read(&keypad, &press))
			printf("%s%s\n", key_role_name(press.role), press.is_long ? " long" : "");
		if (fflush(stdout))
			die_errno("write", "standard output");
		keypad_seek(&keypad, named, panel);
		poll(fds, G_N_ELEMENTS(fds), SEEK_MS);
	}
	keypad_close(&keypad);
	return EXIT_SUCCESS;
}
