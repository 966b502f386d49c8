// SPDX-License-Identifier: GPL-2.0-only
/* What each line of the settings means. */
#include <math.h>
#include <stdio.h>

#include "graphics/canvas/icons.h"
#include "lib/options.h"
#include "status/readings/sensors.h"
#include "status/screen/fields.h"
#include "status/settings/setting_lines.h"
#include "status/settings/values.h"

#define JOB_SECONDS	10
#define KEY_SECONDS	300	/* time enough for a menu */
#define DAY_SECONDS	86400
#define BRIGHTEST	255
#define USUAL_DIM	1

struct setting_line {
	struct settings *settings;
	struct statement *statement;
	const char *value;	/* without a comment or quotes */
	const char *literal;
	guint64 number;
};

static void read_page(const struct setting_line *line)
{
	struct status_page *page = settings_add_page(line->settings, line->value);
	struct statement *statement = line->statement;

	page->seconds = statement_number(statement, "seconds", 1, DAY_SECONDS, page->seconds);
	page->size = statement_number(statement, "size", 8, 24, page->size);
	page->at_night = statement_flag(statement, "night");
	page->line = line->number;
	if (!page->fields[0])
		statement_fail(statement, "the page has no fields");
}

/* A percent sign may follow it. */
static double parse_limit(struct statement *statement, const char *text)
{
	char *end;
	double limit = g_ascii_strtod(text, &end);

	if (end == text || !isfinite(limit) || (*end && strcmp(end + strspn(end, " "), "%")))
		statement_fail(statement, "a limit cannot be '%s': it takes a number such as %s",
			       text, "42 or -0.5");
	return limit;
}

static double parse_percent(struct statement *statement, const char *text)
{
	double percent = parse_limit(statement, text);

	if (percent < 0 || percent >= 100)
		statement_fail(statement, "warn cannot be '%s': it takes %s", text,
			       "a percentage from 0 to 99, or off");
	return percent;
}

static bool is_off(const char *text)
{
	return text && !g_ascii_strcasecmp(text, "off");
}

static void read_job(const struct setting_line *line)
{
	struct statement *statement = line->statement;
	g_autofree char *command = value_as_command(line->literal);
	g_autofree struct bitmap *icon = NULL;
	g_autofree char *icons = icon_names();
	const char *limit;
	struct job *job;

	if (!statement->option_count || statement->options[0].value)
		return statement_fail(statement, "the form is \"command NAME: COMMAND\"");
	job = job_new(command);
	statement->options[0].used = true;
	job->name = g_ascii_strdown(statement->options[0].name, -1);
	*statement->options[0].name = '\0';
	if (!*job->name || strpbrk(job->name, " \t,"))
		statement_fail(statement, "the name '%s' is not one word", job->name);
	if (field_is_taken(line->settings, job->name))
		statement_fail(statement, "there is a field '%s' already", job->name);
	job->every = statement_number(statement, "every", 1, DAY_SECONDS, JOB_SECONDS);
	job->timeout = statement_number(statement, "timeout", 1, DAY_SECONDS, JOB_SECONDS);
	job->as_bar = statement_flag(statement, "bar");
	job->icon = g_strdup(statement_value(statement, "icon"));
	icon = job->icon ? icon_make(job->icon, 1) : NULL;
	if (job->icon && !icon)
		statement_fail(statement, "there is no icon '%s'; there are %s", job->icon, icons);
	job->label = g_strdup(statement_value(statement, "label"));
	limit = statement_value(statement, "warn");
	job->quiet = is_off(limit);
	job->most = limit && !job->quiet ? parse_limit(statement, limit) : NAN;
	limit = statement_value(statement, "warn-below");
	job->least = limit ? parse_limit(statement, limit) : NAN;
	if (job->quiet && !isnan(job->least))
		statement_fail(statement, "warn=off and warn-below contradict each other");
	g_ptr_array_add(line->settings->jobs, job);
}

