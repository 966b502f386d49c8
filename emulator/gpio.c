// SPDX-License-Identifier: GPL-2.0-only
/* The board's GPIO lines, and what a panel makes of their levels. */

#include <linux/gpio/driver.h>
#include <linux/module.h>

#include "../compat/emulator.h"
#include "emu.h"

static DECLARE_BITMAP(emu_driven, EMU_GPIO_LINES);
static DECLARE_BITMAP(emu_high, EMU_GPIO_LINES);

/* A pin that is unwired, or that nothing drives, rests at @idle. */
bool emu_pin_level(const struct emu_panel *panel, enum emu_pin pin, bool idle)
{
	int line = panel->pins[pin];

	return line != EMU_UNWIRED && test_bit(line, emu_driven) ? test_bit(line, emu_high) : idle;
}

/* A transfer lasts until CS# rises or D/C# changes. */
static void emu_sample_parallel(struct emu_panel *panel)
{
	bool is_6800 = panel->wiring == EMU_6800;
	struct model *m = &panel->model;
	struct model_pins pins = {
		.dc = emu_pin_level(panel, EMU_PIN_DC, false),
		.cs = emu_pin_level(panel, EMU_PIN_CS, panel->pins[EMU_PIN_CS] != EMU_UNWIRED),
		.wr = emu_pin_level(panel, EMU_PIN_WR, !is_6800),
		.rd = emu_pin_level(panel, EMU_PIN_RD, !is_6800),
	};
	unsigned int bit;

	for (bit = 0; bit < 8; bit++)
		pins.data |= emu_pin_level(panel, EMU_PIN_D0 + bit, false) << bit;

	if (model_parallel_latches(m, is_6800, &pins)) {
		if (!panel->strobing)
			emu_begin_transfer(panel);
		panel->strobing = true;
		emu_fault_at_byte(panel, &m->bus.flip);
		emu_count_bytes(panel, 1, 1);
		emu_end_transfer(panel, 0);
	}
	if (pins.cs || pins.dc != m->bus.pins.dc)
		panel->strobing = false;

	if (panel->sink)
		m->bus.pins = pins;
	else
		model_parallel(m, is_6800, &pins);
}

void emu_sample_pins(struct emu_panel *panel)
{
	static const char *const rails[MODEL_RAIL_COUNT] = { "supply", "vbat", "vcc" };
	bool inverted = panel->reset_inverted;
	bool reset = emu_pin_level(panel, EMU_PIN_RESET, !inverted) == inverted;
	struct model *m = &panel->model;
	unsigned int rail;

	for (rail = 0; rail < MODEL_RAIL_COUNT; rail++) {
		bool on = emu_pin_level(panel, rail, panel->pins[rail] == EMU_UNWIRED);

		if (on != m->rail[rail]) {
			emu_traffic_event(panel, rails[rail], on ? "on" : "off");
			model_set_rail(m, rail, on);
		}
	}
	if (reset != m->in_reset) {
		emu_traffic_event(panel, "reset", reset ? "low" : "high");
		model_set_reset(m, reset);
	}
	if (emu_is_parallel(panel))
		emu_sample_parallel(panel);
}

/* Floats the lines that only @panel uses, so that the next panel does not inherit levels. */
void emu_release_pins(struct emu_panel *panel)
{
	DECLARE_BITMAP(lines, EMU_GPIO_LINES) = {};
	struct emu_panel *other;
	unsigned int pin;

	for (pin = 0; pin < EMU_PIN_COUNT; pin++)
		if (panel->pins[pin] != EMU_UNWIRED)
			__set_bit(panel->pins[pin], lines);

	list_for_each_entry(other, &emu_panels, node)
		for (pin = 0; pin < EMU_PIN_COUNT; pin++)
			if (other->pins[pin] != EMU_UNWIRED)
				__clear_bit(other->pins[pin], lines);

	bitmap_andnot(emu_driven, emu_driven, lines, EMU_GPIO_LINES);
}

static void emu_lines_changed(void)
{
	struct emu_panel *panel;

	list_for_each_entry(panel, &emu_panels, node) {
		emu_panel_sync_time(panel);
		emu_sample_pins(panel);
	}
}

static int emu_drive_line(unsigned int line, bool driven, bool high)
{
	unsigned long flags;

	spin_lock_irqsave(&emu_lock, flags);
	__assign_bit(line, emu_driven, driven);
	__assign_bit(line, emu_high, high);
	emu_lines_changed();
	spin_unlock_irqrestore(&emu_lock, flags);
	return 0;
}

static int emu_gpio_input(struct gpio_chip *chip, unsigned int line)
{
	return emu_drive_line(line, false, false);
}

static int emu_gpio_output(struct gpio_chip *chip, unsigned int line, int value)
{
	return emu_drive_line(line, true, value);
}

static EMU_GPIO_SET_RESULT emu_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	return (EMU_GPIO_SET_RESULT)emu_drive_line(line, true, value);
}

static int emu_drive_lines(const unsigned long *mask, const unsigned long *values)
{
	unsigned long flags;

	spin_lock_irqsave(&emu_lock, flags);
	bitmap_replace(emu_high, emu_high, values, mask, EMU_GPIO_LINES);
	emu_lines_changed();
	spin_unlock_irqrestore(&emu_lock, flags);
	return 0;
}

static EMU_GPIO_SET_RESULT emu_gpio_set_multiple(struct gpio_chip *chip, unsigned long *mask,
						 unsigned long *values)
{
	return (EMU_GPIO_SET_RESULT)emu_drive_lines(mask, values);
}

static bool emu_line_level(unsigned int line)
{
	struct emu_panel *panel;
	unsigned int bit;

	if (test_bit(line, emu_driven))
		return test_bit(line, emu_high);

	list_for_each_entry(panel, &emu_panels, node)
		for (bit = 0; bit < 8 && panel->model.bus.answering; bit++)
			if (panel->pins[EMU_PIN_D0 + bit] == line)
				return panel->model.bus.answer & BIT(bit);
	return false;
}

static int emu_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	unsigned long flags;
	bool level;

	spin_lock_irqsave(&emu_lock, flags);
	level = emu_line_level(line);
	spin_unlock_irqrestore(&emu_lock, flags);
	return level;
}

static int emu_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return test_bit(line, emu_driven) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

/* pin LINE low|high|float */
int emu_gpio_command(struct emu_args *args)
{
	static const char *const levels[] = { "low", "high", "float" };
	int line = emu_parse_number(args, "the line", emu_next_word(args, NULL),
				    0, EMU_GPIO_LINES - 1);
	const char *word = emu_next_word(args, "the level");
	int level;

	if (emu_args_done(args))
		return args->error;

	level = match_string(levels, ARRAY_SIZE(levels), word);
	if (level < 0)
		return emu_reject(args, "the level is \"%s\", not low, high or float", word);
	return emu_drive_line(line, level != 2, level == 1);
}

int emu_gpio_add(struct device *board)
{
	struct gpio_chip *chip = devm_kzalloc(board, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return -ENOMEM;

	chip->label = EMU_GPIO_LABEL;
	chip->parent = board;
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = EMU_GPIO_LINES;
	chip->get_direction = emu_gpio_get_direction;
	chip->direction_input = emu_gpio_input;
	chip->direction_output = emu_gpio_output;
	chip->get = emu_gpio_get;
	chip->set = emu_gpio_set;
	chip->set_multiple = emu_gpio_set_multiple;
	return devm_gpiochip_add_data(board, chip, NULL);
}
