// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guest's end of harness/link.py. It makes system calls and runs
 * commands for the host, so that test clients can be written there.
 *
 * Each request is served by the thread that read it, while another thread
 * reads the next. A call that blocks therefore holds up no other.
 */
#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <linux/types.h>

#define ARGS 7
#define CHUNK 16384

enum op { SYSCALL, READ_FILE, WRITE_FILE, DRAIN, PEEK, POKE, SPAWN };

/* Followed by the payload, then by the 32-bit offsets of pointers in it. */
struct request {
	__u32 id;
	__u32 op;
	__u32 size;
	__u32 pointers;
	__u32 reply_size;	/* how much of the payload goes back */
	__u32 pointer_args;	/* bit n: args[n] is an offset in the payload */
	__u64 args[ARGS];
};

struct reply {
	__u32 id;
	__u32 size;
	__s64 result;		/* negative: an errno */
	char payload[];
};

static pthread_mutex_t reading = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t writing = PTHREAD_MUTEX_INITIALIZER;
static atomic_int idle_threads;
static __thread sigjmp_buf *on_fault;
static FILE *from_host;
static int port;

static struct reply *resize(struct reply *reply, size_t size)
{
	reply = realloc(reply, sizeof(*reply) + size);
	if (!reply)
		err(1, "realloc");
	return reply;
}

static void receive(void *data, size_t size)
{
	if (size && fread(data, size, 1, from_host) != 1)
		errx(1, "the host has gone");
}

static long write_all(int fd, const void *data, size_t size)
{
	do {
		ssize_t done = write(fd, data, size);

		if (done < 0)
			return -errno;
		data += done;
		size -= done;
	} while (size);
	return 0;
}

static long drain(int fd, struct reply **reply)
{
	ssize_t got;

	do {
		*reply = resize(*reply, (*reply)->size + CHUNK);
		got = read(fd, (*reply)->payload + (*reply)->size, CHUNK);
		if (got > 0)
			(*reply)->size += got;
	} while (got > 0);
	return got && errno != EAGAIN ? -errno : 0;
}

static void fault(int number)
{
	if (!on_fault)
		errx(1, "signal %d", number);
	siglongjmp(*on_fault, 1);
}

/* A mapping may outlive its device, and touching it must not kill us. */
static long copy(void *to, const void *from, size_t size)
{
	sigjmp_buf here;

	if (sigsetjmp(here, 0)) {
		on_fault = NULL;
		return -EFAULT;
	}
	on_fault = &here;
	atomic_signal_fence(memory_order_seq_cst);
	memcpy(to, from, size);
	atomic_signal_fence(memory_order_seq_cst);
	on_fault = NULL;
	return 0;
}

static long spawn(char *command, const unsigned long *stdio)
{
	posix_spawn_file_actions_t actions;
	posix_spawnattr_t attr;
	int fd, error;
	pid_t pid;

	posix_spawnattr_init(&attr);
	posix_spawnattr_setflags(&attr, POSIX_SPAWN_SETSID);
	posix_spawn_file_actions_init(&actions);
	for (fd = 0; fd < 3; fd++)
		posix_spawn_file_actions_adddup2(&actions, stdio[fd], fd);
	error = posix_spawn(&pid, "/bin/sh", &actions, &attr,
			    (char *[]){ "sh", "-c", command, NULL }, environ);
	posix_spawn_file_actions_destroy(&actions);
	return error ? -error : pid;
}

static __s64 perform(const struct request *request, struct reply **reply)
{
	char *payload = (*reply)->payload;
	unsigned long arg[ARGS];
	long result;
	int fd;

	for (int i = 0; i < ARGS; i++)
		arg[i] = request->args[i];
	switch (request->op) {
	case SYSCALL:
		result = syscall(arg[0], arg[1], arg[2], arg[3], arg[4], arg[5],
				 arg[6]);
		/* On a 32-bit kernel an address can look negative. */
		return result == -1 ? -errno : (__s64)(unsigned long)result;
	case READ_FILE:
		fd = open(payload, O_RDONLY | O_CLOEXEC | O_NOCTTY);
		if (fd < 0)
			return -errno;
		result = drain(fd, reply);
		close(fd);
		return result;
	case WRITE_FILE:
		fd = open(payload, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC |
			  O_NOCTTY, 0644);
		if (fd < 0)
			return -errno;
		result = write_all(fd, payload + arg[0], request->size - arg[0]);
		close(fd);
		return result;
	case DRAIN:
		return drain(arg[0], reply);
	case PEEK:
		*reply = resize(*reply, arg[1]);
		(*reply)->size = arg[1];
		return copy((*reply)->payload, (void *)arg[0], arg[1]);
	case POKE:
		return copy((void *)arg[0], payload, request->size);
	case SPAWN:
		return spawn(payload, arg);
	}
	return -EINVAL;
}

/* The payload is read into the reply, where a system call then edits it. */
static struct reply *next_request(struct request *request)
{
	struct reply *reply;
	__u32 i, offset;

	receive(request, sizeof(*request));
	reply = resize(NULL, request->size);
	reply->id = request->id;
	reply->size = request->reply_size;
	receive(reply->payload, request->size);
	for (i = 0; i < request->pointers; i++) {
		receive(&offset, sizeof(offset));
		*(__u64 *)(reply->payload + offset) += (unsigned long)reply->payload;
	}
	for (i = 0; i < ARGS; i++)
		if (request->pointer_args >> i & 1)
			request->args[i] += (unsigned long)reply->payload;
	return reply;
}

static void *serve(void *unused)
{
	for (;;) {
		struct request request;
		struct reply *reply;
		pthread_t thread;
		__s64 result;

		idle_threads++;
		pthread_mutex_lock(&reading);
		reply = next_request(&request);
		pthread_mutex_unlock(&reading);
		if (!--idle_threads && pthread_create(&thread, NULL, serve, NULL))
			errx(1, "no more threads");

		result = perform(&request, &reply);
		reply->result = result;

		pthread_mutex_lock(&writing);
		if (write_all(port, reply, sizeof(*reply) + reply->size))
			err(1, "write to the host");
		pthread_mutex_unlock(&writing);
		free(reply);
	}
	return unused;
}

int main(int argc, char **argv)
{
	struct sigaction action = { .sa_handler = fault, .sa_flags = SA_NODEFER };
	struct reply hello = { };

	if (argc != 2)
		errx(2, "usage: guestd PORT");
	port = open(argv[1], O_RDWR | O_CLOEXEC);
	if (port < 0)
		err(1, "%s", argv[1]);
	from_host = fdopen(port, "r");
	sigaction(SIGSEGV, &action, NULL);
	sigaction(SIGBUS, &action, NULL);
	if (write_all(port, &hello, sizeof(hello)))
		err(1, "write to the host");
	serve(NULL);
}
