// SPDX-License-Identifier: GPL-2.0-only
/* Starting the program, as the user who asked for it. */
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/report.h"
#include "run/process/command.h"

/* As a shell has them. */
#define EXIT_CANNOT_RUN	126
#define EXIT_NOT_FOUND	127

static bool parse_id(const char *text, guint64 *id)
{
	return text && g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT32 - 1, id, NULL);
}

/* With @wanted NULL, it is the one who called sudo, or else the present one. */
struct user user_choose(const char *wanted)
{
	const char *text = wanted ?: getenv("SUDO_UID");
	const struct passwd *account;
	guint64 uid, gid;

	if (!text)
		return (struct user){ .uid = getuid() };
	account = wanted ? getpwnam(wanted) : NULL;
	if (!account && !parse_id(text, &uid))
		die_usage("%s cannot be '%s': there is no such user",
			  wanted ? "--user" : "SUDO_UID", text);
	account = account ?: getpwuid(uid);
	if (account)
		return (struct user){ true, account->pw_uid, account->pw_gid,
				      g_intern_string(account->pw_name),
				      g_intern_string(account->pw_dir) };
	if (wanted || !parse_id(getenv("SUDO_GID"), &gid))
		gid = uid;
	return (struct user){ true, uid, gid };
}

static void become(const struct user *user)
{
	if ((user->name ? initgroups(user->name, user->gid) : setgroups(0, NULL)) ||
	    setgid(user->gid) || setuid(user->uid))
		die_errno("become", user->name ?: "that user");
	if (!user->name)
		return;
	setenv("HOME", user->home, true);
	setenv("USER", user->name, true);
	setenv("LOGNAME", user->name, true);
}

/* The process must have a single thread. */
bool user_may_open(const struct user *user, const char *node)
{
	pid_t child;
	int status;

	if (!user->uid)
		return true;
	child = fork();
	if (!child) {
		become(user);
		_exit(access(node, R_OK | W_OK) ? EXIT_FAILURE : EXIT_SUCCESS);
	}
	return child > 0 && waitpid(child, &status, 0) == child && !status;
}

/* As fork(), but the child is killed if this process is. It is @user's, unless that is NULL. */
pid_t fork_dependent(const char *purpose, const struct user *user)
{
	pid_t parent = getpid(), child = fork();

	if (child < 0)
		die_errno("start", purpose);
	if (child)
		return child;

	if (user && user->changes)
		become(user);
	/* A change of user would clear this. */
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	if (getppid() != parent)
		_exit(EXIT_FAILURE);
	return 0;
}

/* For a process that may outlive the command: whoever reads its output waits for the end. */
void let_go_of_terminal(void)
{
	int nothing = open("/dev/null", O_RDWR);

	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		dup2(nothing, fd);
}

/* It gets @mask for its signals. */
pid_t command_start(char **argv, const struct user *user, const sigset_t *mask)
{
	pid_t child = fork_dependent(argv[0], user);
	int error;

	if (child)
		return child;
	sigprocmask(SIG_SETMASK, mask, NULL);
	execvp(argv[0], argv);
	error = errno;
	note("cannot run %s: %s", argv[0], g_strerror(error));
	_exit(error == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN);
}
