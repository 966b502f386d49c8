// SPDX-License-Identifier: GPL-2.0-only
/* Character devices, through CUSE. They go with the process. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/report.h"
#include "run/bus/callers.h"
#include "run/bus/device.h"
#include "run/bus/events.h"

#define CUSE_NODE	"/dev/cuse"
/* For I2C_RDWR: its argument, the messages and their bytes. */
#define MOST_ROUNDS	3
#define ALWAYS_READY	(POLLIN | POLLRDNORM | POLLOUT | POLLWRNORM)

struct device {
	device_opener *open;
	void *data;
	enum device_threads threads;
	struct fuse_session *session;
};

/* These are used atomically. */
static int open_files, last_opener;

static struct open_file *file_of(fuse_req_t request, const struct fuse_file_info *info)
{
	callers_add(fuse_req_ctx(request)->pid);
	return (struct open_file *)(uintptr_t)info->fh;
}

static void close_file(struct open_file *file)
{
	events_forget(file->events);
	file->calls->close(file);
	g_atomic_int_add(&open_files, -1);
}

static void device_open(fuse_req_t request, struct fuse_file_info *info)
{
	const struct device *device = fuse_req_userdata(request);
	struct open_file *file;
	int error = device->open(device->data, &file);

	if (error) {
		fuse_reply_err(request, -error);
		return;
	}
	g_atomic_int_inc(&open_files);
	g_atomic_int_set(&last_opener, fuse_req_ctx(request)->pid);
	callers_add(fuse_req_ctx(request)->pid);
	info->fh = (uintptr_t)file;
	if (fuse_reply_open(request, info))
		close_file(file);
}

static void device_release(fuse_req_t request, struct fuse_file_info *info)
{
	close_file(file_of(request, info));
	fuse_reply_err(request, 0);
}

static void device_read(fuse_req_t request, size_t size, off_t offset G_GNUC_UNUSED,
			struct fuse_file_info *info)
{
	struct open_file *file = file_of(request, info);
	g_autofree guint8 *bytes = g_malloc(size);
	int result;

	if (file->calls->read)
		result = file->calls->read(file, bytes, size);
	else
		result = events_read(request, file->events, bytes, size, info->flags & O_NONBLOCK);
	if (result < 0)
		fuse_reply_err(request, -result);
	else
		fuse_reply_buf(request, (char *)bytes, result);
}

static void device_write(fuse_req_t request, const char *bytes, size_t size,
			 off_t offset G_GNUC_UNUSED, struct fuse_file_info *info)
{
	struct open_file *file = file_of(request, info);
	int result = -EINVAL;

	if (file->calls->write)
		result = file->calls->write(file, (const guint8 *)bytes, size);
	if (result < 0)
		fuse_reply_err(request, -result);
	else
		fuse_reply_write(request, result);
}

static void device_poll(fuse_req_t request, struct fuse_file_info *info,
			struct fuse_pollhandle *waiter)
{
	struct open_file *file = file_of(request, info);

	fuse_reply_poll(request, events_poll(file->events, waiter) |
				 (file->calls->read ? ALWAYS_READY : 0));
}

/*
 * Asking the kernel for the caller's memory takes a round trip for each pointer, and reading it
 * directly a fraction of that. The caller cannot end or exec while it waits for our answer. If
 * this fails, as it does for a bad address or without CONFIG_CROSS_MEMORY_ATTACH, we ask.
 */
static int read_ahead(struct open_file *file, pid_t caller, struct ioctl_call *call)
{
	int result = CALL_AGAIN;

	for (int round = 0; round < MOST_ROUNDS && result == CALL_AGAIN; round++) {
		struct iovec ours = { g_malloc(call->to_read.size), call->to_read.size };
		g_autofree guint8 *input = ours.iov_base;

		if (!caller || call->to_write.count ||
		    process_vm_readv(caller, &ours, 1, call->to_read.parts, call->to_read.count,
				     0) != (ssize_t)ours.iov_len)
			break;
		call->input = input;
		call->input_size = ours.iov_len;
		call->to_read.count = 0;
		call->to_read.size = 0;
		result = file->calls->ioctl(file, call);
	}
	return result;
}

