/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_SERVER_H
#define OLEDCTL_RUN_SERVER_H

#include <sys/types.h>

#include "run/settings.h"

/*
 * The server and its parent share a socket of packets. The server first sends the number of
 * its device, and then a struct bitmap for each picture of a preview. The parent sends one of
 * these bytes, or dies.
 */
enum ending {
	COMMAND_SUCCEEDED = 's',
	COMMAND_FAILED = 'f',
	COMMAND_KILLED = 'k',
};

/* The answer of a server that stays, for what the command has left running. Others just end. */
#define SERVER_STAYS 'S'

G_GNUC_NORETURN void server_run(const struct settings *settings, int parent_socket);

#endif
