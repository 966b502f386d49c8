// SPDX-License-Identifier: GPL-2.0-only
/* oledctl: text, pictures and settings for panels of the ssd1306 DRM driver. */
#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <sys/auxv.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "commands/commands.h"
#include "support/report.h"

static const struct command drawing_commands[] = {
	{ "status", DRAWS(cmd_status), "show the machine's name, address, load and more" },
	{ "text", DRAWS(cmd_text), "show text, or follow a pipe" },
	{ "notify", DRAWS(cmd_notify), "show a message for a while, over whatever is there" },
	{ "image", DRAWS(cmd_image), "show a picture or an animation" },
	{ "draw", DRAWS(cmd_draw), "show pages of text, icons, bars, graphs and QR codes" },
	{ "clear", DRAWS(cmd_clear), "clear the panel or a region" },
	{ "pattern", DRAWS(cmd_pattern), "show a test card" },
	{ "screenshot", DRAWS(cmd_screenshot), "save the panel's picture, or mirror it here" },
	{ "export", DRAWS(cmd_export), "write glyphs or a picture as a C array" },
	{}
};

static const struct command *const tables[] = { drawing_commands, setup_commands };

static void print_usage(FILE *to)
{
	fputs("Usage: oledctl COMMAND [OPTION]... [ARGUMENT]...\n"
	      "       oledctl --version\n\n", to);
	for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
		for (const struct command *command = tables[i]; command->name; command++)
			fprintf(to, "  %-12s%s\n", command->name, command->summary);
		fputc('\n', to);
	}
	fputs("oledctl COMMAND --help lists the options; man oledctl has examples.\n", to);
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

static int run(char **argv)
{
	const char *name = argv[0] ? argv[1] : NULL;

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
	for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
		for (const struct command *command = tables[i]; command->name; command++) {
			if (strcmp(name, command->name))
				continue;
			if (!command->run)
				become_program(command->program ?: "oledctl-draw", argv);
			return command->run(argv + 1);
		}
	}
	die_usage("unknown command '%s'; see oledctl --help", name);
}

int main(int argc G_GNUC_UNUSED, char **argv)
{
	int status;

	/* So that "killall oledctl" finds oledctl-draw too. */
	prctl(PR_SET_NAME, "oledctl");
	setlocale(LC_CTYPE, "");
	set_up_reports();
	status = run(argv);
	if (fflush(stdout))
		die_errno("write", "standard output");
	return status;
}
