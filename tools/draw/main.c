// SPDX-License-Identifier: GPL-2.0-only
/* oledctl-draw: the commands that need fonts or pictures. */
#include "draw/commands.h"
#include "lib/program.h"

static const struct command commands[] = {
	{ "check", cmd_check },
	{ "clear", cmd_clear },
	{ "console", cmd_console },
	{ "draw", cmd_draw },
	{ "export", cmd_export },
	{ "image", cmd_image },
	{ "menu", cmd_menu },
	{ "notify", cmd_notify },
	{ "pattern", cmd_pattern },
	{ "screenshot", cmd_screenshot },
	{ "text", cmd_text },
	{}
};

int main(int argc G_GNUC_UNUSED, char **argv)
{
	return program_main(commands, argv);
}
