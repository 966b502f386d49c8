// SPDX-License-Identifier: GPL-2.0-only
/* oledctl status: the machine's state, page after page, until the program is ended. */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "lib/options.h"
#include "lib/program.h"
#include "lib/report.h"
#include "lib/waiting.h"
#include "status/commands/job.h"
#include "status/screen/display.h"
#include "status/settings/settings_file.h"

#define FIRST_SAMPLE_MS	200	/* a load and a rate need two readings */
#define FIRST_OUTPUT_MS	2000	/* how long a single picture waits for the user's commands */
#define QUEUE_US	20000	/* how often a key's command is looked at while presses wait */
#define HOUR_MS		3600000

#define SIGNAL_SHUTDOWN	SIGUSR1
#define SIGNAL_RESTART	SIGUSR2

struct status {
	struct display display;
	struct settings_source source;
	struct settings settings;
	struct readings readings;
	struct keypad keypad;
	char **environment;	/* of the commands */
	int signals;		/* a signalfd */
	int end_signal;		/* the signal that ends the program, or 0 */
	bool ends_with_terminal;
};

static struct status status;

/* Return whether all have given a result. */
static bool advance_jobs(void)
{
	bool answered = true;

	for (unsigned int i = 0; i < status.settings.jobs->len; i++) {
		struct job *job = status.settings.jobs->pdata[i];

		job_advance(job, status.environment);
		/* It may be a menu, which has the keys meanwhile. */
		if (job->on_key && job->running)
			status.display.pressed_ms = now_ms();
		answered &= job->state != JOB_PENDING;
	}
	return answered;
}

static bool has_queued_presses(void)
{
	for (unsigned int i = 0; i < status.settings.jobs->len; i++)
		if (((struct job *)status.settings.jobs->pdata[i])->presses)
			return true;
	return false;
}

static void take_press(const struct key_press *press)
{
	struct job *job = status.settings.key_jobs[press->role][press->is_long];
	int direction = press->role == ROLE_UP || press->role == ROLE_LEFT ? -1 : 1;

	if (display_press(&status.display, job ? 0 : direction) && job)
		job_press(job);
}

/* An oledctl among the commands, such as a menu, gets the same panel and keys. */
static void begin_with_settings(void)
{
	const struct settings *settings = &status.settings;
	char **environment = g_get_environ();

	if (status.source.panel)
		environment = g_environ_setenv(environment, "OLEDCTL_PANEL",
					       status.source.panel->name, TRUE);
	if (settings->keys)
		environment = g_environ_setenv(environment, "OLEDCTL_KEYS", settings->keys, TRUE);
	status.environment = environment;
	keypad_init(&status.keypad);
	for (enum key_role role = 0; role < ROLE_COUNT; role++)
		status.keypad.long_roles |= !!settings->key_jobs[role][true] << role;
	display_begin(&status.display);
}

static void end_with_settings(void)
{
	keypad_close(&status.keypad);
	settings_free(&status.settings);
	g_strfreev(status.environment);
}

static bool has_terminal(void)
{
	int fd = open("/dev/tty", O_RDONLY | O_NONBLOCK | O_CLOEXEC);

	return fd >= 0 && !close(fd);
}

static bool is_ignored(int signal)
{
	struct sigaction action;

	return !sigaction(signal, NULL, &action) && action.sa_handler == SIG_IGN;
}

/* A signal that is ignored, as in a shell's background, stays so. */
static void catch_signals(void)
{
	static const int fatal[] = { SIGINT, SIGTERM, SIGNAL_SHUTDOWN, SIGNAL_RESTART };
	sigset_t caught;

	sigemptyset(&caught);
	sigaddset(&caught, SIGHUP);
	for (size_t i = 0; i < G_N_ELEMENTS(fatal); i++)
		if (!is_ignored(fatal[i]))
			sigaddset(&caught, fatal[i]);
	sigprocmask(SIG_BLOCK, &caught, NULL);
	status.signals = signalfd(-1, &caught, SFD_NONBLOCK | SFD_CLOEXEC);
	if (status.signals < 0)
		die_errno("wait for", "signals");
	status.ends_with_terminal = !is_ignored(SIGHUP) && has_terminal();
}

static void reload(void)
{
	struct settings fresh;

	if (!settings_load(&fresh, &status.source, true))
		return note("the settings stay as they were");
	end_with_settings();
	status.settings = fresh;
	readings_forget(&status.readings);
	begin_with_settings();
}

/* SIGHUP also comes when the terminal has gone, and then it is no wish to reload. */
static void take_signal(void)
{
	struct signalfd_siginfo signal;

	if (read(status.signals, &signal, sizeof(signal)) != sizeof(signal))
		return;
	if (signal.ssi_signo == SIGHUP && (!status.ends_with_terminal || has_terminal()))
		reload();
	else
		status.end_signal = signal.ssi_signo;
}