static void device_ioctl(fuse_req_t request, int number, void *argument,
			 struct fuse_file_info *info, unsigned int flags, const void *input,
			 size_t input_size, size_t output_room)
{
	struct open_file *file = file_of(request, info);
	struct iovec to_read[MOST_PARTS], to_write[MOST_PARTS];
	struct ioctl_call call = {
		.request = number,
		.argument = (uintptr_t)argument,
		.is_32_bit = flags & FUSE_IOCTL_COMPAT || sizeof(void *) == sizeof(guint32),
		.input = input,
		.input_size = input_size,
		.output_room = output_room,
		.to_read.parts = to_read,
		.to_write.parts = to_write,
	};
	int result = file->calls->ioctl(file, &call);

	if (result == CALL_AGAIN && !input_size && !output_room)
		result = read_ahead(file, fuse_req_ctx(request)->pid, &call);
	if (result == CALL_AGAIN)
		fuse_reply_ioctl_retry(request, call.to_read.parts, call.to_read.count,
				       call.to_write.parts, call.to_write.count);
	else if (result < 0)
		fuse_reply_err(request, -result);
	else
		fuse_reply_ioctl(request, result, call.output, call.to_write.size);
	g_free(call.output);
}

static void *answer_calls(void *data)
{
	const struct device *device = data;
	struct fuse_loop_config *config = fuse_loop_cfg_create();

	fuse_loop_cfg_set_max_threads(config, device->threads);
	fuse_session_loop_mt(device->session, config);
	die("the kernel has closed " CUSE_NODE);
}

/* Whether that worked shows when its device is opened. */
void load_module(const char *name)
{
	const char *const argv[] = { "/sbin/modprobe", "-q", name, NULL };

	g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, NULL, NULL,
		     NULL, NULL);
}

static void need_cuse(void)
{
	int fd = open(CUSE_NODE, O_RDWR | O_CLOEXEC);

	if (fd < 0 && errno != EACCES && errno != EPERM) {
		load_module("cuse");
		fd = open(CUSE_NODE, O_RDWR | O_CLOEXEC);
	}
	if (fd < 0 && (errno == ENOENT || errno == ENODEV))
		die("there is no " CUSE_NODE ": run needs a kernel with CONFIG_CUSE");
	if (fd < 0)
		die_errno("open", CUSE_NODE);
	close(fd);
}

/* Return 0 if there is no such device. */
static dev_t number_of(const char *name)
{
	g_autofree char *flat = g_strdelimit(g_strdup(name), "/", '!');
	g_autofree char *folder = g_build_filename("/sys/class/cuse", flat, NULL);
	g_autofree char *text = attribute_read(folder, "dev");
	unsigned int major, minor;

	return text && sscanf(text, "%u:%u", &major, &minor) == 2 ? makedev(major, minor) : 0;
}

/* The kernel makes the node in /dev, which only root can open. */
dev_t device_create(const char *node, enum device_threads threads, device_opener *opener,
		    void *data)
{
	static const struct cuse_lowlevel_ops operations = {
		.open = device_open,
		.release = device_release,
		.read = device_read,
		.write = device_write,
		.ioctl = device_ioctl,
		.poll = device_poll,
	};
	static const char *const in_foreground[] = { "oledctl", "-f", NULL };
	const char *name = node + strlen("/dev/");
	g_autofree char *naming = g_strconcat("DEVNAME=", name, NULL);
	struct cuse_info info = {
		.dev_info_argc = 1,
		.dev_info_argv = (const char **)&naming,
		.flags = CUSE_UNRESTRICTED_IOCTL,
	};
	struct device *device = g_new(struct device, 1);
	struct fuse_buf greeting = {};
	struct fuse_session *session;
	int threaded;
	dev_t number;

	need_cuse();
	if (number_of(name))
		die("%s is served already", node);
	session = cuse_lowlevel_setup(2, (char **)in_foreground, &info, &operations, &threaded,
				      device);
	if (session && fuse_session_receive_buf(session, &greeting) > 0)
		fuse_session_process_buf(session, &greeting);
	free(greeting.mem);
	number = number_of(name);
	if (!number)
		die("cannot create %s through " CUSE_NODE, node);
	*device = (struct device){ opener, data, threads, session };
	g_thread_unref(g_thread_new("cuse", answer_calls, device));
	return number;
}

/* Whether the program that last opened one has ended. This tells once for each program. */
bool device_was_left(void)
{
	int opener = g_atomic_int_get(&last_opener);

	return opener && !g_atomic_int_get(&open_files) && kill(opener, 0) &&
	       g_atomic_int_compare_and_exchange(&last_opener, opener, 0);
}
