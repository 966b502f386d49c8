// SPDX-License-Identifier: GPL-2.0-only
/* Which network interfaces lead out of the machine. */
#include "status/readings/links.h"

#include <linux/rtnetlink.h>
#include <sys/socket.h>
#include <unistd.h>

#define MAX_STACKING	8
#define DUMP_BYTES	32768

struct link {
	int index, master, lower;
	unsigned int flags;
	bool lower_is_foreign;	/* in another network namespace */
	char name[IF_NAMESIZE];
	char kind[16];		/* "" for hardware */
};

static void copy_text(char *to, size_t size, const struct rtattr *attribute)
{
	memcpy(to, RTA_DATA(attribute), MIN(size - 1, RTA_PAYLOAD(attribute)));
}

static void read_kind(struct link *link, const struct rtattr *info)
{
	int left = RTA_PAYLOAD(info);

	for (struct rtattr *at = RTA_DATA(info); RTA_OK(at, left); at = RTA_NEXT(at, left))
		if (at->rta_type == IFLA_INFO_KIND)
			copy_text(link->kind, sizeof(link->kind), at);
}

static void add_link(GArray *links, struct nlmsghdr *message)
{
	struct ifinfomsg *info = NLMSG_DATA(message);
	struct link link = { info->ifi_index, .flags = info->ifi_flags };
	int left = IFLA_PAYLOAD(message);

	for (struct rtattr *at = IFLA_RTA(info); RTA_OK(at, left); at = RTA_NEXT(at, left)) {
		if (at->rta_type == IFLA_IFNAME)
			copy_text(link.name, sizeof(link.name), at);
		else if (at->rta_type == IFLA_MASTER)
			link.master = *(int *)RTA_DATA(at);
		else if (at->rta_type == IFLA_LINK)
			link.lower = *(int *)RTA_DATA(at);
		else if (at->rta_type == IFLA_LINK_NETNSID)
			link.lower_is_foreign = true;
		else if ((at->rta_type & NLA_TYPE_MASK) == IFLA_LINKINFO)
			read_kind(&link, at);
	}
	g_array_append_val(links, link);
}

/* Return whether more is to come. */
static bool add_links(GArray *links, char *messages, size_t size)
{
	for (size_t at = 0; at + sizeof(struct nlmsghdr) <= size;) {
		struct nlmsghdr *message = (struct nlmsghdr *)(messages + at);

		if (message->nlmsg_type != RTM_NEWLINK || message->nlmsg_len > size - at)
			return false;
		add_link(links, message);
		at += NLMSG_ALIGN(message->nlmsg_len);
	}
	return true;
}

/* Only netlink tells an interface's kind, and sysfs may be that of another namespace. */
GArray *links_read(void)
{
	const struct {
		struct nlmsghdr header;
		struct ifinfomsg info;
	} request = { { sizeof(request), RTM_GETLINK, NLM_F_REQUEST | NLM_F_DUMP } };
	GArray *links = g_array_new(FALSE, FALSE, sizeof(struct link));
	g_autofree char *messages = g_malloc(DUMP_BYTES);
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
	ssize_t got;

	if (fd < 0)
		return links;
	got = send(fd, &request, sizeof(request), 0);
	while (got > 0 && (got = recv(fd, messages, DUMP_BYTES, 0)) > 0)
		if (!add_links(links, messages, got))
			break;
	close(fd);
	return links;
}

static bool begins_with_any(const char *name, const char *const *prefixes)
{
	while (*prefixes && !g_str_has_prefix(name, *prefixes))
		prefixes++;
	return *prefixes;
}

/* In a container the card is a veth too, so for such kinds only the name tells. */
static enum link_class classify_single(const struct link *link)
{
	static const char *const cards[] = { "eth", "en", "wl", "host", NULL };
	static const char *const guests[] = {
		"veth", "ve-", "vnet", "vif", "virbr", "vboxnet", "vmnet", "docker", "lxc", "cali",
		"cilium", "flannel", "kube-", "nodelocal", "dummy", NULL
	};

	if (begins_with_any(link->name, guests))
		return LINK_INNER;
	if (!*link->kind || begins_with_any(link->name, cards))
		return LINK_CARD;
	if (!strcmp(link->kind, "veth") || !strcmp(link->kind, "dummy"))
		return link->master ? LINK_INNER : LINK_CARD;
	if (!strcmp(link->kind, "ppp"))
		return LINK_DIAL_UP;
	if (!strcmp(link->kind, "openvswitch") || link->lower_is_foreign)
		return LINK_DIAL_UP;
	return link->master ? LINK_INNER : LINK_TUNNEL;
}

static enum link_class classify(const GArray *links, const struct link *link, int depth)
{
	static const char *const masters[] = { "bridge", "bond", "team", "batadv", NULL };
	static const char *const stacked[] = { "vlan", "macvlan", "ipvlan", "macsec", "dsa", NULL };
	bool holds = g_strv_contains(masters, link->kind);
	enum link_class best = LINK_INNER;

	if (!(link->flags & IFF_RUNNING) || depth == MAX_STACKING)
		return LINK_INNER;
	if (!holds && (!g_strv_contains(stacked, link->kind) || link->lower_is_foreign))
		return classify_single(link);
	for (unsigned int i = 0; i < links->len; i++) {
		const struct link *other = &g_array_index(links, struct link, i);

		if (holds ? other->master == link->index : other->index == link->lower) {
			enum link_class class = classify(links, other, depth + 1);

			best = MAX(best, class);
		}
	}
	return best;
}

enum link_class links_classify(const GArray *links, const char *name)
{
	for (unsigned int i = 0; i < links->len; i++)
		if (!strcmp(g_array_index(links, struct link, i).name, name))
			return classify(links, &g_array_index(links, struct link, i), 0);
	return LINK_INNER;
}

/* Whether any cable is in. Without that a tunnel leads nowhere, though it is up. */
bool links_have_card(const GArray *links)
{
	for (unsigned int i = 0; i < links->len; i++) {
		const struct link *link = &g_array_index(links, struct link, i);

		if (!(link->flags & IFF_LOOPBACK) && classify(links, link, 0) >= LINK_DIAL_UP)
			return true;
	}
	return false;
}
