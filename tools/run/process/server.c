// SPDX-License-Identifier: GPL-2.0-only
/*
 * The process behind the devices. It takes no signals and has a process group of its own, so it
 * outlives whatever ends the program or its parent, for long enough to tidy up.
 */
#include <fcntl.h>
#include <grp.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/waiting.h"
#include "run/bus/device.h"
#include "run/bus/i2c_dev.h"
#include "run/bus/spidev.h"
#include "run/process/listener.h"
#include "run/process/namespace.h"
#include "run/process/server.h"
#include "run/process/suspend.h"

#define SERVE_WATCH_MS 1000

static struct target *targets;

static struct target *targets_for(const struct settings *settings, const struct wiring *wiring,
				  int preview_socket)
{
	struct target *target = wiring ? g_new(struct target, 1) : NULL;

	if (target)
		*target = (struct target){
			settings, wiring, preview_socket,
			.next = targets_for(settings, wiring->next, preview_socket)
		};
	return target;
}

/* Return the bus that a stand-in is the first one on, or NULL. */
static struct i2c_bus *bus_for(const struct target *target)
{
	const struct settings *settings = target->settings;
	const struct wiring *wiring = target->wiring;
	struct i2c_bus *bus;

	for (const struct target *other = targets; other != target; other = other->next)
		if (other->wiring->real_node == wiring->real_node)
			return NULL;
	if (!wiring->real_node)
		return NULL;
	bus = g_new(struct i2c_bus, 1);
	*bus = (struct i2c_bus){
		.node = wiring->i2c_node,
		.real_node = wiring->real_node,
		.is_forbidden = !user_may_open(&settings->user, wiring->real_node),
		.targets = targets,
		.panel_address = wiring->panel_address,
		.real_chip = -1,
	};
	if (target == targets && !settings->preview && !settings->has_panel && !bus->is_forbidden)
		bus->real_chip = open(bus->real_node, O_RDWR | O_CLOEXEC);
	return bus;
}

static const char *unique_node(void)
{
	g_autofree char *node = g_strdup_printf("/dev/oledctl-run.%08x", g_random_int());

	return g_intern_string(node);
}

static void add_node(GArray *nodes, const char *path, dev_t device)
{
	struct node node = { .device = device };

	g_strlcpy(node.path, path, sizeof(node.path));
	g_array_append_val(nodes, node);
}

/* Its calls take turns anyway, and a second thread would make each a fifth dearer. */
static dev_t create_spidev(struct target *target)
{
	return device_create(unique_node(), ONE_THREAD, spidev_open, spidev_new(target));
}

/* A packet of one byte, which may carry a file. */
struct packet {
	struct msghdr header;
	struct iovec part;
	char byte;
	long control[CMSG_SPACE(sizeof(int)) / sizeof(long)];
};

static void packet_init(struct packet *packet, char byte)
{
	*packet = (struct packet){
		.header = {
			.msg_iov = &packet->part,
			.msg_iovlen = 1,
			.msg_control = packet->control,
			.msg_controllen = sizeof(packet->control),
		},
		.part = { &packet->byte, 1 },
		.byte = byte,
	};
}

void server_give_listener(int server_socket, int listener)
{
	struct packet packet;
	struct cmsghdr *file;

	packet_init(&packet, 0);
	file = CMSG_FIRSTHDR(&packet.header);
	file->cmsg_len = CMSG_LEN(sizeof(listener));
	file->cmsg_level = SOL_SOCKET;
	file->cmsg_type = SCM_RIGHTS;
	memcpy(CMSG_DATA(file), &listener, sizeof(listener));
	sendmsg(server_socket, &packet.header, MSG_NOSIGNAL);
}

static enum outcome await_outcome(int parent_socket, struct listener *listener)
{
	for (;;) {
		struct packet packet;

		packet_init(&packet, COMMAND_KILLED);
		if (recvmsg(parent_socket, &packet.header, MSG_CMSG_CLOEXEC) <= 0 ||
		    !CMSG_FIRSTHDR(&packet.header))
			return packet.byte;
		memcpy(&listener->fd, CMSG_DATA(CMSG_FIRSTHDR(&packet.header)), sizeof(int));
		listener_start(listener);
	}
}

