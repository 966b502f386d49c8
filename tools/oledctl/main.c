// SPDX-License-Identifier: GPL-2.0-only
/* oledctl: the table of all commands, most of which it hands to a program of their own. */
#include <errno.h>
#include <stdio.h>
#include <sys/auxv.h>
#include <unistd.h>

#include "lib/program.h"
#include "lib/report.h"
#include "oledctl/commands.h"

static const struct {
	const char *name;
	const char *summary;
	const char *program;	/* or NULL for one of this program's own */
	command_fn run;
} commands[] = {
	{ "status", "show the machine's name, address, load and more", "oledctl-status" },
	{ "text", "show text, or follow a pipe", "oledctl-draw" },
	{ "notify", "show a message for a while, over whatever is there", "oledctl-draw" },
	{ "menu", "let the panel's keys choose an item, and print it", "oledctl-draw" },
	{ "image", "show a picture or an animation", "oledctl-draw" },
	{ "draw", "show pages of text, icons, bars, graphs and QR codes", "oledctl-draw" },
	{ "clear", "clear the panel or a region", "oledctl-draw" },
	{ "pattern", "show a test card", "oledctl-draw" },
	{ "screenshot", "save the panel's picture, or mirror it here", "oledctl-draw" },
	{ "export", "write glyphs or a picture as a C array", "oledctl-draw" },
	{ "run", "run a program that drives the chip itself", "oledctl-run" },
	{ "keys", "print a line for each key that is pressed", .run = cmd_keys },
	{ "list", "list the panels", .run = cmd_list },
	{ "get", "read controls", .run = cmd_get },
	{ "set", "change controls", .run = cmd_set },
	{ "console", "put the Linux console on the panel, or take it off", "oledctl-draw" },
	{ "restore", "apply the settings that --save has kept", .run = cmd_restore },
	{ "overlay", "write or install the devicetree overlay for a module", "oledctl-setup" },
	{ "desktop", "keep desktops off the panels, or let them on", "oledctl-setup" },
	{ "doctor", "explain a dark panel", "oledctl-setup" },
	{ "check", "try a panel out, by asking what you see", "oledctl-draw" },
};

static void print_usage(FILE *to)
{
	fputs("Usage: oledctl COMMAND [OPTION]... [ARGUMENT]...\n"
	      "       oledctl --version\n\n", to);
	for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
		fprintf(to, "  %-12s%s\n", commands[i].name, commands[i].summary);
	fputs("\noledctl COMMAND --help lists the options; man oledctl has examples.\n", to);
}

/* It is beside this program where that was built, and in libexec once installed. */
G_GNUC_NORETURN static void become_program(const char *program, char **argv)
{
	static const char *const places[] = { ".", "../libexec/oledctl" };
	const char *started_as = (const char *)getauxval(AT_EXECFN);
	char *self = realpath("/proc/self/exe", NULL) ?: realpath(started_as, NULL);
	char *folder = g_path_get_dirname(self ?: started_as), *path = NULL;

	for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
		g_autofree char *relative = g_build_filename(places[i], program, NULL);

		g_free(path);
		path = g_canonicalize_filename(relative, folder);
		execv(path, argv);
		if (errno != ENOENT)
			die_errno("run", path);
	}
	die("%s needs %s, which is not installed", argv[1], path);
}

static int dispatch(char **argv)
{
	const char *name = *argv;

	if (!name) {
		print_usage(stderr);
		return EXIT_USAGE;
	}
	if (!strcmp(name, "--help") || !strcmp(name, "-h") || !strcmp(name, "help")) {
		print_usage(stdout);
		return EXIT_SUCCESS;
	}
	if (!strcmp(name, "--version")) {
		puts("oledctl " OLEDCTL_VERSION);
		return EXIT_SUCCESS;
	}
	for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
		if (strcmp(name, commands[i].name))
			continue;
		if (commands[i].program)
			become_program(commands[i].program, argv - 1);
		return commands[i].run(argv);
	}
	die_usage("unknown command '%s'; see oledctl --help", name);
}

int main(int argc G_GNUC_UNUSED, char **argv)
{
	return program_run(dispatch, argv);
}
