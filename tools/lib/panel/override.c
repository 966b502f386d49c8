// SPDX-License-Identifier: GPL-2.0-only
/*
 * What programs change on a panel for as long as they run. When the last has ended, however it
 * ends, each setting is the owner's again, and what the owner changed meanwhile stands.
 *
 * A shared record has the owner's value of each setting, and every program's override. A program
 * that touches it first notes the owner's changes. Last it gives the panel the latest override of
 * a living program, or else the owner's value.
 *
 * Signal handlers release overrides, so only attach() and claim_slot() allocate.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "lib/cleanup.h"
#include "lib/panel/override.h"
#include "lib/panel/override_record.h"

#define PRIORITY_RANK	0x80000000
#define WATCHED		SETTING_DPMS	/* the settings before it, which are the backlight's */

/* One process's part in the record of one panel. */
struct overrides {
	struct fbdev *fb;
	pid_t pid;
	const char *panel_name;
	guint32 binding, priority;
	struct setting_files files;
	struct record record;
	struct setting_value asked[SETTING_COUNT];
	int errors[SETTING_COUNT];	/* of the last write */

	/* This tells of the owner's writes that leave a value as it is. */
	int inotify, watches[WATCHED];
	guint32 writes_seen[WATCHED];

	int depth;			/* of overrides_begin() */
	sigset_t signals;
	bool is_bound, is_under_message;
	bool holds_any;			/* so fb is still valid */
	struct overrides *next;
};

static struct overrides *all;

static struct recorded_setting *recorded_in(struct overrides *own, int setting)
{
	return &own->record.settings[setting];
}

/* Return a bit for each setting that was written since the last call, and by no program. */
static unsigned int take_owners_writes(struct overrides *own)
{
	struct inotify_event event;
	unsigned int written = 0;

	while (read(own->inotify, &event, sizeof(event)) > 0)
		for (int setting = 0; setting < WATCHED; setting++)
			if (event.wd == own->watches[setting] && event.mask & IN_MODIFY &&
			    own->writes_seen[setting] == recorded_in(own, setting)->writes)
				written |= 1 << setting;
	for (int setting = 0; setting < WATCHED; setting++)
		own->writes_seen[setting] = recorded_in(own, setting)->writes;
	return written;
}

static void watch_backlight(struct overrides *own)
{
	close(own->inotify);
	own->inotify = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	for (int setting = 0; setting < WATCHED; setting++) {
		g_autofree char *path = g_build_filename(own->fb->panel->backlight,
							 setting_names[setting], NULL);

		own->watches[setting] = inotify_add_watch(own->inotify, path, IN_MODIFY);
	}
}

static void release_all(void)
{
	for (struct overrides *own = all; own; own = own->next)
		if (own->pid == getpid() && own->holds_any)
			overrides_release(own->fb);
}

static struct overrides *overrides_of(struct fbdev *fb)
{
	G_LOCK_DEFINE_STATIC(all);

	if (fb->overrides)
		return fb->overrides;
	fb->overrides = g_new(struct overrides, 1);
	G_LOCK(all);
	*fb->overrides = (struct overrides){
		fb, getpid(), .record = RECORD_CLOSED, .inotify = -1, .next = all
	};
	all = fb->overrides;
	cleanup_add(release_all);
	G_UNLOCK(all);
	return fb->overrides;
}

/* The fbdev may since have been opened for another binding, or another panel. */
static void attach(struct overrides *own)
{
	const struct panel *panel = own->fb->panel;

	if (g_strcmp0(own->panel_name, panel->name)) {
		own->panel_name = g_intern_string(panel->name);
		record_open(&own->record, panel);
		memset(own->asked, 0, sizeof(own->asked));
	} else if (own->binding == panel->binding) {
		return;
	}
	own->binding = panel->binding;
	setting_files_open(&own->files, own->fb);
	if (own->record.slot >= 0)
		watch_backlight(own);
}

/* While a message shows, its process alone can tell and change the blanking. */
static bool is_ours_to_settle(struct overrides *own, int setting)
{
	return own->is_bound && *recorded_in(own, setting)->owners.text &&
	       (setting != SETTING_DPMS || !own->is_under_message);
}