/* A key is served at once, and a signal cuts the rest short. */
static void rest(gint64 microseconds)
{
	gint64 end = g_get_monotonic_time() + microseconds;

	do {
		struct pollfd fds[] = { { status.signals, POLLIN }, { status.keypad.fd, POLLIN } };
		gint64 us = has_queued_presses() ? MIN(microseconds, QUEUE_US) : microseconds;
		const struct timespec time = { us / G_USEC_PER_SEC, us % G_USEC_PER_SEC * 1000 };
		struct key_press press;

		ppoll(fds, G_N_ELEMENTS(fds), &time, NULL);
		if (fds[0].revents)
			return take_signal();
		while (fds[1].revents && keypad_read(&status.keypad, &press))
			take_press(&press);
		if (has_queued_presses())
			advance_jobs();
		microseconds = end - g_get_monotonic_time();
	} while (microseconds > 0);
}

/* A single picture also waits until each disk has answered, or is seen to hang. */
static void warm_up(bool single)
{
	gint64 deadline = now_ms() + FIRST_OUTPUT_MS;
	bool ready;

	readings_update(&status.readings, &status.settings);
	advance_jobs();
	do {
		rest(FIRST_SAMPLE_MS * 1000);
		ready = advance_jobs() || now_ms() >= deadline;
		ready &= readings_ask(&status.readings, &status.settings);
	} while (single && !ready && !status.end_signal);
}

/* Updates fall on whole seconds of the clock that they show. */
static void run(int count, gint64 interval, void (*show)(struct display *display))
{
	warm_up(count == 1);
	while (!status.end_signal) {
		readings_update(&status.readings, &status.settings);
		advance_jobs();
		keypad_seek(&status.keypad, status.settings.keys, status.display.screen.fb.panel);
		show(&status.display);
		if (count && !--count)
			return;
		rest(interval ? interval - g_get_real_time() % interval : 0);
	}
}

static void finish(void)
{
	if (status.end_signal == SIGNAL_SHUTDOWN)
		display_final_words(&status.display, "Shutting down");
	else if (status.end_signal == SIGNAL_RESTART)
		display_final_words(&status.display, "Restarting");
	else if (status.end_signal)
		display_darken(&status.display);
	display_end(&status.display);
	end_with_settings();
	readings_free(&status.readings);
}

static int cmd_status(char **argv)
{
	struct display *display = &status.display;
	struct screen *screen = &display->screen;
	int count = -1, interval_ms = 1000;
	bool is_tour;
	const struct option_spec specs[] = {
		{ "config", 'c', "FILE", "what to show (" SETTINGS_PATH ")",
		  OPTION_TEXT(&status.source.path) },
		{ "encoding", 'e', "NAME", "its character set, such as GBK or Latin-1",
		  OPTION_TEXT(&status.source.encoding) },
		{ "screen", 0, "N", "only that screen, from 1, and not each in turn",
		  OPTION_NUMBER(&display->scene.only_screen, 1, G_MAXINT16) },
		{ "interval", 0, "MS", "the time between updates (1000)",
		  OPTION_NUMBER(&interval_ms, 0, HOUR_MS) },
		{ "count", 'n', "N", "end after N updates; 0 is never (0, or 1 with --output)",
		  OPTION_NUMBER(&count, 0, G_MAXINT) },
		{ "invert", 'i', NULL, "dark on lit", OPTION_FLAG(&display->invert) },
		{}
	};

	options_add(specs);
	screen_add_options(screen);
	options_parse(argv, "", 0, 0);
	screen_open(screen);
	status.source.panel = screen->fb.panel ?: panel_was_named() && !screen->canvas_option ?
			      panel_choose() : NULL;
	status.source.height = screen->region.height;
	if (!settings_load(&status.settings, &status.source, false))
		return EXIT_FAILURE;
	display->scene.settings = &status.settings;
	display->scene.readings = &status.readings;
	is_tour = screen->kind == SCREEN_GIF && count < 0 && !display->scene.only_screen;

	catch_signals();
	begin_with_settings();
	run(count < 0 ? !!screen->output : count, (gint64)interval_ms * 1000,
	    is_tour ? display_each_screen : display_update);
	finish();
	return status.settings.unsafe && !status.end_signal ? EXIT_FAILURE : EXIT_SUCCESS;
}

int main(int argc G_GNUC_UNUSED, char **argv)
{
	static const struct command commands[] = { { "status", cmd_status }, {} };

	return program_main(commands, argv);
}