/* Its error messages count as output, so that a warning can give the cause. */
static void read_key(const struct setting_line *line)
{
	struct statement *statement = line->statement;
	g_autofree char *command = value_as_command(line->literal);
	g_autofree char *script = g_strconcat("exec 2>&1\n", command, NULL);
	bool has_role = statement->option_count && !statement->options[0].value;
	int role = has_role ? find_choice(statement->options[0].name, KEY_ROLES) : -1;
	struct job *job;
	bool is_long;

	if (role < 0)
		return statement_fail(statement, "the form is \"%s\", with a role of %s",
				      "key ROLE [long]: COMMAND", KEY_ROLES);
	statement->options[0].used = true;
	is_long = statement_flag(statement, "long");
	job = job_new(script);
	job->name = g_strconcat("key ", key_role_name(role), is_long ? " long" : "", NULL);
	job->on_key = true;
	job->state = JOB_DONE;
	job->timeout = statement_number(statement, "timeout", 1, DAY_SECONDS, KEY_SECONDS);
	job->quiet = !statement_choice(statement, "warn", "off|on", true);
	if (line->settings->key_jobs[role][is_long])
		statement_fail(statement, "%s has a command already", job->name);
	line->settings->key_jobs[role][is_long] = job;
	g_ptr_array_add(line->settings->jobs, job);
}

static void name_path(const struct setting_line *line, struct named_path *path)
{
	g_strlcpy(path->literal, line->literal, sizeof(path->literal));
	if (g_strlcpy(path->plain, line->value, sizeof(path->plain)) >= sizeof(path->plain))
		statement_fail(line->statement, "the path is longer than %d bytes", PATH_MAX - 1);
}

static void read_disk(const struct setting_line *line)
{
	struct statement *statement = line->statement;
	struct disk *disk = g_new0(struct disk, 1);
	const char *limit = statement_value(statement, "warn");
	enum mount_rule rule = statement_choice(statement, "mount", "no|yes", MOUNT_GUESS);
	struct named_path path = {};

	name_path(line, &path);
	disk->plain_path = g_strdup(line->value);
	disk->literal_path = g_strdup(line->literal);
	disk->label = g_strdup(statement_value(statement, "label"));
	disk->quiet = is_off(limit);
	disk->fullest = limit && !disk->quiet ? parse_percent(statement, limit) : NAN;
	disk->probe = disk_probe(&path, rule);
	g_ptr_array_add(line->settings->disks, disk);
}

static void read_sensor(const struct setting_line *line)
{
	struct named_path path = {};

	name_path(line, &path);
	probe_free(line->settings->sensor);
	line->settings->sensor = sensor_probe(&path);
}

static void replace(char **text, char *new)
{
	g_free(*text);
	*text = new;
}

static void read_interface(const struct setting_line *line)
{
	replace(&line->settings->interface, g_strdup(line->value));
}

static void read_keys(const struct setting_line *line)
{
	replace(&line->settings->keys, g_strdup(line->value));
}

static void read_time(const struct setting_line *line)
{
	replace(&line->settings->time_format, value_as_format(line->literal));
}

static void read_date(const struct setting_line *line)
{
	replace(&line->settings->date_format, value_as_format(line->literal));
}

