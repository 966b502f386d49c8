// SPDX-License-Identifier: GPL-2.0-only
/* The address under which the machine is best reached, and the traffic there. */
#include <ifaddrs.h>
#include <linux/if_addr.h>
#include <math.h>
#include <stdio.h>

#include "status/readings/kernel_files.h"
#include "status/readings/links.h"
#include "status/readings/network.h"

#define LOOPBACK_NET	127
#define LINK_LOCAL_NET	0xa9fe
#define TEMPORARY	(IFA_F_TEMPORARY | IFA_F_DEPRECATED | IFA_F_TENTATIVE)

enum reach { REACH_NONE, REACH_LINK, REACH_TEMPORARY, REACH_SIX, REACH_FOUR };

/* The first of these in which two addresses differ decides. */
struct rank {
	guint8 is_given;	/* and not made up for want of DHCP */
	guint8 class, reach, route;
};

/*
 * A default route counts most, and of several the first, which the kernel uses. Where a VPN has
 * taken that, a route to its server still leads through the gateway.
 */
static guint8 judge_routes(const char *routes, const char *interface)
{
	unsigned int gateway, mask, rank = G_MAXUINT8, best = 0;
	char name[IF_NAMESIZE];

	while ((routes = strchr(routes, '\n'))) {
		if (sscanf(++routes, "%15s %*x %x %*x %*d %*d %*d %x", name, &gateway, &mask) != 3)
			continue;
		if (!strcmp(name, interface))
			best = MAX(best, mask ? !!gateway : rank);
		rank -= !mask && rank > 2;
	}
	return best;
}

/* Whether it is one of those that change for privacy's sake, or is about to go. */
static bool is_temporary(const struct in6_addr *address)
{
	char digits[2 * sizeof(*address) + 1];
	unsigned int flags;
	const char *line;

	for (size_t i = 0; i < sizeof(*address); i++)
		sprintf(digits + 2 * i, "%02x", address->s6_addr[i]);
	line = strstr(read_system_file("/proc/net/if_inet6"), digits);
	return line && sscanf(line, "%*s %*x %*x %*x %x", &flags) == 1 && flags & TEMPORARY;
}

static enum reach judge_address(const struct sockaddr *address, char *text)
{
	const struct sockaddr_in6 *six = (const void *)address;
	const struct sockaddr_in *four = (const void *)address;

	if (address->sa_family == AF_INET) {
		guint32 number = ntohl(four->sin_addr.s_addr);

		inet_ntop(AF_INET, &four->sin_addr, text, INET6_ADDRSTRLEN);
		return number >> 24 == LOOPBACK_NET ? REACH_NONE :
		       number >> 16 == LINK_LOCAL_NET ? REACH_LINK : REACH_FOUR;
	}
	if (address->sa_family != AF_INET6 || IN6_IS_ADDR_LOOPBACK(&six->sin6_addr) ||
	    IN6_IS_ADDR_LINKLOCAL(&six->sin6_addr))
		return REACH_NONE;
	inet_ntop(AF_INET6, &six->sin6_addr, text, INET6_ADDRSTRLEN);
	return is_temporary(&six->sin6_addr) ? REACH_TEMPORARY : REACH_SIX;
}

static bool leads_out(const GArray *links, struct rank rank)
{
	return rank.class == LINK_TUNNEL ? links_have_card(links) : rank.class != LINK_INNER;
}

void network_find_address(struct network *network, const char *wanted)
{
	g_autofree char *routes = g_strdup(read_system_file("/proc/net/route"));
	g_autoptr(GArray) links = links_read();
	char text[INET6_ADDRSTRLEN], chosen[IF_NAMESIZE];
	struct rank best = {};
	struct ifaddrs *all;

	*network->address = '\0';
	network->lacks_interface = wanted && !if_nametoindex(wanted);
	if (getifaddrs(&all))
		return;
	for (const struct ifaddrs *one = all; one; one = one->ifa_next) {
		/* A second address of eth0 may be labelled eth0:1. */
		g_autofree char *name = g_strndup(one->ifa_name, strcspn(one->ifa_name, ":"));
		enum reach reach = one->ifa_addr ? judge_address(one->ifa_addr, text) : REACH_NONE;
		struct rank rank;

		if (!reach || !(one->ifa_flags & IFF_RUNNING) || (wanted && strcmp(name, wanted)))
			continue;
		rank = (struct rank){
			reach != REACH_LINK, links_classify(links, name), reach,
			judge_routes(routes, name)
		};
		/* An address on the loopback is a service's, and the last resort. */
		if (one->ifa_flags & IFF_LOOPBACK)
			rank.class = LINK_INNER;
		else if (!wanted && !leads_out(links, rank))
			continue;
		if (memcmp(&rank, &best, sizeof(rank)) <= 0)
			continue;
		best = rank;
		g_strlcpy(network->address, text, sizeof(network->address));
		g_strlcpy(chosen, name, sizeof(chosen));
	}
	freeifaddrs(all);
	if (*network->address && strcmp(network->interface, chosen)) {
		g_strlcpy(network->interface, chosen, sizeof(network->interface));
		network->bytes_time = 0;
	}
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

void network_measure(struct network *network, const char *wanted)
{
	gint64 now = g_get_monotonic_time();
	double seconds = network->bytes_time ? MAX(1, now - network->bytes_time) / 1e6 : INFINITY;
	double received, sent;

	if (!count_bytes(wanted ?: network->interface, &received, &sent)) {
		network->received = NAN;
		network->sent = NAN;
		network->bytes_time = 0;
		return;
	}
	/* The counters start again when an interface does. */
	network->received = MAX(0, received - network->received_bytes) / seconds;
	network->sent = MAX(0, sent - network->sent_bytes) / seconds;
	network->received_bytes = received;
	network->sent_bytes = sent;
	network->bytes_time = now;
}
