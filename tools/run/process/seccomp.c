// SPDX-License-Identifier: GPL-2.0-only
/*
 * Traps the calls that CUSE cannot serve: requests for GPIO lines, which return a new file, and
 * a write() of no bytes, which the kernel never passes on. The filter is no sandbox.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "lib/files.h"
#include "run/process/seccomp.h"

/* A program need not have our word size. Arm and x86 share these numbers of 32 bits. */
#define IOCTL_32	54
#define WRITE_32	4
#define IOCTL_ARM64	29
#define WRITE_ARM64	64

#define LOW_HALF	(GUINT32_TO_LE(1) == 1 ? 0 : 4)
#define AT(field)	offsetof(struct seccomp_data, field)

#define LOAD(offset)	BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offset)
#define RETURN(action)	BPF_STMT(BPF_RET | BPF_K, action)
/* The instruction at @here goes on at @there if it has loaded that value. */
#define IF_EQUAL(here, value, there) \
	BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, value, (there) - (here) - 1, 0)

enum place {
	ON_NATIVE = 4,
	ON_32 = ON_NATIVE + 4,
	ON_ARM64 = ON_32 + 4,
	ON_WRITE = ON_ARM64 + 4,
	ON_IOCTL = ON_WRITE + 3,
	ALLOW = ON_IOCTL + 4,
	NOTIFY,
};

/* For this process and all that it starts. Return the listener, or -1 with errno. */
int seccomp_install(bool traps_gpio)
{
	enum place on_ioctl = traps_gpio ? ON_IOCTL : ALLOW;
	struct sock_filter filter[] = {
		LOAD(AT(arch)),
		IF_EQUAL(1, AUDIT_ARCH_AARCH64, ON_ARM64),
		IF_EQUAL(2, AUDIT_ARCH_ARM, ON_32),
		IF_EQUAL(3, AUDIT_ARCH_I386, ON_32),

		[ON_NATIVE] = LOAD(AT(nr)),
		IF_EQUAL(ON_NATIVE + 1, SYS_write, ON_WRITE),
		IF_EQUAL(ON_NATIVE + 2, SYS_ioctl, on_ioctl),
		RETURN(SECCOMP_RET_ALLOW),

		[ON_32] = LOAD(AT(nr)),
		IF_EQUAL(ON_32 + 1, WRITE_32, ON_WRITE),
		IF_EQUAL(ON_32 + 2, IOCTL_32, on_ioctl),
		RETURN(SECCOMP_RET_ALLOW),

		[ON_ARM64] = LOAD(AT(nr)),
		IF_EQUAL(ON_ARM64 + 1, WRITE_ARM64, ON_WRITE),
		IF_EQUAL(ON_ARM64 + 2, IOCTL_ARM64, on_ioctl),
		RETURN(SECCOMP_RET_ALLOW),

		[ON_WRITE] = LOAD(AT(args[2]) + LOW_HALF),
		IF_EQUAL(ON_WRITE + 1, 0, NOTIFY),
		RETURN(SECCOMP_RET_ALLOW),

		[ON_IOCTL] = LOAD(AT(args[1]) + LOW_HALF),
		IF_EQUAL(ON_IOCTL + 1, GPIO_V2_GET_LINE_IOCTL, NOTIFY),
		IF_EQUAL(ON_IOCTL + 2, GPIO_GET_LINEHANDLE_IOCTL, NOTIFY),
		IF_EQUAL(ON_IOCTL + 3, GPIO_GET_LINEEVENT_IOCTL, NOTIFY),
		[ALLOW] = RETURN(SECCOMP_RET_ALLOW),
		[NOTIFY] = RETURN(SECCOMP_RET_USER_NOTIF),
	};
	struct sock_fprog program = { G_N_ELEMENTS(filter), filter };

	/* A signal must not take a caller away between getting a file and being told of it. */
	return syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER,
		       SECCOMP_FILTER_FLAG_NEW_LISTENER | SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV |
		       SECCOMP_FILTER_FLAG_SPEC_ALLOW, &program);
}

bool trap_receive(int listener, struct trap *trap)
{
	*trap = (struct trap){ .listener = listener };
	return !ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &trap->call);
}

bool trap_is_empty_write(const struct trap *trap)
{
	const struct seccomp_data *call = &trap->call.data;

	if (call->arch == AUDIT_ARCH_ARM || call->arch == AUDIT_ARCH_I386)
		return call->nr == WRITE_32;
	return call->nr == (call->arch == AUDIT_ARCH_AARCH64 ? WRITE_ARM64 : SYS_write);
}

/* Return a copy of another process's file, or -1. It allows what theirs does, and no more. */
static int process_copy_file(pid_t process, int fd)
{
	int handle = syscall(SYS_pidfd_open, process, 0);
	int copy = handle < 0 ? -1 : syscall(SYS_pidfd_getfd, handle, fd, 0);

	if (handle >= 0)
		close(handle);
	return copy;
}

/* A file that was found by the caller's pid is the caller's only if that still waits. */
static int if_still_waiting(const struct trap *trap, int fd)
{
	if (fd < 0 || !ioctl(trap->listener, SECCOMP_IOCTL_NOTIF_ID_VALID, &trap->call.id))
		return fd;
	close(fd);
	return -1;
}

/* Return a copy of the file that the call is for, or -1. */
int trap_copy_file(const struct trap *trap)
{
	g_autofree char *thread = g_strdup_printf("/proc/%u", trap->call.pid);
	g_autofree char *status = attribute_read(thread, "status");
	const char *process = status ? strstr(status, "\nTgid:") : NULL;

	if (!process)
		return -1;
	return if_still_waiting(trap, process_copy_file(atoi(process + strlen("\nTgid:")),
							trap->call.data.args[0]));
}

/* Return -1 on failure. */
int trap_open_memory(const struct trap *trap)
{
	g_autofree char *path = g_strdup_printf("/proc/%u/mem", trap->call.pid);

	return if_still_waiting(trap, open(path, O_RDWR | O_CLOEXEC));
}

/* Return its number in the caller, or minus an errno. */
int trap_give_file(const struct trap *trap, int fd)
{
	struct seccomp_notif_addfd gift = {
		.id = trap->call.id, .srcfd = fd, .newfd_flags = O_CLOEXEC
	};
	int number = ioctl(trap->listener, SECCOMP_IOCTL_NOTIF_ADDFD, &gift);

	return number < 0 ? -errno : number;
}

/* The result is 0, minus an errno, or TRAP_PASS. */
void trap_answer(const struct trap *trap, int result)
{
	struct seccomp_notif_resp answer = { .id = trap->call.id };

	if (result == TRAP_PASS)
		answer.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE;
	else
		answer.error = result;
	ioctl(trap->listener, SECCOMP_IOCTL_NOTIF_SEND, &answer);
}
