// SPDX-License-Identifier: GPL-2.0-only
/* How each of the programs begins and ends. All are started as: oledctl COMMAND ARGUMENT... */
#include <locale.h>
#include <stdio.h>
#include <sys/prctl.h>

#include "lib/program.h"
#include "lib/report.h"

int program_run(command_fn run, char **argv)
{
	int status;

	/* So that "killall oledctl" finds them all. */
	prctl(PR_SET_NAME, "oledctl");
	setlocale(LC_CTYPE, "");
	set_up_reports();
	status = run(*argv ? argv + 1 : argv);
	if (fflush(stdout))
		die_errno("write", "standard output");
	return status;
}

/* The main() of a program to which oledctl hands commands. */
int program_main(const struct command *commands, char **argv)
{
	for (; *argv && commands->name; commands++)
		if (!g_strcmp0(argv[1], commands->name))
			return program_run(commands->run, argv);
	die_usage("this program is started by oledctl");
}
