// SPDX-License-Identifier: GPL-2.0-only
/* What a panel tells: in debugfs, and on the console when the system goes down. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/debugfs.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "emu.h"

#define EMU_PBM_ROW_BYTES DIV_ROUND_UP(MODEL_MAX_COLUMNS, 8)

/* In a PBM a set bit is black. */
static size_t emu_pbm_row(const struct model *m, const u64 *columns, unsigned int y, u8 *row)
{
	unsigned int x;

	memset(row, 0xff, EMU_PBM_ROW_BYTES);
	for (x = 0; x < m->module.width; x++)
		if (columns[x] & BIT_ULL(y))
			row[x / 8] &= ~(0x80 >> x % 8);
	return DIV_ROUND_UP(m->module.width, 8);
}

static void emu_print_glass(struct seq_file *s, const struct model *m, bool hex)
{
	static u64 columns[MODEL_MAX_COLUMNS];	/* guarded by emu_lock */
	u8 row[EMU_PBM_ROW_BYTES];
	unsigned int y;

	model_glass(m, columns);
	for (y = 0; y < m->module.height; y++) {
		int len = emu_pbm_row(m, columns, y, row);

		if (hex)
			seq_printf(s, "%*phN\n", len, row);
		else
			seq_write(s, row, len);
	}
}

static void emu_show_glass(struct seq_file *s, struct emu_panel *panel)
{
	seq_printf(s, "P4\n%u %u\n", panel->model.module.width, panel->model.module.height);
	emu_print_glass(s, &panel->model, false);
}

static void emu_show_glass_hex(struct seq_file *s, struct emu_panel *panel)
{
	emu_print_glass(s, &panel->model, true);
}

static void emu_show_ram(struct seq_file *s, struct emu_panel *panel)
{
	unsigned int page;

	for (page = 0; page < MODEL_PAGES; page++)
		seq_write(s, panel->model.ram[page], panel->model.chip->columns);
}

#define SHOW_AS(name, value)	seq_printf(s, name " %llu\n", (unsigned long long)(value))
#define SHOW(owner, member)	SHOW_AS(#member, (owner)->member)
#define SHOW_HEX(owner, member)	seq_printf(s, #member " 0x%02x\n", (owner)->member)
#define SHOW_SCROLL(member)	SHOW_AS("scroll_" #member, reg->scroll.member)

static void emu_show_registers(struct seq_file *s, struct emu_panel *panel)
{
	static const char *const modes[] = { "horizontal", "vertical", "page" };
	const struct model_registers *reg = &panel->model.reg;

	SHOW(reg, on);
	SHOW(reg, pump_on);
	SHOW_HEX(reg, pump);
	SHOW_HEX(reg, iref);
	SHOW_HEX(reg, contrast);
	SHOW_HEX(reg, precharge);
	SHOW_HEX(reg, vcomh);
	SHOW_HEX(reg, clock);
	SHOW(reg, multiplex);
	SHOW(reg, offset);
	SHOW(reg, start_line);
	SHOW_HEX(reg, com_pins);
	SHOW(reg, segment_remap);
	SHOW(reg, com_reversed);
	SHOW(reg, inverse);
	SHOW(reg, all_on);
	SHOW(reg, zoom);
	SHOW_HEX(reg, fade);
	SHOW(reg, locked);
	SHOW(reg, gpio);
	SHOW(reg, dimmed);
	SHOW_HEX(reg, dim_contrast);
	SHOW_HEX(reg, area_colour);
	SHOW_HEX(reg, colour_brightness);
	seq_printf(s, "lookup_table 0x%4phN\n", reg->lookup_table);
	seq_printf(s, "mode %s\n", modes[reg->mode]);
	SHOW(reg, column);
	SHOW(reg, page);
	SHOW(reg, first_column);
	SHOW(reg, last_column);
	SHOW(reg, first_page);
	SHOW(reg, last_page);
	SHOW_AS("awaited_arguments", reg->received ? reg->expected - reg->received : 0);
	SHOW_SCROLL(running);
	SHOW_SCROLL(diagonal);
	SHOW_SCROLL(left);
	SHOW_SCROLL(first_page);
	SHOW_SCROLL(last_page);
	SHOW_SCROLL(first_column);
	SHOW_SCROLL(last_column);
	SHOW_AS("scroll_frames_a_step", panel->model.chip->scroll_frames[reg->scroll.interval]);
	SHOW_SCROLL(columns_a_step);
	SHOW_SCROLL(rows_a_step);
	SHOW_SCROLL(fixed_rows);
	SHOW_SCROLL(moving_rows);
}