/* A change by the owner ends the overrides that there are. A rebind is no such change. */
static void observe(struct overrides *own, int setting, bool was_written)
{
	struct recorded_setting *recorded = recorded_in(own, setting);
	struct setting_value now = setting_read(&own->files, setting);
	bool is_owners = was_written || !setting_values_equal(now, recorded->applied);

	if (recorded->binding != own->binding)
		is_owners = !record_find_winner(&own->record, setting);
	if (is_owners) {
		recorded->owners = now;
		memset(recorded->overrides, 0, sizeof(recorded->overrides));
	}
	recorded->applied = now;
	recorded->binding = own->binding;
}

static void observe_all(struct overrides *own)
{
	unsigned int written = take_owners_writes(own);

	own->is_bound = *setting_read(&own->files, SETTING_DPMS).text;
	own->is_under_message = fbdev_has_message(own->fb);
	for (int setting = 0; setting < SETTING_COUNT; setting++)
		if (is_ours_to_settle(own, setting))
			observe(own, setting, written >> setting & 1);
}

static int number_in(struct setting_value value)
{
	value.text[sizeof(value.text) - 1] = 0;
	return atoi(value.text);
}

static struct setting_value target_of(struct overrides *own, int setting)
{
	const struct override *winner = record_find_winner(&own->record, setting);
	struct setting_value owners = recorded_in(own, setting)->owners;

	if (!winner || (winner->is_limit && number_in(owners) < number_in(winner->value)))
		return owners;
	return winner->value;
}

static void settle(struct overrides *own, int setting)
{
	struct recorded_setting *recorded = recorded_in(own, setting);
	struct setting_value target = target_of(own, setting);

	own->errors[setting] = 0;
	if (!setting_values_equal(target, recorded->applied)) {
		/* First, since SIGKILL takes effect as the write returns. */
		recorded->applied = target;
		recorded->writes++;
		record_store(&own->record);
		own->errors[setting] = setting_write(&own->files, setting, target);
		/* Under a DRM master, FBIOBLANK succeeds and does nothing. */
		if (own->errors[setting] || setting == SETTING_DPMS)
			recorded->applied = setting_read(&own->files, setting);
		else
			take_owners_writes(own);
	}
	if (!record_find_winner(&own->record, setting) &&
	    setting_values_equal(recorded->applied, recorded->owners))
		recorded->owners = setting_value_of("");
}

static void begin(struct overrides *own, bool may_attach)
{
	if (own->depth++)
		return;
	block_signals(&own->signals);
	fbdev_lock(own->fb);
	if (may_attach)
		attach(own);
	record_load(&own->record);
	observe_all(own);
}

void overrides_begin(struct fbdev *fb)
{
	begin(overrides_of(fb), true);
}

void overrides_commit(struct fbdev *fb)
{
	struct overrides *own = fb->overrides;

	own->depth--;
	for (int setting = 0; !own->depth && setting < SETTING_COUNT; setting++)
		if (is_ours_to_settle(own, setting))
			settle(own, setting);
	record_store(&own->record);
	if (own->depth)
		return;
	fbdev_unlock(fb);
	restore_signals(&own->signals);
}

/* Withdraw this process's overrides. Its end does that too, unless by _exit(). */
void overrides_release(struct fbdev *fb)
{
	struct overrides *own = fb->overrides;

	if (!own || !own->holds_any || own->record.slot < 0)
		return;
	begin(own, false);
	record_clear_slot(&own->record);
	memset(own->asked, 0, sizeof(own->asked));
	own->holds_any = false;
	overrides_commit(fb);
}

static bool claim_slot(struct overrides *own)
{
	if (own->record.slot < 0 && record_claim_slot(&own->record))
		watch_backlight(own);
	return own->record.slot >= 0;
}