static enum outcome serve_command(int parent_socket)
{
	g_autoptr(GArray) nodes = g_array_new(false, false, sizeof(struct node));
	g_autoptr(GList) buses = NULL;
	static struct listener listener;

	listener = (struct listener){
		.targets = targets,
		.i2c_devices = g_array_new(false, false, sizeof(dev_t)),
		.lines_node = unique_node(),
	};
	/* This forks, so it comes before any thread. */
	for (struct target *target = targets; target; target = target->next)
		buses = g_list_prepend(buses, bus_for(target));
	buses = g_list_remove_all(buses, NULL);
	target_painter(targets);
	suspend_watch();

	for (const GList *each = buses; each; each = each->next) {
		struct i2c_bus *bus = each->data;
		dev_t device = device_create(unique_node(), SEVERAL_THREADS, i2c_dev_open, bus);

		add_node(nodes, bus->node, device);
		g_array_append_val(listener.i2c_devices, device);
	}
	for (struct target *target = targets; target; target = target->next)
		if (target->wiring->spi_node)
			add_node(nodes, target->wiring->spi_node, create_spidev(target));
	send(parent_socket, nodes->data, nodes->len * sizeof(struct node), MSG_NOSIGNAL);
	return await_outcome(parent_socket, &listener);
}

/* Whoever may open the node reaches the real bus, so it is no more open than that. */
static void copy_owner(const char *node, const char *real_node)
{
	struct stat real = { .st_mode = 0660 }, ours;

	if (stat(real_node, &real)) {
		const struct group *group = getgrnam("i2c");

		real.st_gid = group ? group->gr_gid : 0;
	}
	if (stat(node, &ours) || (ours.st_uid == real.st_uid && ours.st_gid == real.st_gid &&
				  (ours.st_mode & 0777) == (real.st_mode & 0777)))
		return;
	if (!chmod(node, 0) && !chown(node, real.st_uid, real.st_gid))
		chmod(node, real.st_mode & 0777);
}

static enum outcome serve_any_program(int parent_socket)
{
	g_autofree char *path = g_strdup_printf("/dev/oled/%s/i2c", targets->wiring->panel_name);
	struct i2c_bus *bus = bus_for(targets);
	struct node node = {};

	target_painter(targets);
	suspend_watch();
	node.device = device_create(path, SEVERAL_THREADS, i2c_dev_open, bus);
	copy_owner(path, bus->real_node);
	send(parent_socket, &node, sizeof(node), MSG_NOSIGNAL);
	while (!wait_for_input(parent_socket, now_ms() + SERVE_WATCH_MS)) {
		copy_owner(path, bus->real_node);
		if (!device_was_left())
			continue;
		for (struct target *target = targets; target; target = target->next)
			if (g_atomic_pointer_get(&target->painter))
				painter_program_left(target->painter);
	}
	return COMMAND_KILLED;
}

/* The reaper has the other end of the socket for as long as the daemon lives. */
static void outlast_daemon(int parent_socket)
{
	char byte = SERVER_STAYS;

	let_go_of_terminal();
	send(parent_socket, &byte, 1, MSG_NOSIGNAL);
	recv(parent_socket, &byte, 1, 0);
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
	enum outcome outcome;

	setpgid(0, 0);
	allow_many_files();
	targets = targets_for(settings, settings->wirings, settings->preview ? parent_socket : -1);
	outcome = (settings->command ? serve_command : serve_any_program)(parent_socket);
	if (outcome == COMMAND_LEFT_DAEMON)
		outlast_daemon(parent_socket);
	for (struct target *target = targets; target; target = target->next)
		if (g_atomic_pointer_get(&target->painter))
			painter_stop(target->painter, outcome == COMMAND_KILLED);
	_exit(EXIT_SUCCESS);
}
