// SPDX-License-Identifier: GPL-2.0-only
/* A panel's log of recent commands, data and events. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/mm.h>
#include <linux/slab.h>

#include "emu.h"

#define EMU_RECORDS 2048

enum emu_record_kind { EMU_COMMAND, EMU_DATA, EMU_MORE_DATA, EMU_EVENT };

struct emu_record {
	u64 time;
	u32 transfer;
	u8 kind, len;
	u8 bytes[50];		/* text, for an event */
};

struct emu_traffic {
	unsigned int next, count;
	struct emu_record records[EMU_RECORDS];
};

struct emu_traffic *emu_traffic_alloc(void)
{
	struct emu_traffic *traffic = kvmalloc(sizeof(*traffic), GFP_KERNEL);

	if (traffic)
		emu_traffic_clear(traffic);
	return traffic;
}

void emu_traffic_clear(struct emu_traffic *traffic)
{
	traffic->next = 0;
	traffic->count = 0;
}

/* The newest record has an age of 1. */
static struct emu_record *emu_record_of_age(struct emu_traffic *traffic, unsigned int age)
{
	return &traffic->records[(traffic->next + EMU_RECORDS - age) % EMU_RECORDS];
}

static struct emu_record *emu_new_record(struct emu_panel *panel, enum emu_record_kind kind)
{
	struct emu_traffic *traffic = panel->traffic;
	struct emu_record *record = &traffic->records[traffic->next];

	traffic->next = (traffic->next + 1) % EMU_RECORDS;
	if (traffic->count < EMU_RECORDS)
		traffic->count++;

	record->time = panel->model.now;
	record->transfer = panel->counters.transfers;
	record->kind = kind;
	record->len = 0;
	return record;
}

/* A command keeps its arguments, whichever transfers they come in. */
static struct emu_record *emu_record_for(struct emu_panel *panel, bool data)
{
	struct emu_record *last = emu_record_of_age(panel->traffic, 1);
	bool continues;

	if (!panel->traffic->count || last->kind == EMU_EVENT)
		continues = false;
	else if (data)
		continues = last->kind != EMU_COMMAND &&
			    last->transfer == (u32)panel->counters.transfers;
	else
		continues = last->kind == EMU_COMMAND && panel->model.reg.received;

	if (!continues)
		return emu_new_record(panel, data ? EMU_DATA : EMU_COMMAND);
	return last->len < sizeof(last->bytes) ? last : emu_new_record(panel, EMU_MORE_DATA);
}

void emu_traffic_observe(struct model *m, bool data, const u8 *bytes, size_t len)
{
	struct emu_panel *panel = container_of(m, struct emu_panel, model);

	if (data)
		panel->counters.data_bytes += len;
	else
		panel->counters.command_bytes += len;

	while (len) {
		struct emu_record *record = emu_record_for(panel, data);
		size_t run = min(len, sizeof(record->bytes) - record->len);

		memcpy(record->bytes + record->len, bytes, run);
		record->len += run;
		bytes += run;
		len -= run;
	}
}

void emu_traffic_event(struct emu_panel *panel, const char *what, const char *state)
{
	struct emu_record *record = emu_new_record(panel, EMU_EVENT);

	snprintf(record->bytes, sizeof(record->bytes), "%s %s", what, state);
	if (panel->shut_down)
		pr_crit("%s late: %s %s\n", panel->object.name, what, state);
}

void emu_traffic_show(struct seq_file *s, struct emu_panel *panel)
{
	struct emu_traffic *traffic = panel->traffic;
	unsigned int age;

	for (age = traffic->count; age; age--) {
		const struct emu_record *record = emu_record_of_age(traffic, age);

		if (record->kind != EMU_MORE_DATA || age == traffic->count)
			seq_printf(s, "%llu %u %s", record->time, record->transfer,
				   record->kind == EMU_EVENT ? "" :
				   record->kind == EMU_COMMAND ? "command " : "data ");

		if (record->kind == EMU_EVENT)
			seq_puts(s, record->bytes);
		else
			seq_printf(s, "%*phN", record->len, record->bytes);

		if (age == 1 || emu_record_of_age(traffic, age - 1)->kind != EMU_MORE_DATA)
			seq_putc(s, '\n');
	}
}
