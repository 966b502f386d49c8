/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_READER_H
#define OLEDCTL_READER_H

#include "lib/charset.h"

#define READER_MAX_LINE 8192

/* The lines of a file or a pipe, as UTF-8 and in bounded memory. */
struct reader {
	const char *path;
	int fd;
	struct charset charset;
	GString *text;		/* read, but not yet taken */
	guint64 number;		/* of the last line taken */
	const char *fault;	/* of that line, or NULL */
	bool ended, skipping, shortened;
};

void reader_open(struct reader *reader, const char *path, const char *encoding);
void reader_fill(struct reader *reader);
char *reader_take(struct reader *reader);
void reader_close(struct reader *reader);

#endif
