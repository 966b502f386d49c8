// SPDX-License-Identifier: GPL-2.0-only
/* What the owner has chosen, and the defaults. */
#include "status/settings/settings.h"

#define PAGE_SECONDS	5
#define TEXT_SIZE	8
#define FULLEST_PERCENT	90
#define HOTTEST_CELSIUS	80	/* where a Raspberry Pi begins to throttle */

static void free_page(void *page)
{
	g_strfreev(((struct status_page *)page)->fields);
	g_free(page);
}

void settings_init(struct settings *settings)
{
	*settings = (struct settings){
		g_ptr_array_new_with_free_func(free_page), g_ptr_array_new_with_free_func(job_free),
		g_ptr_array_new_with_free_func(disk_free),
		.shift = true, .fullest = FULLEST_PERCENT, .hottest = HOTTEST_CELSIUS,
	};
}

struct status_page *settings_add_page(struct settings *settings, const char *fields)
{
	struct status_page *page = g_new(struct status_page, 1);
	char **words = g_strsplit_set(fields, " \t,\"'", 0), **kept = words;

	for (char **word = words; *word; word++) {
		g_autofree char *own = g_steal_pointer(word);

		if (*own)
			*kept++ = g_ascii_strdown(own, -1);
	}
	*page = (struct status_page){ words, PAGE_SECONDS, TEXT_SIZE };
	g_ptr_array_add(settings->pages, page);
	return page;
}

/* Return NULL if no command has that name. */
const struct job *settings_find_job(const struct settings *settings, const char *name)
{
	for (unsigned int i = 0; i < settings->jobs->len; i++)
		if (!strcmp(((struct job *)settings->jobs->pdata[i])->name, name))
			return settings->jobs->pdata[i];
	return NULL;
}

/* Whether any page has that built-in field. */
bool settings_show(const struct settings *settings, const char *field)
{
	for (unsigned int i = 0; i < settings->pages->len; i++) {
		const struct status_page *page = settings->pages->pdata[i];

		if (g_strv_contains((const char *const *)page->fields, field))
			return !settings_find_job(settings, field);
	}
	return false;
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
	g_ptr_array_unref(settings->disks);
	probe_free(settings->sensor);
	g_free(settings->interface);
	g_free(settings->keys);
	g_free(settings->time_format);
	g_free(settings->date_format);
}
