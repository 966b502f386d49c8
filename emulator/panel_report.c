// SPDX-License-Identifier: GPL-2.0-only
/* A panel's reports: in debugfs, and on the console when the system goes down. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/debugfs.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "emu.h"

#define EMU_PBM_ROW_BYTES DIV_ROUND_UP(MODEL_MAX_COLUMNS, 8)

/* In a PBM a set bit is black. */
static size_t emu_pbm_row(const struct model *m, const struct model_picture *picture,
			  unsigned int y, u8 *row)
{
	unsigned int x;

	memset(row, 0xff, EMU_PBM_ROW_BYTES);
	for (x = 0; x < m->module.width; x++)
		if (model_pixel(picture, x, y))
			row[x / 8] &= ~(0x80 >> x % 8);
	return DIV_ROUND_UP(m->module.width, 8);
}

static void emu_print_glass(struct seq_file *s, const struct model *m, bool hex)
{
	static struct model_picture picture;	/* guarded by emu_lock */
	u8 row[EMU_PBM_ROW_BYTES];
	unsigned int y;

	model_glass(m, &picture);
	for (y = 0; y < m->module.height; y++) {
		int len = emu_pbm_row(m, &picture, y, row);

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

	for (page = 0; page < panel->model.chip->pages; page++)
		seq_write(s, panel->model.ram[page], panel->model.chip->columns);
}

static void emu_number_line(struct seq_file *s, const char *name, u64 value)
{
	seq_printf(s, "%s %llu\n", name, value);
}

static void emu_byte_line(struct seq_file *s, const char *name, u8 value)
{
	seq_printf(s, "%s 0x%02x\n", name, value);
}

static void emu_show_registers(struct seq_file *s, struct emu_panel *panel)
{
	static const char *const modes[] = { "horizontal", "vertical", "page" };
	const struct model_registers *reg = &panel->model.reg;

	emu_number_line(s, "on", reg->on);
	emu_number_line(s, "pump_on", reg->pump_on);
	emu_byte_line(s, "pump", reg->pump);
	emu_byte_line(s, "iref", reg->iref);
	emu_byte_line(s, "contrast", reg->contrast);
	emu_byte_line(s, "precharge", reg->precharge);
	emu_byte_line(s, "vcomh", reg->vcomh);
	emu_byte_line(s, "clock", reg->clock);
	emu_number_line(s, "multiplex", reg->multiplex);
	emu_number_line(s, "offset", reg->offset);
	emu_number_line(s, "start_line", reg->start_line);
	emu_byte_line(s, "com_pins", reg->com_pins);
	emu_number_line(s, "segment_remap", reg->segment_remap);
	emu_number_line(s, "com_reversed", reg->com_reversed);
	emu_number_line(s, "inverse", reg->inverse);
	emu_number_line(s, "all_on", reg->all_on);
	emu_number_line(s, "zoom", reg->zoom);
	emu_byte_line(s, "fade", reg->fade);
	emu_number_line(s, "locked", reg->locked);
	emu_number_line(s, "gpio", reg->gpio);
	emu_number_line(s, "dimmed", reg->dimmed);
	emu_byte_line(s, "dim_contrast", reg->dim_contrast);
	emu_byte_line(s, "area_colour", reg->area_colour);
	emu_byte_line(s, "colour_brightness", reg->colour_brightness);
	seq_printf(s, "lookup_table 0x%4phN\n", reg->lookup_table);
	seq_printf(s, "mode %s\n", modes[reg->mode]);
	emu_number_line(s, "column", reg->column);
	emu_number_line(s, "page", reg->page);
	emu_number_line(s, "first_column", reg->first_column);
	emu_number_line(s, "last_column", reg->last_column);
	emu_number_line(s, "first_page", reg->first_page);
	emu_number_line(s, "last_page", reg->last_page);
	emu_number_line(s, "awaited_arguments", reg->received ? reg->expected - reg->received : 0);
	emu_number_line(s, "scroll_running", reg->scroll.running);
	emu_number_line(s, "scroll_diagonal", reg->scroll.diagonal);
	emu_number_line(s, "scroll_left", reg->scroll.left);
	emu_number_line(s, "scroll_first_page", reg->scroll.first_page);
	emu_number_line(s, "scroll_last_page", reg->scroll.last_page);
	emu_number_line(s, "scroll_first_column", reg->scroll.first_column);
	emu_number_line(s, "scroll_last_column", reg->scroll.last_column);
	emu_number_line(s, "scroll_frames_a_step",
			panel->model.chip->scroll_frames[reg->scroll.interval]);
	emu_number_line(s, "scroll_columns_a_step", reg->scroll.columns_a_step);
	emu_number_line(s, "scroll_rows_a_step", reg->scroll.rows_a_step);
	emu_number_line(s, "scroll_fixed_rows", reg->scroll.fixed_rows);
	emu_number_line(s, "scroll_moving_rows", reg->scroll.moving_rows);
}

static void emu_show_state(struct seq_file *s, struct emu_panel *panel)
{
	const struct model *m = &panel->model;

	emu_number_line(s, "lit", m->lit);
	emu_number_line(s, "lit_noise", m->lit_noise);
	emu_number_line(s, "powered", model_powered(m));
	emu_number_line(s, "supply", m->rail[MODEL_SUPPLY]);
	emu_number_line(s, "vbat", m->rail[MODEL_VBAT]);
	emu_number_line(s, "vcc", m->rail[MODEL_VCC]);
	emu_number_line(s, "pwm_running", m->pwm_running);
	emu_number_line(s, "in_reset", m->in_reset);
	emu_number_line(s, "frame_ns", model_frame_ns(m));
	emu_number_line(s, "fade_level", model_fade_level(m));
	emu_number_line(s, "scroll_steps", m->reg.scroll.steps);
	emu_number_line(s, "scroll_starts", m->scroll_starts);
	emu_number_line(s, "blackouts", m->blackouts);
	emu_number_line(s, "blinks", m->blinks);
	emu_number_line(s, "scan_restarts", m->scan_restarts);
	emu_number_line(s, "resets", m->resets);
	emu_number_line(s, "reset_low_ns", m->reset_low_ns);
	emu_number_line(s, "reset_to_byte_ns", m->reset_to_byte_ns);
	emu_number_line(s, "ignored_bytes", m->ignored_bytes);
	emu_number_line(s, "unplugged", panel->unplugged);
	emu_number_line(s, "blocked", panel->blocked);
	emu_number_line(s, "fault_armed", panel->fault != EMU_NO_FAULT);
	emu_number_line(s, "faults_fired", panel->faults_fired);
}

static void emu_show_counters(struct seq_file *s, struct emu_panel *panel)
{
	const struct emu_counters *counters = &panel->counters;

	emu_number_line(s, "clocks", counters->clocks);
	emu_number_line(s, "bytes", counters->bytes);
	emu_number_line(s, "data_bytes", counters->data_bytes);
	emu_number_line(s, "command_bytes", counters->command_bytes);
	emu_number_line(s, "transfers", counters->transfers);
	emu_number_line(s, "failed", counters->failed);
	emu_number_line(s, "refused", counters->refused);
	emu_number_line(s, "longest", counters->longest);
	emu_number_line(s, "longest_hold", counters->longest_hold);
	emu_number_line(s, "last_end_ns", counters->last_end_ns);
	emu_number_line(s, "reads", counters->reads);
	emu_number_line(s, "read_bytes", counters->read_bytes);
	emu_number_line(s, "failed_reads", counters->failed_reads);
}

static void emu_show_opcodes(struct seq_file *s, struct emu_panel *panel)
{
	const struct model_opcode_count *counts = panel->model.opcodes;
	unsigned int opcode;

	for (opcode = 0; opcode < ARRAY_SIZE(panel->model.opcodes); opcode++)
		if (counts[opcode].received)
			seq_printf(s, "%02x %u %u\n", opcode, counts[opcode].received,
				   counts[opcode].while_lit);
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
	{ "opcodes", emu_show_opcodes },
	{ "complaints", emu_show_complaints },
	{ "traffic", emu_traffic_show },
};

static void emu_run_report(const struct emu_report *report, struct seq_file *s,
			   struct emu_panel *panel)
{
	spin_lock_irq(&emu_lock);
	emu_panel_sync_time(panel);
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

static const struct emu_report emu_shutdown_reports[] = {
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
		emu_panel_sync_time(panel);
		for (i = 0; i < ARRAY_SIZE(emu_shutdown_reports); i++)
			emu_report_to_console(&emu_shutdown_reports[i], panel, buffer, SZ_512K);
		panel->shut_down = true;
	}
	spin_unlock_irq(&emu_lock);
	kvfree(buffer);
}
