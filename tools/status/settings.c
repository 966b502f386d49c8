// SPDX-License-Identifier: GPL-2.0-only
/* The file that chooses what "oledctl status" shows. */
#include <stdio.h>
#include <unistd.h>

#include "canvas/icons.h"
#include "panel/root.h"
#include "script/reader.h"
#include "script/statement.h"
#include "status/fields.h"
#include "support/options.h"
#include "support/report.h"

#define USUAL_FIELDS	"address temperature cpu memory disk network"
#define TALL_PANEL	112
#define PAGE_SECONDS	5
#define TEXT_SIZE	8
#define JOB_SECONDS	10
#define DAY_SECONDS	86400
#define DAY_MINUTES	1440

static void free_page(void *page)
{
	g_strfreev(((struct status_page *)page)->fields);
	g_free(page);
}

static struct status_page *add_page(struct settings *settings, const char *fields)
{
	struct status_page *page = g_new(struct status_page, 1);
	char **words = g_strsplit_set(fields, " \t,", 0), **kept = words;

	for (char **word = words; *word; word++) {
		g_autofree char *own = g_steal_pointer(word);

		if (*own)
			*kept++ = g_ascii_strdown(own, -1);
	}
	*page = (struct status_page){ words, PAGE_SECONDS, TEXT_SIZE };
	g_ptr_array_add(settings->pages, page);
	return page;
}

static void read_page(struct settings *settings, struct statement *statement, guint64 line)
{
	struct status_page *page = add_page(settings, statement->text->str);

	page->seconds = statement_number(statement, "seconds", 1, DAY_SECONDS, page->seconds);
	page->size = statement_number(statement, "size", 8, 24, page->size);
	page->at_night = statement_flag(statement, "night");
	page->line = line;
	if (!page->fields[0])
		statement_fail(statement, "the page has no fields");
}

static void read_job(struct settings *settings, struct statement *statement)
{
	struct job *job = job_new(statement->text->str);
	g_autofree struct bitmap *icon = NULL;
	g_autofree char *icons = icon_names();

	if (!statement->option_count || statement->options[0].value) {
		statement_fail(statement, "the form is \"command NAME: COMMAND\"");
		job_free(job);
		return;
	}
	statement->options[0].used = true;
	job->name = g_ascii_strdown(statement->options[0].name, -1);
	*statement->options[0].name = '\0';
	if (!*job->name || strpbrk(job->name, " \t,"))
		statement_fail(statement, "the name '%s' is not one word", job->name);
	if (field_exists(settings, job->name))
		statement_fail(statement, "there is a field '%s' already", job->name);
	job->every = statement_number(statement, "every", 1, DAY_SECONDS, JOB_SECONDS);
	job->timeout = statement_number(statement, "timeout", 1, DAY_SECONDS, JOB_SECONDS);
	job->as_bar = statement_flag(statement, "bar");
	job->icon = g_strdup(statement_value(statement, "icon"));
	icon = job->icon ? icon_make(job->icon, 1) : NULL;
	if (job->icon && !icon)
		statement_fail(statement, "there is no icon '%s'; there are %s", job->icon, icons);
	g_ptr_array_add(settings->jobs, job);
}

/* Return the minute of the day that "7" or "07:30" is, or -1. */
static int parse_time(const char *text)
{
	int hour = 0, minute = 0;

	if (!g_regex_match_simple("^\\s*\\d\\d?([:.][0-5]\\d)?\\s*$", text, G_REGEX_RAW, 0) ||
	    sscanf(text, "%d%*[:.]%d", &hour, &minute) < 1 || hour * 60 + minute > DAY_MINUTES)
		return -1;
	return (hour * 60 + minute) % DAY_MINUTES;
}

static void read_night(struct settings *settings, struct statement *statement)
{
	char **times = g_regex_split_simple("-|\xe2\x80\x93", statement->text->str, G_REGEX_RAW, 0);
	bool two = g_strv_length(times) == 2;

	settings->night_start = two ? parse_time(times[0]) : -1;
	settings->night_end = two ? parse_time(times[1]) : -1;
	if (MIN(settings->night_start, settings->night_end) < 0 ||
	    settings->night_start == settings->night_end)
		statement_fail(statement, "night cannot be '%s': it takes two times, as in %s",
			       statement->text->str, "23:00-07:00");
	g_strfreev(times);
}

static void read_shift(struct settings *settings, struct statement *statement)
{
	int choice = find_choice(statement->text->str, "off|on");

	if (choice < 0)
		statement_fail(statement, "shift cannot be '%s': it takes on or off",
			       statement->text->str);
	settings->shift = choice;
}

