// SPDX-License-Identifier: GPL-2.0-only
/* oledctl-setup: the commands that set a panel up, and say why it is dark. */
#include "lib/program.h"
#include "setup/commands.h"

static const struct command commands[] = {
	{ "desktop", cmd_desktop },
	{ "doctor", cmd_doctor },
	{ "overlay", cmd_overlay },
	{}
};

int main(int argc G_GNUC_UNUSED, char **argv)
{
	return program_main(commands, argv);
}
