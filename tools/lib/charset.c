// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing the character set of text: a byte-order mark decides, then
 * --encoding, then whether it is UTF-8, then the locale.
 */
#include <errno.h>
#include <langinfo.h>

#include "lib/charset.h"
#include "lib/report.h"

#define REPLACEMENT_CHARACTER	0xfffd

static const struct {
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

/* Return the set that a byte-order mark at the start names, or NULL. */
const char *charset_of_mark(const void *bytes, size_t size)
{
	for (size_t i = 0; i < G_N_ELEMENTS(marks); i++)
		if (size >= marks[i].size && !memcmp(bytes, marks[i].bytes, marks[i].size))
			return marks[i].name;
	return NULL;
}

static bool begins_mark(const GString *bytes)
{
	for (size_t i = 0; i < G_N_ELEMENTS(marks); i++)
		if (bytes->len < marks[i].size && !memcmp(bytes->str, marks[i].bytes, bytes->len))
			return true;
	return false;
}

/* Unmarked UTF-16 shows by the zero halves of its ASCII characters, all on one side. */
static const char *unmarked_utf16(const GString *bytes)
{
	size_t zeros[2] = {};

	for (size_t i = 0; i < bytes->len; i++)
		zeros[i % 2] += !bytes->str[i];
	if (zeros[1] > 4 * zeros[0] && zeros[1] > bytes->len / 8)
		return "UTF-16LE";
	if (zeros[0] > 4 * zeros[1] && zeros[0] > bytes->len / 8)
		return "UTF-16BE";
	return NULL;
}

static const char *locale_charset(void)
{
	const char *name = nl_langinfo(CODESET);
	static const char *const variables[] = { "LC_ALL", "LC_CTYPE", "LANG" };

	if (strcmp(name, "ANSI_X3.4-1968"))
		return name;
	/* A locale that is not installed, as after an ssh login, still names its set. */
	for (size_t i = 0; i < G_N_ELEMENTS(variables); i++) {
		name = getenv(variables[i]);
		if (name && *name)
			return strchr(name, '.') ? strchr(name, '.') + 1 : "UTF-8";
	}
	return "UTF-8";
}

/* Files said to be in these sets are mostly in Windows' larger versions of them. */
static const char *superset(const char *name)
{
	if (g_regex_match_simple("^(latin-?1|iso-?8859-?1)$", name, G_REGEX_CASELESS, 0))
		return "WINDOWS-1252";
	return g_ascii_strcasecmp(name, "GB2312") ? name : "GBK";
}

/* Return NULL if the bytes do not tell yet. */
static const char *guess_charset(const GString *bytes, bool last)
{
	const char *at = bytes->str, *end = at + bytes->len;
	gunichar highest = 0;

	for (; at < end; at = g_utf8_next_char(at)) {
		gunichar character = *at ? g_utf8_get_char_validated(at, end - at) : 0;

		if (character == (gunichar)-2 && !last)
			break;
		if (!g_unichar_validate(character))
			return locale_charset();
		highest = MAX(highest, character);
	}
	if (highest < 0x80)
		return NULL;
	/* A few GBK characters can pass for two-byte UTF-8, but hardly for longer. */
	if (highest < 0x800 && !g_ascii_strncasecmp(locale_charset(), "GB", 2))
		return locale_charset();
	return "UTF-8";
}

static void choose(struct charset *charset, bool last)
{
	const GString *bytes = charset->pending;
	const char *name = charset->offset ? NULL : charset_of_mark(bytes->str, bytes->len);

	if (!name)
		name = charset->requested;
	if (!name && !charset->offset)
		name = unmarked_utf16(bytes);
	if (!name)
		name = guess_charset(bytes, last);
	if (!name)
		return;
	charset->name = g_strdup(name);
	charset->converter = iconv_open("UTF-8", superset(name));
	if (charset->converter == (iconv_t)-1)
		die("unknown encoding '%s'; --encoding takes the names that iconv -l lists", name);
}

static guint64 count_newlines(const GString *text)
{
	guint64 count = 0;

	for (size_t i = 0; i < text->len; i++)
		count += text->str[i] == '\n';
	return count;
}

/* Pass over one byte that is no text; the decoded text before it is in out. */
static void reject(struct charset *charset, GString *out, guint8 byte)
{
	if (!charset->warned)
		note("%s, line %" G_GUINT64_FORMAT ": byte 0x%02x is not %s text; %s",
		     charset->source, charset->newlines + count_newlines(out) + 1, byte,
		     charset->name ?: "UTF-8", "name its --encoding, such as GBK or Latin-1");
	if (!charset->lenient)
		exit(EXIT_FAILURE);
	charset->warned = true;
	g_string_append_unichar(out, REPLACEMENT_CHARACTER);
}

static void append(struct charset *charset, GString *out, const char *text, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		if (text[i])
			g_string_append_c(out, text[i]);
		else
			reject(charset, out, 0);
	}
}

/* Return how many of the pending bytes were used. */
static size_t convert(struct charset *charset, GString *out, bool last)
{
	char *in = charset->pending->str;
	size_t left = charset->pending->len;

	while (left) {
		char buffer[1024], *to = buffer;
		size_t room = sizeof(buffer);
		int error = iconv(charset->converter, &in, &left, &to, &room) == (size_t)-1 ?
			    errno : 0;

		append(charset, out, buffer, to - buffer);
		if (error == EINVAL && !last)
			break;
		if (error && error != E2BIG) {
			reject(charset, out, *in++);
			left--;
		}
	}
	return charset->pending->len - left;
}

/* Return the valid UTF-8 that these bytes complete. */
char *charset_decode(struct charset *charset, const void *bytes, size_t size, bool last)
{
	GString *out = g_string_new(NULL), *pending;
	size_t used = 0;
	char *text;

	if (!charset->pending)
		charset->pending = g_string_new(NULL);
	pending = g_string_append_len(charset->pending, bytes, size);

	if (!charset->offset && !last && begins_mark(pending))
		return g_string_free(out, FALSE);

	if (!charset->name)
		choose(charset, last);
	if (charset->name) {
		used = convert(charset, out, last);
	} else {
		while (used < pending->len && !(pending->str[used] & 0x80))
			used++;
		append(charset, out, pending->str, used);
	}
	if (!charset->offset && g_str_has_prefix(out->str, marks[0].bytes))
		g_string_erase(out, 0, marks[0].size);
	g_string_erase(pending, 0, used);
	charset->offset += used;
	charset->newlines += count_newlines(out);

	/* iconv lets numbers beyond Unicode through. */
	text = g_utf8_make_valid(out->str, out->len);
	g_string_free(out, TRUE);
	return text;
}

void charset_close(struct charset *charset)
{
	if (charset->name)
		iconv_close(charset->converter);
	g_free(charset->name);
	g_string_free(charset->pending, TRUE);
}
