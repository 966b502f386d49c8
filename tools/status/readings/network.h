/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_NETWORK_H
#define OLEDCTL_NETWORK_H

#include <arpa/inet.h>
#include <glib.h>
#include <net/if.h>
#include <stdbool.h>

struct network {
	char address[INET6_ADDRSTRLEN];	/* or "" */
	char interface[IF_NAMESIZE];	/* the one with that address */
	bool lacks_interface;		/* that the settings name */
	double received, sent;		/* bytes a second, or NAN */

	double received_bytes, sent_bytes;
	gint64 bytes_time;
};

void network_find_address(struct network *network, const char *wanted);
void network_measure(struct network *network, const char *wanted);

#endif