static void put(struct overrides *own, int setting, struct setting_value value, bool is_limit)
{
	struct recorded_setting *recorded = recorded_in(own, setting);
	struct override *override = &recorded->overrides[own->record.slot];

	own->asked[setting] = value;
	own->holds_any = true;
	if (!*recorded->owners.text) {
		recorded->owners = setting_read(&own->files, setting);
		recorded->applied = recorded->owners;
		recorded->binding = own->binding;
	}
	if (!*value.text) {
		override->rank = 0;
	} else if (!override->rank || !setting_values_equal(override->value, value)) {
		guint32 rank = ++recorded->last_rank % PRIORITY_RANK + own->priority;

		*override = (struct override){ value, rank, is_limit };
	}
}

/* An empty text is the owner's value. */
static bool override(struct fbdev *fb, int setting, const char *text, bool is_limit)
{
	struct setting_value value = setting_value_of(text);
	struct overrides *own = overrides_of(fb);
	/* Much lights a panel by the way, such as closing its card. So blanking is repeated. */
	bool insists = own->depth || (setting == SETTING_DPMS && !strcmp(text, DPMS_OFF));

	if (!insists && setting_values_equal(own->asked[setting], value))
		return true;
	overrides_begin(fb);
	if (claim_slot(own))
		put(own, setting, value, is_limit);
	overrides_commit(fb);
	errno = own->record.slot < 0 ? EBUSY : own->errors[setting];
	return !errno;
}

static bool override_level(struct fbdev *fb, int level, bool is_limit)
{
	struct setting_value value = {};

	if (level >= 0)
		snprintf(value.text, sizeof(value.text), "%d", level);
	return override(fb, SETTING_BRIGHTNESS, value.text, is_limit);
}

void override_blanking(struct fbdev *fb, enum blanking blanking)
{
	static const char *const dpms[] = {
		[BLANKING_OWNERS] = "", [BLANKING_LIT] = DPMS_ON, [BLANKING_BLANKED] = DPMS_OFF
	};

	override(fb, SETTING_DPMS, dpms[blanking], false);
}

bool override_brightness(struct fbdev *fb, int level)
{
	return override_level(fb, level, false);
}

/* To that level, unless the owner's is lower. */
bool override_dim(struct fbdev *fb, int level)
{
	return override_level(fb, level, true);
}

/* The name must be in setting_names[], and the value as the control reads. */
bool override_control(struct fbdev *fb, const char *name, const char *value)
{
	for (int setting = 0; setting < SETTING_COUNT; setting++)
		if (!strcmp(name, setting_names[setting]))
			return override(fb, setting, value, false);
	g_assert_not_reached();
}

/* The overrides that follow win over other programs' later ones. */
void overrides_take_priority(struct fbdev *fb)
{
	overrides_of(fb)->priority = PRIORITY_RANK;
}

/* The owner has unblanked a panel that this process was keeping lit anyway. */
void overrides_owner_unblanked(struct fbdev *fb)
{
	struct overrides *own = fb->overrides;
	struct recorded_setting *recorded = recorded_in(own, SETTING_DPMS);

	if (own->record.slot >= 0 && recorded->overrides[own->record.slot].rank)
		recorded->owners = setting_value_of(DPMS_ON);
}

/* This process has lit the panel through its card. */
void overrides_card_has_lit(struct fbdev *fb)
{
	recorded_in(fb->overrides, SETTING_DPMS)->applied = setting_value_of(DPMS_ON);
}

/* Whether the panel is to be lit once overrides_commit() has run. */
bool overrides_leave_lit(struct fbdev *fb)
{
	return setting_values_equal(target_of(fb->overrides, SETTING_DPMS),
				    setting_value_of(DPMS_ON));
}

/* Undo what killed programs have left, and give a rebound panel the overrides of the living. */
void overrides_reapply(struct fbdev *fb)
{
	overrides_begin(fb);
	overrides_commit(fb);
}

/* The same, for a process that does not have the panel open. */
void overrides_recover(const struct panel *panel)
{
	struct fbdev fb = {};

	if (!fbdev_try_open(&fb, panel, O_RDWR))
		return;
	overrides_reapply(&fb);
	record_close(&fb.overrides->record);
	setting_files_close(&fb.overrides->files);
	fbdev_close(&fb);
}
