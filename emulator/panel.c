// SPDX-License-Identifier: GPL-2.0-only
/* A panel: a modelled module and how it is wired to the board. */

#include <linux/debugfs.h>
#include <linux/mm.h>
#include <linux/random.h>
#include <linux/slab.h>
#include <linux/timekeeping.h>

#include "emu.h"

#define EMU_RC_RESET_MS 100

DEFINE_SPINLOCK(emu_lock);
LIST_HEAD(emu_panels);

void emu_panel_sync_time(struct emu_panel *panel)
{
	lockdep_assert_held(&emu_lock);
	model_advance(&panel->model, ktime_get_ns());
}

static int emu_parse_read_answer(struct emu_args *args, int fallback)
{
	const char *text = emu_string(args, "read_answer");
	u8 byte;

	if (!text)
		return fallback;
	if (!strcmp(text, "chip"))
		return EMU_ANSWER_CHIP;
	if (!strcmp(text, "nak"))
		return EMU_ANSWER_NAK;
	if (!kstrtou8(text, 0, &byte))
		return byte;

	emu_reject(args, "read_answer is \"%s\", not chip, nak or a byte", text);
	return fallback;
}

/* Takes the settings that may change at run time: all of them, or none. */
void emu_panel_configure(struct emu_panel *panel, struct emu_args *args)
{
	struct model *m = &panel->model;
	bool never_acks = emu_number(args, "never_acks", panel->never_acks, 0, 1);
	bool upsets = emu_number(args, "read_upsets_write", panel->read_upsets_write, 0, 1);
	bool sink = emu_number(args, "sink", panel->sink, 0, 1);
	bool cut = emu_number(args, "cut_in_suspend", panel->cut_in_suspend, 0, 1);
	bool report = emu_number(args, "report_shutdown", panel->report_shutdown, 0, 1);
	bool frozen = emu_number(args, "frozen", m->frozen, 0, 1);
	u32 scale = emu_number(args, "timing_scale", m->timing_scale, 1, INT_MAX);
	u32 hz = emu_number(args, "hz", panel->hz, 0, INT_MAX);
	u8 status_low = emu_number(args, "status_low", m->status_low, 0, 0x0f);
	int read_answer = emu_parse_read_answer(args, panel->read_answer);

	if (emu_args_done(args))
		return;

	panel->never_acks = never_acks;
	panel->read_upsets_write = upsets;
	panel->sink = sink;
	panel->cut_in_suspend = cut;
	panel->report_shutdown = report;
	panel->hz = hz;
	panel->read_answer = read_answer;
	m->status_low = status_low;
	m->frozen = frozen;
	m->timing_scale = scale;
}

static void emu_parse_wiring(struct emu_panel *panel, struct emu_args *args)
{
	static const char *const wirings[] = { "i2c", "spi", "spi-3wire", "8080", "6800" };
	static const char *const pins[] = {
		"supply", "vbat", "vcc", "reset", "dc", "cs", "wr", "rd",
	};
	const char *bus;
	int pin, d0;

	panel->wiring = emu_choice(args, "wiring", wirings, ARRAY_SIZE(wirings));
	panel->pwm = emu_number(args, "pwm", EMU_UNWIRED, 0, EMU_PWM_CHANNELS - 1);
	panel->channel = EMU_UNWIRED;
	for (pin = 0; pin < EMU_PIN_D0; pin++)
		panel->pins[pin] = emu_number(args, pins[pin], EMU_UNWIRED, 0, EMU_GPIO_LINES - 1);
	d0 = emu_number(args, "d0", EMU_UNWIRED, 0, EMU_GPIO_LINES - 8);
	for (pin = 0; pin < 8; pin++)
		panel->pins[EMU_PIN_D0 + pin] = d0 == EMU_UNWIRED ? d0 : d0 + pin;

	if (panel->wiring != EMU_I2C && panel->wiring != EMU_SPI_3WIRE &&
	    panel->pins[EMU_PIN_DC] == EMU_UNWIRED)
		emu_reject(args, "wiring=%s needs dc=", wirings[panel->wiring]);

	if (emu_is_parallel(panel)) {
		pin = panel->wiring == EMU_8080 ? EMU_PIN_WR : EMU_PIN_RD;
		if (d0 == EMU_UNWIRED || panel->pins[pin] == EMU_UNWIRED)
			emu_reject(args, "wiring=%s needs d0= and %s=",
				   wirings[panel->wiring], pins[pin]);
		return;
	}

	bus = emu_string(args, "bus");
	if (!bus || strscpy(panel->bus, bus, sizeof(panel->bus)) <= 0)
		emu_reject(args, "wiring=%s needs the name of a bus in bus=",
			   wirings[panel->wiring]);

	if (panel->wiring == EMU_I2C) {
		panel->address = emu_number(args, "address", 0x3c, 0x3c, 0x3d);
		panel->channel = emu_number(args, "channel", EMU_UNWIRED, 0, EMU_MUX_CHANNELS - 1);
	} else {
		panel->address = emu_number(args, "address", 0, 0, EMU_CHIP_SELECTS - 1);
	}
}

