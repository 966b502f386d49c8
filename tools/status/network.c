// SPDX-License-Identifier: GPL-2.0-only
/* The address under which the machine is best reached, and the traffic there. */
#include <ifaddrs.h>
#include <math.h>
#include <stdio.h>

#include "status/readings.h"

#define LOOPBACK_NET	127
#define LINK_LOCAL_NET	0xa9fe

/* Of several default routes, the kernel lists the one that it uses first. */
static void find_default_route(char *interface)
{
	const char *line = read_system_file("/proc/net/route");
	unsigned int destination, mask;

	while ((line = strchr(line, '\n')))
		if (sscanf(++line, "%15s %x %*x %*x %*d %*d %*d %x", interface, &destination,
			   &mask) == 3 && !destination && !mask)
			return;
	*interface = '\0';
}

/* Return how good an address is to show, where 0 is not at all, and its text. */
static int judge(const struct sockaddr *address, char *text)
{
	const struct sockaddr_in6 *six = (const void *)address;
	const struct sockaddr_in *four = (const void *)address;

	if (address->sa_family == AF_INET) {
		guint32 number = ntohl(four->sin_addr.s_addr);

		inet_ntop(AF_INET, &four->sin_addr, text, INET6_ADDRSTRLEN);
		return number >> 24 == LOOPBACK_NET ? 0 : number >> 16 == LINK_LOCAL_NET ? 1 : 3;
	}
	if (address->sa_family != AF_INET6 || IN6_IS_ADDR_LOOPBACK(&six->sin6_addr) ||
	    IN6_IS_ADDR_LINKLOCAL(&six->sin6_addr))
		return 0;
	inet_ntop(AF_INET6, &six->sin6_addr, text, INET6_ADDRSTRLEN);
	return 2;
}

void network_find_address(struct readings *readings, const char *wanted)
{
	char routed[IF_NAMESIZE], text[INET6_ADDRSTRLEN];
	struct ifaddrs *all;
	int best = 0;

	*readings->address = '\0';
	if (getifaddrs(&all))
		return;
	find_default_route(routed);
	for (const struct ifaddrs *one = all; one; one = one->ifa_next) {
		/* A second address of eth0 may be labelled eth0:1. */
		g_autofree char *name = g_strndup(one->ifa_name, strcspn(one->ifa_name, ":"));
		int merit = one->ifa_addr ? judge(one->ifa_addr, text) : 0;

		if (!merit || !(one->ifa_flags & IFF_RUNNING) || (wanted && strcmp(name, wanted)))
			continue;
		merit = 2 * merit + !strcmp(name, routed);
		if (merit <= best)
			continue;
		best = merit;
		g_strlcpy(readings->address, text, sizeof(readings->address));
		if (strcmp(readings->interface, name))
			readings->bytes_time = 0;
		g_strlcpy(readings->interface, name, sizeof(readings->interface));
	}
	freeifaddrs(all);
}

/* A line has eight numbers of what was received, and then those of what was sent. */
static void parse_counters(char *line, double *received, double *sent)
{
	*received = strtoull(line, &line, 10);
	for (int i = 0; i < 8; i++)
		*sent = strtoull(line, &line, 10);
}

static bool count_bytes(const char *interface, double *received, double *sent)
{
	const char *line = read_system_file("/proc/net/dev");
	size_t length = strlen(interface);

	while ((line = strchr(line, '\n'))) {
		line += 1 + strspn(line + 1, " ");
		if (!strncmp(line, interface, length) && line[length] == ':') {
			parse_counters((char *)line + length + 1, received, sent);
			return true;
		}
	}
	return false;
}

void network_measure(struct readings *readings, const char *wanted)
{
	gint64 now = g_get_monotonic_time();
	double seconds = readings->bytes_time ? MAX(1, now - readings->bytes_time) / 1e6 : INFINITY;
	double received, sent;

	if (!count_bytes(wanted ?: readings->interface, &received, &sent)) {
		readings->received = NAN;
		readings->sent = NAN;
		readings->bytes_time = 0;
		return;
	}
	/* The counters start again when an interface does. */
	readings->received = MAX(0, received - readings->received_bytes) / seconds;
	readings->sent = MAX(0, sent - readings->sent_bytes) / seconds;
	readings->received_bytes = received;
	readings->sent_bytes = sent;
	readings->bytes_time = now;
}
