// SPDX-License-Identifier: GPL-2.0-only
/*
 * The thread that answers trapped calls. It reads a request once, and acts on its own copy,
 * through the caller's own file. Whatever is not for a stand-in is passed to the kernel.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c.h>
#include <linux/i2c-dev.h>
#include <poll.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "run/bus/device.h"
#include "run/bus/gpio_lines.h"
#include "run/process/listener.h"
#include "run/process/seccomp.h"

/* A call on one of our own devices. */
struct own_call {
	int (*make)(const struct own_call *call);
	int fd;			/* the only file that it can use */
	const struct trap *trap;
	const char *node;
};

static void close_files(unsigned int first, unsigned int last)
{
	syscall(SYS_close_range, first, last, 0);
}

static void *make_own_call(void *data)
{
	const struct own_call *call = data;
	int result;

	if (unshare(CLONE_FILES))
		return GINT_TO_POINTER(-errno);
	if (call->fd)
		close_files(0, call->fd - 1);
	close_files(call->fd + 1, UINT_MAX);
	result = call->make(call);
	close_files(0, UINT_MAX);
	return GINT_TO_POINTER(result);
}

/*
 * If the server is killed meanwhile, the call ends only once /dev/cuse has been closed. So it
 * is made by a thread that has let go of that file.
 */
static int call_own_device(struct own_call call)
{
	return GPOINTER_TO_INT(g_thread_join(g_thread_new("own call", make_own_call, &call)));
}

/* On the wire, this is a write of no bytes. */
static int write_quick(const struct own_call *call)
{
	struct i2c_smbus_ioctl_data quick = { I2C_SMBUS_WRITE, 0, I2C_SMBUS_QUICK };

	return ioctl(call->fd, I2C_SMBUS, &quick) ? -errno : 0;
}

static int answer_empty_write(const struct listener *listener, const struct trap *trap, int fd)
{
	struct stat file;

	if (trap->call.data.args[2] || fstat(fd, &file) || !S_ISCHR(file.st_mode) ||
	    (fcntl(fd, F_GETFL) & O_ACCMODE) == O_RDONLY)
		return TRAP_PASS;
	for (guint i = 0; i < listener->i2c_devices->len; i++)
		if (file.st_rdev == g_array_index(listener->i2c_devices, dev_t, i))
			return call_own_device((struct own_call){ write_quick, fd });
	return TRAP_PASS;
}

/* What the next open() of the lines' device gets. */
static struct open_file *_Atomic ready_lines;

static int take_ready_lines(void *unused G_GNUC_UNUSED, struct open_file **file)
{
	*file = atomic_exchange(&ready_lines, NULL);
	return *file ? 0 : -ENXIO;
}

static int open_and_give(const struct own_call *call)
{
	int fd = open(call->node, O_RDONLY | O_CLOEXEC);

	return fd < 0 ? -errno : trap_give_file(call->trap, fd);
}

/* It takes @file. Return its number in the caller, or minus an errno. */
static int give_lines(const struct listener *listener, const struct trap *trap,
		      struct open_file *file)
{
	static dev_t device;
	int number;

	if (!device)
		device = device_create(listener->lines_node, SEVERAL_THREADS, take_ready_lines,
				       NULL);
	atomic_store(&ready_lines, file);
	number = call_own_device((struct own_call){
		open_and_give, listener->fd, trap, listener->lines_node
	});
	if (!take_ready_lines(NULL, &file))
		file->calls->close(file);
	return number;
}

static int request_lines(const struct listener *listener, const struct trap *trap,
			 struct gpio_chip chip, int memory)
{
	struct line_request request = { .ioctl = trap->call.data.args[1] };
	size_t size = MIN(_IOC_SIZE(request.ioctl), sizeof(request.v2));
	off_t address = trap->call.data.args[2];
	struct open_file *file;
	const guint32 *offsets;
	int result;

	if (pread(memory, &request.v2, size, address) != (ssize_t)size)
		return TRAP_PASS;
	for (int i = gpio_lines_named(&request, &offsets); i--;)
		gpio_note_button(chip.fd, offsets[i]);
	result = gpio_lines_open(listener->targets, chip, &request, &file);
	if (!file)
		return result ?: TRAP_PASS;
	result = give_lines(listener, trap, file);
	if (result < 0)
		return result;
	/* Each kind of request ends in the number of the new file. */
	if (pwrite(memory, &result, sizeof(result), address + size - sizeof(result)) < 0)
		return -EFAULT;
	return 0;
}

static int answer_ioctl(const struct listener *listener, const struct trap *trap, int fd)
{
	struct gpio_chip chip = { fd, gpio_chip_of(fd) };
	int memory = chip.number ? trap_open_memory(trap) : -1, result;

	if (memory < 0)
		return TRAP_PASS;
	result = request_lines(listener, trap, chip, memory);
	close(memory);
	return result;
}

static int answer(const struct listener *listener, const struct trap *trap)
{
	int fd = trap_copy_file(trap), result;

	if (fd < 0)
		return TRAP_PASS;
	if (trap_is_empty_write(trap))
		result = answer_empty_write(listener, trap, fd);
	else
		result = answer_ioctl(listener, trap, fd);
	close(fd);
	return result;
}

static void *answer_traps(void *data)
{
	const struct listener *listener = data;
	struct pollfd input = { listener->fd, POLLIN };
	struct trap trap;

	while (!(input.revents & POLLHUP))
		if (poll(&input, 1, -1) > 0 && input.revents & POLLIN &&
		    trap_receive(listener->fd, &trap))
			trap_answer(&trap, answer(listener, &trap));
	return NULL;
}

void listener_start(struct listener *listener)
{
	g_thread_unref(g_thread_new("listener", answer_traps, listener));
}
