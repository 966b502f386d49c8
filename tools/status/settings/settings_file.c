// SPDX-License-Identifier: GPL-2.0-only
/* The file that chooses what "oledctl status" shows. */
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/line_reader.h"
#include "lib/report.h"
#include "lib/root.h"
#include "status/screen/fields.h"
#include "status/settings/permissions.h"
#include "status/settings/setting_lines.h"
#include "status/settings/settings_file.h"

#define TALL_PANEL	112
#define OWN_PREFIX	"status-"
#define OWN_SUFFIX	".conf"

static bool refuse(const struct reader *reader, guint64 line, const char *cause)
{
	note_at_line(reader->charset.source, line, cause);
	return false;
}

static bool refuse_field(const struct reader *reader, guint64 line, const char *field)
{
	g_autofree char *names = field_names();
	g_autofree char *cause = g_strdup_printf("there is no field '%s'; there are %sand yours",
						 field, names);

	return refuse(reader, line, cause);
}

/* A page may name a command that is defined further down. */
static bool check_pages(const struct settings *settings, const struct reader *reader)
{
	for (unsigned int i = 0; i < settings->pages->len; i++) {
		const struct status_page *page = settings->pages->pdata[i];

		if (page->at_night && settings->night_start == settings->night_end)
			return refuse(reader, page->line,
				      "a night page needs a line like night: 23-7");
		for (char **field = page->fields; *field; field++)
			if (!field_exists(settings, *field))
				return refuse_field(reader, page->line, *field);
	}
	return true;
}

static bool read_line(struct settings *settings, const struct reader *reader, const char *line,
		      GHashTable *seen)
{
	g_autofree char *repeated = NULL;
	struct statement statement;
	const char *single = NULL;
	bool sound = true;

	statement_parse(&statement, line);
	if (statement.word && !statement.error)
		single = settings_read_line(settings, &statement, reader->number);
	if (reader->shortened) {
		sound = refuse(reader, reader->number, "a setting cannot be so long");
	} else if (reader->fault || statement.error) {
		sound = refuse(reader, reader->number, reader->fault ?: statement.error);
	} else if (single && !g_hash_table_add(seen, (char *)single)) {
		repeated = g_strdup_printf("this replaces the %s that is set further up", single);
		note_at_line(reader->charset.source, reader->number, repeated);
	}
	statement_free(&statement);
	return sound;
}

/* The rest of the screen runs on, so that a machine that nobody watches can say what is wrong. */
static void check_permissions(struct settings *settings, const struct reader *reader)
{
	g_autofree char *fault = settings->jobs->len ?
				 permissions_check(reader->fd, reader->path) : NULL;

	if (!fault)
		return;
	note("refusing to run the commands of %s as root: %s", reader->charset.source, fault);
	settings->unsafe = true;
	for (unsigned int i = 0; i < settings->jobs->len; i++)
		((struct job *)settings->jobs->pdata[i])->state = JOB_REFUSED;
}

static bool read_file(struct settings *settings, const char *path, const char *encoding)
{
	g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
	struct reader reader;
	bool sound = true;

	reader_open(&reader, path, encoding);
	/* A strict reader would end the program, which a reload must not. */
	reader.charset.lenient = true;
	while (sound && !reader.ended) {
		char *line;

		reader_fill(&reader);
		sound = !reader.charset.warned;
		while (sound && (line = reader_take(&reader))) {
			sound = read_line(settings, &reader, line, seen);
			g_free(line);
		}
	}
	sound = sound && check_pages(settings, &reader);
	if (sound)
		check_permissions(settings, &reader);
	reader_close(&reader);
	return sound;
}

/* Without a page for the day there is the usual one, with the output of any commands. */
static void add_usual_page(struct settings *settings, int height)
{
	GString *fields;

	for (unsigned int i = 0; i < settings->pages->len; i++)
		if (!((struct status_page *)settings->pages->pdata[i])->at_night)
			return;
	fields = g_string_new(height < TALL_PANEL ? "host time " : "host date clock ");
	g_string_append(fields, "address temperature cpu memory disk ");
	if (!settings_find_job(settings, "raid"))
		g_string_append(fields, "raid ");
	g_string_append(fields, height < TALL_PANEL ? "network" : "network graph");
	for (unsigned int i = 0; i < settings->jobs->len; i++) {
		const struct job *job = settings->jobs->pdata[i];

		if (!job->on_key)
			g_string_append_printf(fields, " %s", job->name);
	}
	settings_add_page(settings, fields->str);
	g_string_free(fields, TRUE);
}

/* Return the panel's own file, or else the common one, or NULL. */
static char *find_file(const struct panel *panel)
{
	g_auto(GStrv) own = find_paths(root_path(SETTINGS_FOLDER), OWN_PREFIX "*" OWN_SUFFIX);

	for (char **path = own; panel && *path; path++) {
		const char *start = strrchr(*path, '/') + 1 + strlen(OWN_PREFIX);
		g_autofree char *name = g_strndup(start, strlen(start) - strlen(OWN_SUFFIX));

		if (panel_is_called(panel, name))
			return g_strdup(*path);
	}
	return access(root_path(SETTINGS_PATH), F_OK) ? NULL : g_strdup(root_path(SETTINGS_PATH));
}

static bool can_read_again(const char *path)
{
	const char *cause = "it is no file";
	struct stat status;

	if (strcmp(path, "-")) {
		if (stat(path, &status) || access(path, R_OK))
			cause = g_strerror(errno);
		else if (S_ISREG(status.st_mode) || is_same_file(path, "/dev/null"))
			return true;
	}
	note("cannot read %s again: %s", input_name(path), cause);
	return false;
}

/* If they are refused, say why and return false; there is then nothing to free. */
bool settings_load(struct settings *settings, const struct settings_source *source, bool again)
{
	g_autofree char *path = source->path ? g_strdup(source->path) : find_file(source->panel);

	if (path && again && !can_read_again(path))
		return false;
	settings_init(settings);
	if (path && !read_file(settings, path, source->encoding)) {
		settings_free(settings);
		return false;
	}
	if (settings->hottest_is_bare && settings->fahrenheit)
		settings->hottest = (settings->hottest - 32) / 1.8;
	add_usual_page(settings, source->height);
	return true;
}
