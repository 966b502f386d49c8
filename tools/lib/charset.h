/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CHARSET_H
#define OLEDCTL_CHARSET_H

#include <glib.h>
#include <iconv.h>
#include <stdbool.h>

/* Turns a stream of bytes into UTF-8. Set the first three members and zero the rest. */
struct charset {
	const char *source;	/* what messages call the stream */
	const char *requested;	/* by --encoding, or NULL */
	bool lenient;		/* a stream that must outlive the error about a bad byte */

	const char *name;	/* NULL until it is clear whether a mark has come */
	iconv_t converter;
	GString *pending;
	guint64 newlines;
	bool warned;
};

const char *charset_of_mark(const void *bytes, size_t size);
char *charset_decode(struct charset *charset, const void *bytes, size_t size, bool last);
void charset_close(struct charset *charset);

#endif
