// SPDX-License-Identifier: GPL-2.0-only
/* /etc/oledctl.conf, the settings that outlast a reboot. A change leaves other lines alone. */
#include "lib/changes.h"
#include "lib/charset.h"
#include "lib/panel/saved.h"
#include "lib/report.h"
#include "lib/root.h"

#define HEADING "# What oledctl applies to each panel when it appears. See oledctl-setup(1)."
/* It stands for a zero byte, which a string cannot hold. */
#define SUBSTITUTE 0x1a

static GList *lines;
static const char *line_end = "\n";

const char *saved_path(void)
{
	return root_path("/etc/oledctl.conf");
}

/* Bytes of a code page can only be in comments, so they are kept as they are. */
static GString *load_text(void)
{
	GString *text = file_load(saved_path()) ?: g_string_new(NULL);
	const char *encoding = charset_of_mark(text->str, text->len);
	g_autofree char *utf8 = NULL;
	gsize size, taken;

	/* With taken, half a character at the end is no error. */
	if (encoding)
		utf8 = g_convert(text->str, text->len, "UTF-8", encoding, &taken, &size, NULL);
	if (utf8)
		g_string_append_len(g_string_truncate(text, 0), utf8, size);
	for (gsize i = 0; i < text->len; i++)
		text->str[i] = text->str[i] ?: SUBSTITUTE;
	g_string_replace(text, UTF8_BOM, "", 0);
	return text;
}

static char *unquote(char *text)
{
	size_t length = strlen(g_strstrip(text));

	if (length < 2 || !strchr("\"'", *text) || text[length - 1] != *text)
		return text;
	text[length - 1] = 0;
	return g_strstrip(text + 1);
}

static char *check_console(const char *key, const char *value)
{
	if (!strcmp(key, SAVED_CONSOLE_SIZE)) {
		if (g_ascii_string_to_unsigned(value, 10, MIN_CONSOLE_FONT, MAX_CONSOLE_FONT,
					       NULL, NULL))
			return NULL;
		return g_strdup_printf("%s cannot be '%s': it takes a number from %d to %d",
				       key, value, MIN_CONSOLE_FONT, MAX_CONSOLE_FONT);
	}
	if (g_regex_match_simple("^(on|off|auto)$", value, G_REGEX_RAW | G_REGEX_CASELESS, 0))
		return NULL;
	return g_strdup_printf("%s cannot be '%s': it takes on, off or auto", key, value);
}

static char *check_setting(const char *key, const char *value)
{
	const struct control *control = control_find(key);

	if (!strcmp(key, SAVED_CONSOLE) || !strcmp(key, SAVED_CONSOLE_SIZE))
		return check_console(key, value);
	if (!control)
		return g_strdup_printf("there is no control '%s'; oledctl get lists them", key);
	if (!control->values || control->is_action)
		return g_strdup_printf("%s is no setting", key);
	return *value ? NULL : g_strdup_printf("%s needs a value", key);
}

/* Take NAME = VALUE, NAME: VALUE or NAME VALUE. */
static void parse_setting(struct saved_line *line, char *words)
{
	size_t length = strcspn(words, "=: \t");
	g_autofree char *key = g_strdelimit(g_ascii_strdown(words, length), "-", '_');
	char *value = g_strchug(words + length);

	line->value = g_strdup(unquote(value + (*value == '=' || *value == ':')));
	line->error = check_setting(key, line->value);
	if (!line->error)
		line->key = g_intern_string(key);
}

static void parse_line(struct saved_line *line)
{
	g_autofree char *valid = g_utf8_make_valid(line->text, -1);
	/* This turns no-break spaces and full-width characters into plain ones. */
	g_autofree char *words = g_utf8_normalize(valid, -1, G_NORMALIZE_NFKC);
	char *end;

	if (strchr(words, SUBSTITUTE)) {
		line->error = g_strdup("it has zero bytes, as UTF-16 has; save the file as UTF-8");
		return;
	}
	words[strcspn(words, "#;")] = 0;
	if (!*g_strstrip(words))
		return;
	if (*words != '[') {
		parse_setting(line, words);
		return;
	}
	/* Even a bad heading ends the last panel's lines. */
	end = words + strcspn(words, "]");
	if (strcmp(end, "]"))
		line->error = g_strdup_printf("'%s' should be a name within [ and ]", words);
	*end = 0;
	line->panel = g_intern_string(unquote(words + 1));
}

static struct saved_line *new_line(const char *text, const char *panel)
{
	struct saved_line *line = g_new0(struct saved_line, 1);

