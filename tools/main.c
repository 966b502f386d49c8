// SPDX-License-Identifier: GPL-2.0-only
/* oledctl: text, pictures and settings for panels of the ssd1306 DRM driver. */
#include <locale.h>
#include <stdio.h>

#include "commands/commands.h"
#include "support/report.h"

static const struct command {
	const char *name;
	int (*run)(char **argv);
	const char *summary;
} commands[] = {
	{ "text", cmd_text, "show text, or follow a pipe" },
	{ "image", cmd_image, "show a picture or an animation" },
	{ "clear", cmd_clear, "clear the panel or a region" },
	{ "export", cmd_export, "write glyphs or a picture as a C array" },
	{ "list", cmd_list, "list the panels" },
	{ "get", cmd_get, "read controls" },
	{ "set", cmd_set, "change controls" },
	{ "screenshot", cmd_screenshot, "save the panel's picture as a PNG" },
	{ "console", cmd_console, "put the Linux console on the panel, or take it off" },
	{ "overlay", cmd_overlay, "write the devicetree overlay for a module" },
	{ "pattern", cmd_pattern, "show a test card" },
	{ "doctor", cmd_doctor, "explain a dark panel" },
	{}
};

static void print_usage(FILE *to)
{
	fputs("Usage: oledctl COMMAND [OPTION]... [ARGUMENT]...\n\n", to);
	for (const struct command *command = commands; command->name; command++)
		fprintf(to, "  %-12s%s\n", command->name, command->summary);
	fputs("\noledctl COMMAND --help lists the options; man oledctl has examples.\n", to);
}

static int run(char **argv)
{
	if (!argv[0]) {
		print_usage(stderr);
		return EXIT_USAGE;
	}
	if (!strcmp(argv[0], "--help") || !strcmp(argv[0], "-h") || !strcmp(argv[0], "help")) {
		print_usage(stdout);
		return EXIT_SUCCESS;
	}
	for (const struct command *command = commands; command->name; command++)
		if (!strcmp(argv[0], command->name))
			return command->run(argv);
	die_usage("unknown command '%s'; see oledctl --help", argv[0]);
}

int main(int argc, char **argv)
{
	int status;

	setlocale(LC_CTYPE, "");
	status = run(argc ? argv + 1 : argv);
	if (fflush(stdout))
		die_errno("write", "standard output");
	return status;
}
