// SPDX-License-Identifier: GPL-2.0-only
/* oledctl doctor: why a panel is dark, from what the system tells. Nothing is sent on any bus. */
#include <stdio.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/options.h"
#include "lib/root.h"
#include "lib/panel/saved.h"
#include "setup/commands.h"
#include "setup/doctor/doctor.h"

static int problems;

void doctor_say(enum finding finding, const char *format, ...)
{
	static const char *const labels[] = {
		[FOUND] = "found:   ", [PROBLEM] = "problem: ",
		[ADVICE] = "advice:  ", [CURE] = "   cure: ",
	};
	va_list args;

	problems += finding == PROBLEM;
	fputs(labels[finding], stdout);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');
}

static bool is_for_a_present_panel(const struct saved_line *line)
{
	for (struct panel **panel = panel_list(); *panel; panel++)
		if (saved_is_for(line, *panel))
			return true;
	return false;
}

static void check_saved_settings(void)
{
	const char *above = NULL;

	if (access(root_resolve(saved_path()), R_OK))
		return;
	for (const GList *link = saved_lines(); link; link = link->next) {
		const struct saved_line *line = link->data;

		if (line->error)
			problem("%s, line %d: %s", saved_path(), line->number, line->error);
		else if (line->panel != above && *panel_list() && !is_for_a_present_panel(line))
			advice("%s, line %d: no panel is called '%s' now", saved_path(),
			       line->number, line->panel);
		above = line->panel;
	}
}

static void print_next_steps(void)
{
	puts("No fault shows from here. If the panel is dark or wrong all the same, run\n"
	     "sudo oledctl check, or see troubleshooting.md in the driver's documentation.");
	for (struct panel **panel = panel_list(); *panel; panel++)
		if (attribute_is((*panel)->controls, "chip", "sh1107"))
			printf("If %s is dark, its SH1107 may need --property internal-vcc.\n",
			       (*panel)->name);
	if (geteuid())
		puts("With sudo, doctor also sees other users' programs.");
}

int cmd_doctor(char **argv)
{
	options_parse(argv, "", 0, 0);
	doctor_check_system();
	for (struct panel **panel = panel_list(); *panel; panel++)
		doctor_check_panel(*panel);
	check_saved_settings();
	if (!problems)
		print_next_steps();
	return problems ? EXIT_FAILURE : EXIT_SUCCESS;
}
