/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_LINKS_H
#define OLEDCTL_LINKS_H

#include <glib.h>
#include <net/if.h>
#include <stdbool.h>

/* In the order in which their addresses are worth showing. */
enum link_class {
	LINK_INNER,	/* it leads only to containers or virtual machines, or is down */
	LINK_TUNNEL,
	LINK_DIAL_UP,	/* PPP, which is a line as often as a tunnel */
	LINK_CARD,	/* or what holds one, such as a bridge, a bond or a VLAN */
};

GArray *links_read(void);
enum link_class links_classify(const GArray *links, const char *name);
bool links_have_card(const GArray *links);

#endif
