/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_SERVER_H
#define OLEDCTL_RUN_SERVER_H

#include "run/settings.h"

/*
 * The server and its parent share a socket of packets. The server first sends an array of
 * struct node, and then a struct bitmap for each picture of a preview. The reaper may hand it a
 * listener. Then the parent sends one of these bytes, or dies.
 */
enum outcome {
	COMMAND_EXITED = 'e',
	COMMAND_LEFT_DAEMON = 'd',
	COMMAND_KILLED = 'k',
};

/* The answer of a server that stays for a daemon. Others just end. */
#define SERVER_STAYS 'S'

G_GNUC_NORETURN void server_run(const struct settings *settings, int parent_socket);
void server_give_listener(int server_socket, int listener);

#endif
