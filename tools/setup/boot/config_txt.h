/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CONFIG_TXT_H
#define OLEDCTL_CONFIG_TXT_H

#include <glib.h>
#include <stdbool.h>

enum applies { APPLIES_NOT, APPLIES_MAYBE, APPLIES };

/* "dtoverlay=a,b=1" gives two of these: dtoverlay with "a", and dtparam with "b=1". */
struct config_entry {
	const char *key, *value;
	const char *overlay;	/* the last one named, to which a dtparam may belong */
	const char *file;
	int line;
	enum applies applies;	/* to this board */
};

const struct config_entry *config_txt_read(const char *folder, const char *model);

#endif
