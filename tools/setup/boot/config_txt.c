// SPDX-License-Identifier: GPL-2.0-only
/* Reading a Raspberry Pi's config.txt as its firmware does, with filters and includes. */
#include "lib/changes.h"
#include "lib/report.h"
#include "lib/root.h"
#include "setup/boot/boot.h"
#include "setup/boot/config_txt.h"

#define MAX_FILES 64

/* A filter, and the names of the boards that pass it, after "Raspberry Pi ". */
static const struct {
	const char *filter, *models;
} model_filters[] = {
	{ "pi0", "Zero" },
	{ "pi0w", "Zero (2 )?W" },
	{ "pi02", "Zero 2" },
	{ "pi1", "Model|Compute Module( 1| Rev|$)" },
	{ "pi2", "2 " },
	{ "pi3", "3 |Compute Module 3" },
	{ "pi3+", "(3 Model .|Compute Module 3) Plus" },
	{ "pi4", "4|Compute Module 4" },
	{ "pi400", "400" },
	{ "pi5", "5|Compute Module 5" },
	{ "pi500", "500" },
	{ "cm1", "Compute Module( 1| Rev|$)" },
	{ "cm3", "Compute Module 3" },
	{ "cm3+", "Compute Module 3 Plus" },
	{ "cm4", "Compute Module 4\\b" },
	{ "cm4s", "Compute Module 4S" },
	{ "cm5", "Compute Module 5" },
};

struct reader {
	const char *folder, *model;
	GArray *entries;
	int files;
	/* A filter replaces the last of its kind, and adds to those of other kinds. */
	enum applies by_model, by_others;
	struct config_entry entry;
};

static void read_file(struct reader *reader, const char *name);

static enum applies model_passes(const char *model, const char *models)
{
	g_autofree char *pattern = g_strdup_printf("^Raspberry Pi (%s)", models);

	if (!model)
		return APPLIES_MAYBE;
	return g_regex_match_simple(pattern, model, G_REGEX_RAW, 0) ? APPLIES : APPLIES_NOT;
}

static void read_filter(struct reader *reader, const char *filter)
{
	if (!g_ascii_strcasecmp(filter, "all")) {
		reader->by_model = APPLIES;
		reader->by_others = APPLIES;
		return;
	}
	for (size_t i = 0; i < G_N_ELEMENTS(model_filters); i++) {
		if (!g_ascii_strcasecmp(filter, model_filters[i].filter)) {
			reader->by_model = model_passes(reader->model, model_filters[i].models);
			return;
		}
	}
	/* The rest depend on the monitor, the pins or the way of booting. */
	if (!g_ascii_strcasecmp(filter, "none"))
		reader->by_others = APPLIES_NOT;
	else if (reader->by_others == APPLIES)
		reader->by_others = APPLIES_MAYBE;
}

static void add_entry(struct reader *reader, const char *key, char *value)
{
	struct config_entry *entry = &reader->entry;

	entry->key = g_intern_string(key);
	entry->value = g_intern_string(g_strstrip(value));
	entry->applies = MIN(reader->by_model, reader->by_others);
	if (!strcmp(key, "dtoverlay") && entry->applies)
		entry->overlay = entry->value;
	g_array_append_val(reader->entries, *entry);
}

static void read_setting(struct reader *reader, const char *name, char *value)
{
	g_autofree char *key = g_ascii_strdown(name, -1);
	bool is_overlay = !strcmp(key, "dtoverlay") || !strcmp(key, "device_tree_overlay");
	g_auto(GStrv) parts = g_strsplit_set(value, ",:", 0);

	if (!is_overlay && strcmp(key, "dtparam") && strcmp(key, "device_tree_param")) {
		add_entry(reader, key, value);
		return;
	}
	for (char **part = parts; *part; part++)
		add_entry(reader, is_overlay && part == parts ? "dtoverlay" : "dtparam", *part);
}

static void read_line(struct reader *reader, char *line)
{
	char *rest;

	line[strcspn(line, "#")] = 0;
	g_strstrip(line);
	if (*line == '[') {
		line[strcspn(line, "]")] = 0;
		read_filter(reader, g_strstrip(line + 1));
		return;
	}
	rest = strpbrk(line, "= \t");
	if (!rest)
		return;
	*rest++ = 0;
	rest += strspn(rest, "= \t");
	read_setting(reader, line, rest);
	if (!g_ascii_strcasecmp(line, "include") && reader->by_model && reader->by_others)
		read_file(reader, rest);
}

static void read_file(struct reader *reader, const char *name)
{
	g_autofree char *path = g_build_filename(reader->folder, name, NULL);
	g_autoptr(GString) text = NULL;
	g_auto(GStrv) lines = NULL;

	/* The firmware passes over a file that is missing. */
	if (!g_file_test(root_resolve(path), G_FILE_TEST_IS_REGULAR))
		return;
	if (++reader->files > MAX_FILES)
		die("%s includes itself, or config.txt includes over %d files", path, MAX_FILES);
	text = boot_load_text(path);
	if (g_str_has_prefix(text->str, UTF8_BOM))
		g_string_erase(text, 0, strlen(UTF8_BOM));
	lines = g_regex_split_simple("\\r\\n?|\\n", text->str, G_REGEX_RAW, 0);
	for (int i = 0; lines[i]; i++) {
		reader->entry.file = g_intern_string(path);
		reader->entry.line = i + 1;
		read_line(reader, lines[i]);
	}
}

/*
 * Return the settings in their order, then an empty one. model is the board's name in its
 * devicetree, or NULL if that is unknown. The first call reads; the result is kept.
 */
const struct config_entry *config_txt_read(const char *folder, const char *model)
{
	static struct reader reader = { .by_model = APPLIES, .by_others = APPLIES };

	if (!reader.entries) {
		reader.folder = folder;
		reader.model = model;
		reader.entries = g_array_new(TRUE, FALSE, sizeof(struct config_entry));
		read_file(&reader, "config.txt");
	}
	return (struct config_entry *)reader.entries->data;
}
