/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_REGISTRY_H
#define OLEDCTL_REGISTRY_H

#include <glib.h>
#include <iconv.h>
#include <stdbool.h>

/* The character set in which an X font numbers its glyphs. All zero is Unicode. */
struct registry {
	iconv_t converter;
	bool converts;
	bool high_bits;		/* the converter wants bit 7 set in both bytes of a code */
};

void registry_open(struct registry *registry, const char *name, const char *encoding);
gunichar registry_character(const struct registry *registry, unsigned int code);
void registry_close(struct registry *registry);

#endif
