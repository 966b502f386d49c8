// SPDX-License-Identifier: GPL-2.0-only
/*
 * The process behind the device. It takes no signals and has a process group of its own, so it
 * outlives whatever ends the program or its parent, for long enough to tidy up.
 */
#include <fcntl.h>
#include <grp.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/root.h"
#include "lib/waiting.h"
#include "run/bus/device.h"
#include "run/output/painter.h"
#include "run/process/server.h"

#define WATCH_MS	250
#define SERVE_WATCH_MS	1000

static struct bus bus;
static struct painter *painter;
static int real_chip = -1;	/* a file of the real bus */

/*
 * Until the driver has the panel, a chip that is there gets the program's bytes as it always
 * did. Some buses take long to time out, so one that has never answered is not asked again.
 */
static void copy_to_real_chip(struct i2c_msg *messages, int count)
{
	static int has_answered, is_absent;
	struct i2c_rdwr_ioctl_data call = { messages, count };

	if (real_chip < 0 || painter_had_panel(painter) || g_atomic_int_get(&is_absent) ||
	    ioctl(real_chip, I2C_SLAVE, (unsigned long)bus.address))
		return;
	for (int i = 0; i < count; i++)
		if (messages[i].flags & I2C_M_RECV_LEN)
			return;
	if (ioctl(real_chip, I2C_RDWR, &call) >= 0)
		g_atomic_int_set(&has_answered, true);
	else if (messages[0].len && !(messages[0].flags & I2C_M_RD))
		g_atomic_int_set(&is_absent, !g_atomic_int_get(&has_answered));
}

static int transfer_to_stand_in(struct i2c_msg *messages, int count)
{
	copy_to_real_chip(messages, count);
	return painter_transfer(painter, messages, count);
}

/* Whoever may open the node reaches the real bus, so it is no more open than that. */
static void copy_owner(const char *node)
{
	struct stat real = { .st_mode = 0660 }, ours;

	if (stat(bus.real_path, &real)) {
		const struct group *group = getgrnam("i2c");

		real.st_gid = group ? group->gr_gid : 0;
	}
	if (stat(node, &ours) || (ours.st_uid == real.st_uid && ours.st_gid == real.st_gid &&
				  (ours.st_mode & 0777) == (real.st_mode & 0777)))
		return;
	if (!chmod(node, 0) && !chown(node, real.st_uid, real.st_gid))
		chmod(node, real.st_mode & 0777);
}

/* Return the namespace's link of a process that is in it, which the caller frees, or NULL. */
static char *find_member(const char *namespace, const char *but)
{
	g_auto(GStrv) links = find_paths("/proc", "[0-9]*/ns/mnt");

	for (char **link = links; *link; link++)
		if (strcmp(*link, but) && is_same_file(*link, namespace))
			return g_strdup(*link);
	return NULL;
}

/* A command that has put itself in the background still needs its bus. */
static void outlast_daemons(int parent_socket)
{
	g_autofree char *parent = g_strdup_printf("/proc/%d/ns/mnt", getppid());
	int held = open(parent, O_RDONLY | O_CLOEXEC), nothing;
	g_autofree char *namespace = g_strdup_printf("/proc/self/fd/%d", held);
	char *member = find_member(namespace, parent), answer = SERVER_STAYS;

	if (!member)
		return;
	nothing = open("/dev/null", O_RDWR);
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		dup2(nothing, fd);
	send(parent_socket, &answer, 1, MSG_NOSIGNAL);
	for (; member; member = find_member(namespace, parent)) {
		while (is_same_file(member, namespace))
			g_usleep(WATCH_MS * 1000);
		g_free(member);
	}
}

/* Each file that a program opens takes one of ours. */
static void allow_many_files(void)
{
	struct rlimit limit;

	if (!getrlimit(RLIMIT_NOFILE, &limit)) {
		limit.rlim_cur = limit.rlim_max;
		setrlimit(RLIMIT_NOFILE, &limit);
	}
}

/* All signals must be blocked. */
void server_run(const struct settings *settings, int parent_socket)
{
	char *node = settings->command ? g_strdup_printf("/dev/oledctl-run.%08x", g_random_int()) :
		     g_strdup_printf("/dev/oled/%s/i2c", settings->panel_name);
	char ending = COMMAND_KILLED;
	dev_t number;

	setpgid(0, 0);
	allow_many_files();
	bus = (struct bus){
		.real_path = settings->real_node,
		.address = settings->address,
		.panel_address = settings->panel_address,
		.stand_in = transfer_to_stand_in,
	};
	if (!settings->preview && !settings->has_panel)
		real_chip = open(bus.real_path, O_RDWR | O_CLOEXEC);
	painter = painter_start(settings, settings->panel_name,
				settings->preview ? parent_socket : -1);
	number = device_create(node + strlen("/dev/"), &bus);
	if (!settings->command)
		copy_owner(node);
	send(parent_socket, &number, sizeof(number), MSG_NOSIGNAL);

	while (!settings->command && !wait_for_input(parent_socket, now_ms() + SERVE_WATCH_MS)) {
		copy_owner(node);
		if (device_was_left())
			painter_program_left(painter);
	}
	recv(parent_socket, &ending, 1, 0);
	if (ending == COMMAND_SUCCEEDED && !settings->preview)
		outlast_daemons(parent_socket);
	painter_stop(painter, ending == COMMAND_KILLED);
	_exit(EXIT_SUCCESS);
}
