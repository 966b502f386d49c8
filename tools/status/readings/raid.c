// SPDX-License-Identifier: GPL-2.0-only
/* The md arrays of /proc/mdstat. */
#include <stdio.h>
#include <string.h>

#include "status/readings/raid.h"

static void find_level(struct raid *raid, const char *text)
{
	const char *level = strstr(text, " raid") ?: strstr(text, " linear");

	if (level && sscanf(level, "%15s", raid->level) != 1)
		*raid->level = '\0';
}

static void find_missing_members(struct raid *raid, const char *text)
{
	for (const char *at = text; (at = strchr(at, '[')); at++) {
		size_t length = strspn(at + 1, "U_");

		if (at[1 + length] == ']' && memchr(at + 1, '_', length)) {
			g_strlcpy(raid->members, at, MIN(sizeof(raid->members), length + 3));
			raid->state = RAID_DEGRADED;
		}
	}
}

static void find_action(struct raid *raid, const char *text)
{
	static const char *const actions[][2] = {
		{ " recovery =", "rebuild" }, { " resync =", "resync" },
		{ " reshape =", "reshape" }, { " check =", "check" }, { " repair =", "repair" },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(actions); i++) {
		const char *found = strstr(text, actions[i][0]);

		if (found && sscanf(found + strlen(actions[i][0]), "%3d", &raid->percent) == 1)
			raid->action = actions[i][1];
	}
}

/*
 *	md0 : active raid1 sdb1[1] sda1[2]
 *	      976630464 blocks super 1.2 [2/1] [_U]
 *	      [==>..................]  recovery = 12.6% (123055/976630) finish=81.5min
 */
static void add_raid(GArray *raids, const char *text)
{
	struct raid raid = {};

	g_strlcpy(raid.name, text, MIN(sizeof(raid.name), strcspn(text, " :") + 1));
	find_level(&raid, text);
	find_missing_members(&raid, text);
	find_action(&raid, text);
	if (strstr(text, ": broken"))
		raid.state = RAID_BROKEN;
	else if (strstr(text, ": inactive"))
		raid.state = RAID_INACTIVE;
	/* The container of a firmware's RAID is always inactive. */
	if (raid.state != RAID_INACTIVE || !strstr(text, "external:"))
		g_array_append_val(raids, raid);
}

static int compare_names(const void *one, const void *other)
{
	return strverscmp(((const struct raid *)one)->name, ((const struct raid *)other)->name);
}

/* Return an array of struct raid. */
GArray *raids_parse(const char *mdstat)
{
	GArray *raids = g_array_new(FALSE, FALSE, sizeof(struct raid));

	for (const char *start = strstr(mdstat, "\nmd"), *next; start; start = next) {
		g_autofree char *text = NULL;

		next = strstr(++start, "\nmd");
		text = next ? g_strndup(start, next - start) : g_strdup(start);
		add_raid(raids, text);
	}
	g_array_sort(raids, compare_names);
	return raids;
}
