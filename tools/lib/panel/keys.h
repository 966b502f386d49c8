/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_KEYS_H
#define OLEDCTL_KEYS_H

#include "lib/panel/panel.h"

/* The input device that turns pages. Begin with keys_init(). */
struct keys {
	int fd;		/* or -1 */
	gint64 sought_ms;
	bool warned;
};

void keys_init(struct keys *keys);
void keys_seek(struct keys *keys, const char *named, const struct panel *panel);
int keys_read(struct keys *keys);
void keys_close(struct keys *keys);

#endif