	line->text = g_strdup(text);
	line->panel = panel;
	parse_line(line);
	return line;
}

static void free_line(struct saved_line *line)
{
	g_free(line->text);
	g_free(line->value);
	g_free(line->error);
	g_free(line);
}

/* Return each struct saved_line of the file, which is read once. */
const GList *saved_lines(void)
{
	g_autoptr(GString) text = NULL;
	g_auto(GStrv) texts = NULL;
	const char *panel = NULL;

	if (lines)
		return lines;
	text = load_text();
	if (g_string_replace(text, "\r\n", "\n", 0))
		line_end = "\r\n";
	texts = g_strsplit_set(text->str, "\r\n", 0);
	for (int i = 0; texts[i] && (texts[i + 1] || *texts[i]); i++) {
		struct saved_line *line = new_line(texts[i], panel);

		line->number = i + 1;
		panel = line->panel;
		lines = g_list_prepend(lines, line);
	}
	lines = g_list_reverse(lines);
	return lines;
}

/* Lines above the first heading are for every panel. */
bool saved_is_for(const struct saved_line *line, const struct panel *panel)
{
	return !line->panel || panel_is_called(panel, line->panel);
}

/* Return the line that counts, which is the last, or NULL. */
const struct saved_line *saved_find(const struct panel *panel, const char *key)
{
	const struct saved_line *found = NULL;

	for (const GList *link = saved_lines(); link; link = link->next) {
		const struct saved_line *line = link->data;

		if (!g_strcmp0(line->key, key) && saved_is_for(line, panel))
			found = line;
	}
	return found;
}

/* Read the file for changing it. Others who would change it wait until this program ends. */
void saved_begin(void)
{
	change_check(saved_path());
	changes_lock_settings();
	for (const GList *link = saved_lines(); link; link = link->next) {
		const struct saved_line *line = link->data;

		if (strchr(line->text, SUBSTITUTE))
			die("%s, line %d: %s", saved_path(), line->number, line->error);
	}
}

/* Return the last of the panel's own lines that is its heading or has a value, or NULL. */
static GList *end_of_section(const struct panel *panel)
{
	const char *above = NULL;
	GList *end = NULL;

	for (GList *link = lines; link; link = link->next) {
		const struct saved_line *line = link->data;

		if (line->panel && (line->value || line->panel != above) &&
		    saved_is_for(line, panel))
			end = link;
		above = line->panel;
	}
	return end;
}

static GList *add_section(const struct panel *panel)
{
	g_autofree char *name = panel_stable_name(panel);
	g_autofree char *heading = g_strdup_printf("[%s]", name);

	if (!lines)
		lines = g_list_append(lines, new_line(HEADING, NULL));
	lines = g_list_append(lines, new_line("", NULL));
	lines = g_list_append(lines, new_line(heading, NULL));
	return g_list_last(lines);
}

/* Remove the panel's own lines for a key, but for the last if keep_last. Return that or NULL. */
static GList *remove_settings(const struct panel *panel, const char *key, bool keep_last)
{
	GList *kept = NULL, *before;

	for (GList *link = g_list_last(lines); link; link = before) {
		struct saved_line *line = link->data;

		before = link->prev;
		if (!line->panel || g_strcmp0(line->key, key) || !saved_is_for(line, panel))
			continue;
		if (keep_last && !kept) {
			kept = link;
		} else {
			free_line(line);
			lines = g_list_delete_link(lines, link);
		}
	}
	return kept;
}

/* A value of NULL removes the setting. */
void saved_set(const struct panel *panel, const char *key, const char *value)
{
	GList *old = remove_settings(panel, key, value), *place;
	g_autofree char *text = NULL;
	const char *comment = NULL;
	struct saved_line *line;

	if (!value)
		return;
	place = old ?: end_of_section(panel) ?: add_section(panel);
	line = place->data;
	if (old)
		comment = strpbrk(line->text, "#;");
	text = g_strdup_printf("%s = %s%s%s", key, value, comment ? " " : "", comment ?: "");
	if (old) {
		old->data = new_line(text, line->panel);
		free_line(line);
	} else {
		lines = g_list_insert_before(lines, place->next, new_line(text, line->panel));
	}
}

void saved_commit(void)
{
	g_autoptr(GString) text = g_string_new(NULL);

	for (const GList *link = lines; link; link = link->next)
		g_string_append_printf(text, "%s%s", ((struct saved_line *)link->data)->text,
				       line_end);
	change_write(saved_path(), text->str, text->len, "Saved in %s.", saved_path());
	changes_apply();
}
