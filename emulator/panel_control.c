// SPDX-License-Identifier: GPL-2.0-only
/* The commands of a panel's control file. Each runs under emu_lock. */

#include <linux/fs.h>
#include <linux/module.h>

#include "emu.h"

static void emu_do_fault(struct emu_panel *panel, struct emu_args *args)
{
	int after = emu_number(args, "after", -1, 0, INT_MAX);
	int bit = emu_number(args, "bit", 0, 0, 7);
	const char *name = emu_next_word(args, "the kind of fault");
	int fault;

	if (emu_args_done(args))
		return;

	fault = match_string(emu_fault_names, EMU_FAULT_COUNT, name);
	if (fault < 0) {
		emu_reject(args, "unknown fault \"%s\"", name);
	} else if ((fault == EMU_NAK || fault == EMU_TIMEOUT) && emu_is_parallel(panel)) {
		emu_reject(args, "a parallel bus has no %s", name);
	} else if (fault == EMU_ARBITRATION && panel->wiring != EMU_I2C) {
		emu_reject(args, "only I2C has arbitration");
	} else if ((fault == EMU_BROWNOUT || fault == EMU_UNPLUG) && after < 0) {
		emu_fire_fault(panel, fault);
	} else {
		panel->fault = fault;
		panel->fault_after = max(after, 0);
		panel->fault_mask = BIT(bit);
	}
}

static void emu_do_plug(struct emu_panel *panel, struct emu_args *args)
{
	if (emu_args_done(args))
		return;

	emu_traffic_event(panel, "plug", "in");
	panel->unplugged = false;
	model_cut_power(&panel->model, false);
}

static void emu_do_hold(struct emu_panel *panel, struct emu_args *args)
{
	int after = emu_number(args, "after", 0, 0, INT_MAX);

	if (emu_is_parallel(panel))
		emu_reject(args, "a parallel bus cannot be held");
	if (emu_args_done(args))
		return;

	panel->holding = true;
	panel->passes = after;
	panel->blocked &= !after;
}

static void emu_do_release(struct emu_panel *panel, struct emu_args *args)
{
	if (emu_args_done(args))
		return;

	panel->holding = false;
	panel->blocked = false;
}

static void emu_do_frames(struct emu_panel *panel, struct emu_args *args)
{
	int frames = emu_parse_number(args, "frames", emu_next_word(args, NULL), 0, INT_MAX);

	if (!emu_args_done(args) && panel->model.reg.on)
		model_run_frames(&panel->model, frames);
}

static void emu_clear_counters(struct emu_panel *panel)
{
	memset(&panel->counters, 0, sizeof(panel->counters));
	memset(panel->model.opcodes, 0, sizeof(panel->model.opcodes));
}

static void emu_do_clear(struct emu_panel *panel, struct emu_args *args)
{
	const char *what = emu_next_word(args, "what to clear");

	if (emu_args_done(args))
		return;

	if (!strcmp(what, "counters"))
		emu_clear_counters(panel);
	else if (!strcmp(what, "traffic"))
		emu_traffic_clear(panel->traffic);
	else if (!strcmp(what, "complaints"))
		model_clear_complaints(&panel->model);
	else
		emu_reject(args, "cannot clear \"%s\"", what);
}

/* Each word is a run of hex bytes, which go straight to the controller. */
static void emu_inject(struct emu_panel *panel, struct emu_args *args,
		       void (*take)(struct model *m, const u8 *bytes, size_t len))
{
	unsigned int i;
	char *word;

	for (i = 0; i < args->count; i++) {
		word = args->words[i];
		if (word && (strlen(word) % 2 || word[strspn(word, "0123456789abcdefABCDEF")]))
			emu_reject(args, "\"%s\" is not pairs of hex digits", word);
	}

	while (!args->error && (word = emu_next_word(args, NULL))) {
		u8 *bytes = (u8 *)word;
		size_t len = 0;

		while (sscanf(word + 2 * len, "%2hhx", &bytes[len]) == 1)
			len++;
		take(&panel->model, bytes, len);
	}
}

static void emu_do_command(struct emu_panel *panel, struct emu_args *args)
{
	emu_inject(panel, args, model_commands);
}

static void emu_do_data(struct emu_panel *panel, struct emu_args *args)
{
	emu_inject(panel, args, model_data);
}

static const struct {
	const char *verb;
	void (*run)(struct emu_panel *panel, struct emu_args *args);
} emu_panel_commands[] = {
	{ "set", emu_panel_configure },
	{ "fault", emu_do_fault },
	{ "plug", emu_do_plug },
	{ "hold", emu_do_hold },
	{ "release", emu_do_release },
	{ "frames", emu_do_frames },
	{ "clear", emu_do_clear },
	{ "command", emu_do_command },
	{ "data", emu_do_data },
};

static int emu_panel_control(struct emu_args *args, void *context)
{
	const char *verb = emu_next_word(args, "the command");
	struct emu_panel *panel = context;
	unsigned int i;

	for (i = 0; strcmp(emu_panel_commands[i].verb, verb); i++)
		if (i == ARRAY_SIZE(emu_panel_commands) - 1)
			return emu_reject(args, "unknown command \"%s\"", verb);

	spin_lock_irq(&emu_lock);
	emu_panel_sync_time(panel);
	emu_panel_commands[i].run(panel, args);
	spin_unlock_irq(&emu_lock);

	emu_wake_buses();
	return args->error;
}

static ssize_t emu_panel_control_write(struct file *file, const char __user *text, size_t len,
				       loff_t *pos)
{
	return emu_run_lines(text, len, emu_panel_control, file->private_data);
}

const struct file_operations emu_panel_control_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = emu_panel_control_write,
};
