// SPDX-License-Identifier: GPL-2.0-only
/* Text is UTF-8, unless its byte-order mark or --encoding names another character set. */
#include <errno.h>

#include "lib/charset.h"
#include "lib/report.h"

#define REPLACEMENT_CHARACTER	0xfffd

static const struct mark {
	const char *bytes;
	size_t size;
	const char *name;
} marks[] = {
	{ "\xef\xbb\xbf", 3, "UTF-8" },
	{ "\xff\xfe\0\0", 4, "UTF-32LE" },
	{ "\0\0\xfe\xff", 4, "UTF-32BE" },
	{ "\xff\xfe", 2, "UTF-16LE" },
	{ "\xfe\xff", 2, "UTF-16BE" },
};

/* If more bytes are to come, the start of a mark is found too. */
static const struct mark *find_mark(const void *bytes, size_t size, bool last)
{
	for (const struct mark *mark = marks; mark < marks + G_N_ELEMENTS(marks); mark++)
		if ((size >= mark->size || !last) &&
		    !memcmp(bytes, mark->bytes, MIN(size, mark->size)))
			return mark;
	return NULL;
}

/* Return the set that a byte-order mark at the start names, or NULL. */
const char *charset_of_mark(const void *bytes, size_t size)
{
	const struct mark *mark = find_mark(bytes, size, true);

	return mark ? mark->name : NULL;
}

/* Return false if the bytes so far may yet become a byte-order mark. */
static bool open_converter(struct charset *charset, bool last)
{
	const struct mark *mark = find_mark(charset->pending->str, charset->pending->len, last);
	const char *name = mark ? mark->name : charset->requested ?: "UTF-8";

	if (mark && mark->size > charset->pending->len)
		return false;
	g_string_erase(charset->pending, 0, mark ? mark->size : 0);
	charset->name = name;
	/* iconv lacks this name, by which editors mean Windows' Western set. */
	charset->converter = iconv_open("UTF-8", g_ascii_strcasecmp(name, "Latin-1") ? name :
					"WINDOWS-1252");
	if (charset->converter == (iconv_t)-1)
		die("unknown encoding '%s'; --encoding takes the names that iconv -l lists", name);
	return true;
}

static void reject(struct charset *charset, GString *out, guint8 byte)
{
	if (!charset->warned)
		(charset->lenient ? note : die)("%s, line %" G_GUINT64_FORMAT
			": byte 0x%02x is not %s text; name its --encoding, such as GBK or Latin-1",
			charset->source, charset->newlines + 1, byte, charset->name);
	charset->warned = true;
	g_string_append_unichar(out, REPLACEMENT_CHARACTER);
}

/* iconv lets zero bytes through, and numbers beyond Unicode. */
static void append(struct charset *charset, GString *out, const char *text, const char *end)
{
	while (text < end) {
		const char *valid_end;

		g_utf8_validate_len(text, end - text, &valid_end);
		g_string_append_len(out, text, valid_end - text);
		for (; text < valid_end; text++)
			charset->newlines += *text == '\n';
		if (text < end)
			reject(charset, out, *text++);
	}
}

/* Return the valid UTF-8 that these bytes complete. */
char *charset_decode(struct charset *charset, const void *bytes, size_t size, bool last)
{
	GString *out;
	size_t left;
	char *in;

	charset->pending = g_string_append_len(charset->pending ?: g_string_new(""), bytes, size);
	if (!charset->name && !open_converter(charset, last))
		return g_strdup("");
	out = g_string_new(NULL);
	in = charset->pending->str;
	left = charset->pending->len;
	while (left || last) {
		char buffer[1024], *to = buffer;
		size_t room = sizeof(buffer);
		/* A call without input gets the letter that some sets hold back for an accent. */
		bool flush = !left;
		size_t result = iconv(charset->converter, flush ? NULL : &in, &left, &to, &room);
		int error = result == (size_t)-1 ? errno : 0;

		append(charset, out, buffer, to);
		if (flush || (error == EINVAL && !last))
			break;
		if (error && error != E2BIG) {
			reject(charset, out, *in++);
			left--;
		}
	}
	g_string_erase(charset->pending, 0, charset->pending->len - left);
	return g_string_free(out, FALSE);
}

void charset_close(struct charset *charset)
{
	if (charset->name)
		iconv_close(charset->converter);
	g_string_free(charset->pending, TRUE);
}
