// SPDX-License-Identifier: GPL-2.0-only
/* A menu's items, from arguments or lines. */
#include <unistd.h>

#include "draw/menu/items.h"
#include "lib/charset.h"
#include "lib/files.h"
#include "lib/report.h"

#define MAX_ITEMS	100000
#define MAX_MIB		8
#define MAX_SHOWN	1024	/* characters of an item */

/* An item is text: no character of it starts a line or steers the cursor. */
static char *as_one_line(struct charset *charset, const char *bytes)
{
	g_autofree char *text = charset_decode(charset, bytes, strlen(bytes), true);
	GString *line = g_string_new(NULL);
	const char *at = text;

	for (int count = 0; *at && count < MAX_SHOWN; count++, at = g_utf8_next_char(at)) {
		gunichar character = g_utf8_get_char(at);
		bool is_blank = g_unichar_iscntrl(character) || character == 0x2028 ||
				character == 0x2029;

		g_string_append_unichar(line, is_blank ? ' ' : character);
	}
	return g_string_free(line, FALSE);
}

static void add(struct items *items, struct charset *charset, const char *item)
{
	if (items->given->len == MAX_ITEMS)
		die("a menu has at most %d items", MAX_ITEMS);
	g_ptr_array_add(items->given, g_strdup(item));
	g_ptr_array_add(items->shown, as_one_line(charset, item));
}

/* Text with a byte-order mark cannot be split as it is, so its items are printed as UTF-8. */
static char *read_input(struct charset *charset)
{
	g_autoptr(GByteArray) bytes = NULL;
	struct charset marked = { charset->source };
	char *text;

	if (isatty(STDIN_FILENO))
		die_usage("give the items as arguments, or as the lines of a pipe");
	bytes = input_load("-", MAX_MIB << 20);
	if (!bytes)
		die("a menu has at most %d MiB of items", MAX_MIB);
	if (!bytes->len)
		return g_strdup("");
	if (!charset_of_mark(bytes->data, bytes->len)) {
		if (memchr(bytes->data, 0, bytes->len))
			die("%s has a zero byte, so it is no list of lines", charset->source);
		return g_strndup((char *)bytes->data, bytes->len);
	}
	text = charset_decode(&marked, bytes->data, bytes->len, true);
	charset_close(&marked);
	charset->requested = NULL;
	return text;
}

static void add_lines(struct items *items, struct charset *charset)
{
	g_autofree char *text = read_input(charset);

	for (char *rest = text, *line; (line = strsep(&rest, "\n")); charset->newlines++) {
		if (g_str_has_suffix(line, "\r"))
			line[strlen(line) - 1] = 0;
		if (*line)
			add(items, charset, line);
	}
}

/* A file's name in another character set gets a warning, and can still be chosen. */
void items_load(struct items *items, char **words, const char *encoding)
{
	struct charset charset = { *words ? "the items" : input_name("-"), encoding, true };

	items->given = g_ptr_array_new_with_free_func(g_free);
	items->shown = g_ptr_array_new_with_free_func(g_free);
	if (!*words)
		add_lines(items, &charset);
	for (; *words; words++, charset.newlines++)
		add(items, &charset, *words);
	if (!items->given->len)
		die("the menu has no items");
	charset_close(&charset);
}

char *items_title(const char *title, const char *encoding)
{
	struct charset charset = { "--title", encoding, true };
	char *line = as_one_line(&charset, title);

	charset_close(&charset);
	return line;
}

void items_free(struct items *items)
{
	g_ptr_array_unref(items->given);
	g_ptr_array_unref(items->shown);
}