static void read_setting(struct settings *settings, struct statement *statement, guint64 line)
{
	char **texts[] = {
		&settings->disk, &settings->interface, &settings->sensor, &settings->time_format,
		&settings->date_format,
	};
	static const char names[] = "disk|interface|sensor|time|date|page|command|night|shift";
	int index = find_choice(statement->word, names);

	if (index < 0)
		return statement_fail(statement, "'%s' is no setting; there are %s",
				      statement->word, names);
	if (!statement->text || !*g_strstrip(statement->text->str) || statement->number_count)
		return statement_fail(statement, "the form is \"%s: VALUE\"", statement->word);
	if (index < (int)G_N_ELEMENTS(texts)) {
		g_free(*texts[index]);
		*texts[index] = g_strdup(statement->text->str);
	} else if (!g_ascii_strcasecmp(statement->word, "page")) {
		read_page(settings, statement, line);
	} else if (!g_ascii_strcasecmp(statement->word, "command")) {
		read_job(settings, statement);
	} else if (!g_ascii_strcasecmp(statement->word, "night")) {
		read_night(settings, statement);
	} else {
		read_shift(settings, statement);
	}
	statement_is_sound(statement);
}

G_GNUC_NORETURN static void refuse(const struct reader *reader, guint64 line, const char *cause)
{
	note_at_line(reader->charset.source, line, cause);
	_exit(EXIT_FAILURE);
}

G_GNUC_NORETURN static void refuse_field(const struct reader *reader, guint64 line,
					 const char *field)
{
	refuse(reader, line, g_strdup_printf("there is no field '%s'; there are %sand yours",
					     field, field_names()));
}

/* A page may name a command that is defined further down. */
static void check_pages(const struct settings *settings, const struct reader *reader)
{
	for (unsigned int i = 0; i < settings->pages->len; i++) {
		const struct status_page *page = settings->pages->pdata[i];

		if (page->at_night && settings->night_start == settings->night_end)
			refuse(reader, page->line, "a night page needs a line like night: 23-7");
		for (char **field = page->fields; *field; field++)
			if (!field_exists(settings, *field))
				refuse_field(reader, page->line, *field);
	}
}

static void read_file(struct settings *settings, const char *path, const char *encoding)
{
	struct statement statement;
	struct reader reader;
	char *line;

	reader_open(&reader, path, encoding);
	reader.charset.lenient = false;
	while (!reader.ended) {
		reader_fill(&reader);
		while ((line = reader_take(&reader))) {
			statement_parse(&statement, line);
			if (statement.word && !statement.error)
				read_setting(settings, &statement, reader.number);
			if (reader.fault || statement.error)
				refuse(&reader, reader.number, reader.fault ?: statement.error);
			statement_free(&statement);
			g_free(line);
		}
	}
	check_pages(settings, &reader);
	reader_close(&reader);
}

/* Without a page for the day there is the usual one, with the output of any commands. */
static void add_usual_page(struct settings *settings, int height)
{
	GString *fields;

	for (unsigned int i = 0; i < settings->pages->len; i++)
		if (!((struct status_page *)settings->pages->pdata[i])->at_night)
			return;
	fields = g_string_new(height < TALL_PANEL ? "host time " USUAL_FIELDS :
						    "host date clock " USUAL_FIELDS " graph");
	for (unsigned int i = 0; i < settings->jobs->len; i++) {
		const struct job *job = settings->jobs->pdata[i];

		g_string_append_printf(fields, " %s", job->name);
	}
	add_page(settings, fields->str);
	g_string_free(fields, TRUE);
}

/* With no path, read the system's file if there is one. */
void settings_load(struct settings *settings, const char *path, const char *encoding, int height)
{
	*settings = (struct settings){
		g_ptr_array_new_with_free_func(free_page), g_ptr_array_new_with_free_func(job_free),
		.shift = true,
	};
	if (path || !access(root_path(SETTINGS_PATH), F_OK))
		read_file(settings, path ?: root_path(SETTINGS_PATH), encoding);
	add_usual_page(settings, height);
}

bool settings_is_night(const struct settings *settings, int minute)
{
	return (minute - settings->night_start + DAY_MINUTES) % DAY_MINUTES <
	       (settings->night_end - settings->night_start + DAY_MINUTES) % DAY_MINUTES;
}

void settings_free(struct settings *settings)
{
	g_ptr_array_unref(settings->pages);
	g_ptr_array_unref(settings->jobs);
	g_free(settings->disk);
	g_free(settings->interface);
	g_free(settings->sensor);
	g_free(settings->time_format);
	g_free(settings->date_format);
}