static void emu_show_state(struct seq_file *s, struct emu_panel *panel)
{
	const struct model *m = &panel->model;

	SHOW(m, lit);
	SHOW(m, lit_noise);
	SHOW_AS("powered", model_powered(m));
	SHOW_AS("supply", m->rail[MODEL_SUPPLY]);
	SHOW_AS("vbat", m->rail[MODEL_VBAT]);
	SHOW_AS("vcc", m->rail[MODEL_VCC]);
	SHOW(m, pwm_running);
	SHOW(m, in_reset);
	SHOW_AS("frame_ns", model_frame_ns(m));
	SHOW_AS("fade_level", model_fade_level(m));
	SHOW_AS("scroll_steps", m->reg.scroll.steps);
	SHOW(m, scroll_starts);
	SHOW(m, blackouts);
	SHOW(m, resets);
	SHOW(m, ignored_bytes);
	SHOW(panel, unplugged);
	SHOW(panel, blocked);
	SHOW_AS("fault_armed", panel->fault != EMU_NO_FAULT);
	SHOW(panel, faults_fired);
}

static void emu_show_counters(struct seq_file *s, struct emu_panel *panel)
{
	const struct emu_counters *counters = &panel->counters;

	SHOW(counters, clocks);
	SHOW(counters, bytes);
	SHOW(counters, data_bytes);
	SHOW(counters, command_bytes);
	SHOW(counters, transfers);
	SHOW(counters, failed);
	SHOW(counters, refused);
	SHOW(counters, longest);
	SHOW(counters, last_end_ns);
}

static void emu_show_complaints(struct seq_file *s, struct emu_panel *panel)
{
	const struct model *m = &panel->model;
	const struct model_complaint *complaint;

	for (complaint = m->complaints; complaint < m->complaints + m->kept_complaints; complaint++)
		seq_printf(s, "%s %u %s\n", model_complaint_names[complaint->kind],
			   m->complaints_of[complaint->kind], complaint->text);
}

struct emu_report {
	const char *name;
	void (*show)(struct seq_file *s, struct emu_panel *panel);
};

static const struct emu_report emu_files[] = {
	{ "glass", emu_show_glass },
	{ "ram", emu_show_ram },
	{ "registers", emu_show_registers },
	{ "state", emu_show_state },
	{ "counters", emu_show_counters },
	{ "complaints", emu_show_complaints },
	{ "traffic", emu_traffic_show },
};

static void emu_run_report(const struct emu_report *report, struct seq_file *s,
			   struct emu_panel *panel)
{
	spin_lock_irq(&emu_lock);
	emu_panel_catch_up(panel);
	report->show(s, panel);
	spin_unlock_irq(&emu_lock);
}

static int emu_file_show(struct seq_file *s, void *unused)
{
	const struct emu_report *report = emu_files;

	while (strcmp(report->name, s->file->f_path.dentry->d_name.name))
		report++;
	emu_run_report(report, s, s->private);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(emu_file);

void emu_panel_add_files(struct emu_panel *panel)
{
	unsigned int i;

	panel->dir = debugfs_create_dir(panel->object.name, emu_debugfs);
	debugfs_create_file("control", 0200, panel->dir, panel, &emu_panel_control_fops);
	for (i = 0; i < ARRAY_SIZE(emu_files); i++)
		debugfs_create_file(emu_files[i].name, 0400, panel->dir, panel, &emu_file_fops);
}

static const struct emu_report emu_last_words[] = {
	{ "traffic", emu_traffic_show },
	{ "registers", emu_show_registers },
	{ "state", emu_show_state },
	{ "complaints", emu_show_complaints },
	{ "glass", emu_show_glass_hex },
};

static void emu_report_to_console(const struct emu_report *report, struct emu_panel *panel,
				  char *buffer, size_t size)
{
	struct seq_file s = { .buf = buffer, .size = size - 1 };
	char *line;

	report->show(&s, panel);
	buffer[s.count] = '\0';
	while ((line = strsep(&buffer, "\n")) && *line)
		pr_crit("%s %s: %.200s\n", panel->object.name, report->name, line);
}

/* The board goes down after its buses' drivers, so any traffic from now on is late. */
void emu_panels_shut_down(void)
{
	char *buffer = kvzalloc(SZ_512K, GFP_KERNEL);
	struct emu_panel *panel;
	unsigned int i;

	if (!buffer)
		return;

	spin_lock_irq(&emu_lock);
	list_for_each_entry(panel, &emu_panels, node) {
		if (!panel->report_shutdown)
			continue;
		emu_panel_catch_up(panel);
		for (i = 0; i < ARRAY_SIZE(emu_last_words); i++)
			emu_report_to_console(&emu_last_words[i], panel, buffer, SZ_512K);
		panel->shut_down = true;
	}
	spin_unlock_irq(&emu_lock);
	kvfree(buffer);
}