static void emu_parse_glass(struct model_module *module, struct emu_args *args)
{
	static const char *const hidden_ram[] = { "present", "absent", "aliased" };
	const struct model_chip *chip = &model_chips[module->chip];

	module->first_column = emu_number(args, "first_column", module->first_column, 0,
					  chip->columns - model_wired_segments(module));
	module->com_offset = emu_number(args, "com_offset", module->com_offset, 0,
					chip->com_lines - 1);
	module->no_iref_resistor = !emu_number(args, "iref_resistor",
					       !module->no_iref_resistor, 0, 1);
	module->com_pins = emu_number(args, "com_pins", module->com_pins, 0x02, 0x32);
	module->hidden_ram = emu_choice(args, "hidden_ram", hidden_ram, ARRAY_SIZE(hidden_ram));

	if ((module->com_pins & 0x0f) != 0x02)
		emu_reject(args, "com_pins is %#x, not 0x02, 0x12, 0x22 or 0x32", module->com_pins);
	if (chip->com_is_column && (module->com_pins != 0x12 || module->hidden_ram))
		emu_reject(args, "com_pins and hidden_ram do not apply to the %s", chip->name);
}

static void emu_parse_flaws(struct model_module *module, struct emu_args *args)
{
	module->reset_recovery_ms = emu_number(args, "reset_recovery_ms", 0, 0, INT_MAX);
	module->blinks = emu_number(args, "blinks", module->blinks, 0, 1);
	module->black_at_db00 = emu_number(args, "black_at_db00", 0, 0, 1);
	module->drops_last_byte = emu_number(args, "drops_last_byte", 0, 0, 1);
	module->status_moves_pointer = emu_number(args, "status_moves_pointer", 0, 0, 1);
}

static int emu_parse_module(struct model_module *module, const struct emu_panel *panel,
			    struct emu_args *args)
{
	const char *chip = emu_string(args, "chip") ?: "ssd1306";
	const char *glass = emu_string(args, "glass");
	int ret = model_describe(module, chip, glass);
	unsigned int rail;

	if (ret == -ENODEV)
		return emu_reject(args, "unknown chip \"%s\"", chip);
	if (ret)
		return emu_reject(args, "the %s cannot drive glass \"%s\"", chip, glass);
	if (module->chip == MODEL_SSD1305 && panel->wiring == EMU_SPI_3WIRE)
		return emu_reject(args, "the ssd1305 has no 3-wire SPI");

	emu_parse_glass(module, args);
	module->external_vcc |= panel->pins[EMU_PIN_VCC] != EMU_UNWIRED;
	module->external_vcc = emu_number(args, "external_vcc", module->external_vcc, 0, 1) ||
			       !model_chips[module->chip].has_pump;
	module->needs_pwm = panel->pwm != EMU_UNWIRED;
	module->reset_wired = panel->pins[EMU_PIN_RESET] != EMU_UNWIRED;
	module->rc_reset_ms = emu_number(args, "rc_reset_ms",
					 module->reset_wired ? 0 : EMU_RC_RESET_MS, 0, INT_MAX);
	for (rail = 0; rail < MODEL_RAIL_COUNT; rail++)
		if (panel->pins[rail] != EMU_UNWIRED)
			module->switched_rails |= BIT(rail);
	emu_parse_flaws(module, args);
	return args->error;
}

static bool emu_address_is_taken(const struct emu_panel *panel)
{
	struct emu_target target = {
		.bus = panel->bus,
		.i2c = panel->wiring == EMU_I2C,
		.address = panel->address,
		.channels = panel->channel == EMU_UNWIRED ? U8_MAX : BIT(panel->channel),
	};

	return !emu_is_parallel(panel) && emu_find_panel(&target);
}

static int emu_panel_create(struct emu_object *object, struct device *board, struct emu_args *args)
{
	struct emu_panel *panel = container_of(object, struct emu_panel, object);
	struct model_module module;
	bool taken;

	emu_parse_wiring(panel, args);
	if (emu_parse_module(&module, panel, args))
		return args->error;

	model_init(&panel->model, &module, emu_number(args, "seed", get_random_u16(), 0, INT_MAX));
	panel->model.observe = emu_traffic_observe;
	panel->read_answer = EMU_ANSWER_CHIP;
	panel->reset_inverted = emu_number(args, "reset_inverted", 0, 0, 1);
	panel->unplugged = emu_number(args, "unplugged", 0, 0, 1);
	model_cut_power(&panel->model, panel->unplugged);
	emu_panel_configure(panel, args);
	if (args->error)
		return args->error;

	panel->traffic = emu_traffic_alloc();
	if (!panel->traffic)
		return -ENOMEM;

	spin_lock_irq(&emu_lock);
	taken = emu_address_is_taken(panel);
	if (!taken) {
		list_add_tail(&panel->node, &emu_panels);
		emu_panel_sync_time(panel);
		emu_sample_pins(panel);
	}
	spin_unlock_irq(&emu_lock);

	if (taken) {
		kvfree(panel->traffic);
		return emu_reject(args, "%#x on %s is taken", panel->address, panel->bus);
	}

	emu_panel_add_files(panel);
	return 0;
}

static void emu_panel_destroy(struct emu_object *object)
{
	struct emu_panel *panel = container_of(object, struct emu_panel, object);

	debugfs_remove(panel->dir);

	spin_lock_irq(&emu_lock);
	list_del(&panel->node);
	emu_release_pins(panel);
	spin_unlock_irq(&emu_lock);

	emu_wake_buses();
	kvfree(panel->traffic);
}

void emu_panels_suspend(bool asleep)
{
	struct emu_panel *panel;

	spin_lock_irq(&emu_lock);
	list_for_each_entry(panel, &emu_panels, node) {
		emu_panel_sync_time(panel);
		emu_traffic_event(panel, "system", asleep ? "suspend" : "resume");
		model_cut_power(&panel->model,
				panel->unplugged || (asleep && panel->cut_in_suspend));
	}
	spin_unlock_irq(&emu_lock);
}

const struct emu_kind emu_panel_kind = {
	.name = "panel",
	.size = sizeof(struct emu_panel),
	.create = emu_panel_create,
	.destroy = emu_panel_destroy,
};