/* The option may come with a brightness or without. */
static int read_dim(struct statement *statement)
{
	for (int i = 0; i < statement->option_count; i++)
		if (!g_ascii_strcasecmp(statement->options[i].name, "dim") &&
		    !statement->options[i].value)
			return statement_flag(statement, "dim") * USUAL_DIM;
	return statement_number(statement, "dim", 1, BRIGHTEST, 0);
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

static void read_night(const struct setting_line *line)
{
	g_auto(GStrv) times = g_regex_split_simple("-|\xe2\x80\x93", line->value, G_REGEX_RAW, 0);
	struct settings *settings = line->settings;
	bool two = g_strv_length(times) == 2;

	settings->night_dim = read_dim(line->statement);
	settings->night_start = two ? parse_time(times[0]) : -1;
	settings->night_end = two ? parse_time(times[1]) : -1;
	if (MIN(settings->night_start, settings->night_end) < 0 ||
	    settings->night_start == settings->night_end)
		statement_fail(line->statement, "night cannot be '%s': it takes %s", line->value,
			       "two times, as in 23:00-07:00");
}

static void read_sleep(const struct setting_line *line)
{
	static const int seconds_in[] = { 1, 1, 60, 60, 3600 };
	char *end;
	double number = g_ascii_strtod(line->value, &end);
	int unit = find_choice(end + strspn(end, " "), "|s|m|min|h");
	double seconds = unit < 0 ? 0 : number * seconds_in[unit];
	bool sound = seconds >= 1 && seconds <= DAY_SECONDS;

	line->settings->sleep_dim = read_dim(line->statement);
	line->settings->sleep_seconds = sound ? seconds : 0;
	if (!sound && !is_off(line->value))
		statement_fail(line->statement, "sleep cannot be '%s': it takes %s", line->value,
			       "a time from 1 s to 24 h, as in 30, 5m or 1h, or off");
}

static void read_shift(const struct setting_line *line)
{
	int choice = find_choice(line->value, "off|on");

	if (choice < 0)
		statement_fail(line->statement, "shift cannot be '%s': it takes on or off",
			       line->value);
	line->settings->shift = choice;
}

/* Return 0 for Celsius, 1 for Fahrenheit, or -1. */
static int parse_unit(const char *text)
{
	int choice = find_choice(text, "celsius|fahrenheit|c|f|°C|°F");

	return choice < 0 ? choice : choice % 2;
}

static void read_unit(const struct setting_line *line)
{
	if (parse_unit(line->value) < 0)
		statement_fail(line->statement, "temperature cannot be '%s': it takes %s",
			       line->value, "celsius or fahrenheit");
	line->settings->fahrenheit = parse_unit(line->value);
}

static void read_hottest(const struct setting_line *line)
{
	char *end;
	double degrees = g_ascii_strtod(line->value, &end);
	int unit = parse_unit(end + strspn(end, " "));

	if (end == line->value || !isfinite(degrees) || (*end && unit < 0))
		statement_fail(line->statement, "warn cannot be '%s': it takes %s", line->value,
			       "degrees, as in 75, 75C or 167F, or off");
	line->settings->hottest = unit == 1 ? (degrees - 32) / 1.8 : degrees;
	line->settings->hottest_is_bare = !*end;
}

/* Without a kind it is about all of them. */
static void read_warn(const struct setting_line *line)
{
	struct statement *statement = line->statement;
	const char *name = statement->option_count ? statement->options[0].name : NULL;
	int kind = name ? find_choice(name, WARNING_NAMES) : -1;

	if (name && (kind < 0 || statement->options[0].value || statement->option_count > 1))
		return statement_fail(statement, "the form is \"warn KIND: VALUE\", with one of %s",
				      WARNING_NAMES);
	statement->options[0].used = true;
	for (int each = 0; each < WARNING_KINDS; each++)
		if (!name || each == kind)
			line->settings->quiet[each] = is_off(line->value);
	if (find_choice(line->value, "off|on") >= 0)
		return;
	if (kind == WARN_DISK)
		line->settings->fullest = parse_percent(statement, line->value);
	else if (kind == WARN_TEMPERATURE)
		read_hottest(line);
	else
		statement_fail(statement, "warn cannot be '%s': it takes on or off", line->value);
}

static const struct setting {
	const char *name;
	void (*read)(const struct setting_line *line);
	bool repeats;
	bool keeps_hash;
} table[] = {
	{ "page", read_page, .repeats = true },
	{ "disk", read_disk, .repeats = true },
	{ "command", read_job, .repeats = true, .keeps_hash = true },
	{ "key", read_key, .repeats = true, .keeps_hash = true },
	{ "warn", read_warn, .repeats = true },
	{ "interface", read_interface },
	{ "sensor", read_sensor },
	{ "temperature", read_unit },
	{ "time", read_time, .keeps_hash = true },
	{ "date", read_date, .keeps_hash = true },
	{ "night", read_night },
	{ "sleep", read_sleep },
	{ "keys", read_keys },
	{ "shift", read_shift },
};

static const struct setting *find_setting(struct statement *statement)
{
	g_autoptr(GString) names = g_string_new(NULL);

	for (size_t i = 0; i < G_N_ELEMENTS(table); i++) {
		if (!g_ascii_strcasecmp(table[i].name, statement->word))
			return &table[i];
		g_string_append_printf(names, "%s%s", i ? ", " : "", table[i].name);
	}
	statement_fail(statement, "'%s' is no setting; there are %s", statement->word, names->str);
	return NULL;
}

/* A fault is left in the statement. Return the setting's name if a second line would replace it. */
const char *settings_read_line(struct settings *settings, struct statement *statement,
			       guint64 line)
{
	const struct setting *setting = find_setting(statement);
	g_autofree char *literal = value_trimmed(statement->text ? statement->text->str : "");
	g_autofree char *value = value_as_word(literal);

	if (!setting)
		return NULL;
	if (!*(setting->keeps_hash ? literal : value) || statement->number_count) {
		statement_fail(statement, "the form is \"%s: VALUE\"", statement->word);
		return NULL;
	}
	setting->read(&(struct setting_line){ settings, statement, value, literal, line });
	statement_is_sound(statement);
	return setting->repeats ? NULL : setting->name;
}
