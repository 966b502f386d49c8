// SPDX-License-Identifier: GPL-2.0-only
/* From firmware properties to one validated description of a panel. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "core/chip/parser.h"

#define DEFAULT_BRIGHTNESS	127
#define DEFAULT_PRECHARGE	2
#define MIN_PULSE_WIDTH		0x1f
#define MAX_PULSE_WIDTH		0x3f
#define MAX_SIZE_MM		1000
#define IREF_72X40_MICROAMP	30

static void read_wiring(struct ssd1306_parser *p)
{
	struct ssd1306_settings *settings = &p->out->controls.chip;
	struct ssd1306_panel *panel = p->panel;

	ssd1306_read_range(p, "solomon,prechargep1", 1, SSD1306_MAX_PRECHARGE,
			   &panel->precharge[0]);
	ssd1306_read_range(p, "solomon,prechargep2", 1, SSD1306_MAX_PRECHARGE,
			   &panel->precharge[1]);
	ssd1306_read_range(p, "solomon,dclk-div", 1, SSD1306_MAX_DIVIDER, &settings->divider);
	ssd1306_read_range(p, "solomon,dclk-frq", 0, SSD1306_MAX_OSCILLATOR, &settings->oscillator);
	panel->com_swapped = ssd1306_usable_flag(p, "solomon,com-lrremap", SSD1306_HAS_COM_SWAP);
}

static void read_colour(struct ssd1306_parser *p)
{
	static const char name[] = "solomon,lookup-table";
	u8 *widths = p->panel->pulse_widths;
	const int count = sizeof(p->panel->pulse_widths);
	int i;

	p->panel->area_colour = ssd1306_usable_flag(p, "solomon,area-color-enable",
						    SSD1306_HAS_COLOUR);
	p->panel->low_power = ssd1306_usable_flag(p, "solomon,low-power", SSD1306_HAS_COLOUR);
	if (!ssd1306_usable_flag(p, name, SSD1306_HAS_COLOUR))
		return;

	if (fwnode_property_count_u8(p->node, name) != count ||
	    fwnode_property_read_u8_array(p->node, name, widths, count))
		ssd1306_reject(p, "%s must be %d bytes", name, count);

	for (i = 0; i < count; i++)
		if (widths[i] < MIN_PULSE_WIDTH || widths[i] > MAX_PULSE_WIDTH)
			ssd1306_reject(p, "%s has %u, but each byte must be %u to %u", name,
				       widths[i], MIN_PULSE_WIDTH, MAX_PULSE_WIDTH);
}

static void read_pump(struct ssd1306_parser *p)
{
	static const char name[] = "solomon,charge-pump-microvolt";
	const struct ssd1306_pump_level *levels = p->chip->pump_levels;
	char allowed[SSD1306_PUMP_LEVELS * sizeof(" 10000000")];
	unsigned int i, length = 0;
	u32 microvolt;

	if (p->chip->pump && has_property(p, "solomon,internal-vcc"))
		p->panel->external_vcc = false;
	p->panel->external_vcc |= has_property(p, "solomon,external-vcc");
	if (!ssd1306_read_u32(p, name, &microvolt))
		return;

	if (p->panel->external_vcc) {
		ssd1306_reject(p, "%s is %u, but this %s runs on external VCC", name, microvolt,
			       p->chip->name);
		return;
	}

	if (!levels[0].microvolt) {
		ssd1306_reject(p, "%s is %u, but the %s has no choice of voltage", name, microvolt,
			       p->chip->name);
		return;
	}

	for (i = 0; i < SSD1306_PUMP_LEVELS && levels[i].microvolt; i++) {
		if (levels[i].microvolt == microvolt) {
			p->panel->pump_code = levels[i].code;
			return;
		}
		length += scnprintf(allowed + length, sizeof(allowed) - length, " %u",
				    levels[i].microvolt);
	}

	ssd1306_reject(p, "%s is %u, but must be one of%s", name, microvolt, allowed);
}

static void read_iref(struct ssd1306_parser *p)
{
	static const char name[] = "solomon,internal-iref-microamp";
	u32 *microamp = &p->panel->iref_microamp;
	bool possible = ssd1306_has(p->panel, SSD1306_HAS_IREF | SSD1306_MAY_HAVE_IREF);

	/* These modules have no resistor for the external reference. */
	if (possible && p->panel->width == 72 && p->panel->height == 40)
		*microamp = IREF_72X40_MICROAMP;

	if (!ssd1306_read_u32(p, name, microamp) || !*microamp)
		return;

	if (!possible)
		ssd1306_reject(p, "%s is %u, but the %s has no such reference", name, *microamp,
			       p->chip->name);
	else if (*microamp != 19 && *microamp != 30)
		ssd1306_reject(p, "%s is %u, but must be 19 or 30, or 0 for none", name, *microamp);
}

/* Without a property: that of the module of this size, or else the common one's pitch. */
static void read_millimetres(struct ssd1306_parser *p, const struct ssd1306_model *common)
{
	struct ssd1306_panel *panel = p->panel;
	const struct ssd1306_model *model;

	panel->width_mm = DIV_ROUND_UP(panel->width * common->width_mm, common->width);
	panel->height_mm = DIV_ROUND_UP(panel->height * common->height_mm, common->height);

	for (model = ssd1306_models; model < ssd1306_models + SSD1306_MODEL_COUNT; model++) {
		if (model->chip == p->chip && model->width == panel->width &&
		    model->height == panel->height &&
		    (common->width != panel->width || common->height != panel->height)) {
			panel->width_mm = model->width_mm;
			panel->height_mm = model->height_mm;
		}
	}

	ssd1306_read_range(p, panel->transposed ? "height-mm" : "width-mm", 1, MAX_SIZE_MM,
			   &panel->width_mm);
	ssd1306_read_range(p, panel->transposed ? "width-mm" : "height-mm", 1, MAX_SIZE_MM,
			   &panel->height_mm);
}

static void read_angle(struct ssd1306_parser *p, const char *name, u32 *degrees)
{
	if (ssd1306_read_u32(p, name, degrees) && !ssd1306_is_rotation(*degrees))
		ssd1306_reject(p, "%s is %u, but must be 0, 90, 180 or 270", name, *degrees);
}

static void read_orientation(struct ssd1306_parser *p, u32 degrees)
{
	if (ssd1306_is_fbtft_node(p->node))
		read_angle(p, "rotate", &degrees);
	read_angle(p, "rotation", &degrees);

	ssd1306_panel_turn(p->panel, degrees, has_property(p, "flip-horizontal"),
			   has_property(p, "flip-vertical"));
}

static void read_controls(struct ssd1306_parser *p)
{
	struct ssd1306_controls *controls = &p->out->controls;

	ssd1306_read_range(p, "solomon,max-transfer-bytes", SSD1306_MIN_TRANSFER,
			   SSD1306_MAX_TRANSFER, &controls->max_transfer);
	controls->keep_picture = has_property(p, "solomon,keep-picture");
	controls->chip.plain_mode = has_property(p, "solomon,plain-mode");
	controls->chip.deep_dim = has_property(p, "solomon,deep-dim");
	controls->chip.scroll_last_page = (p->panel->height - 1) / SSD1306_PAGE_ROWS;

	/* Some short modules lack the RAM that would be hidden. */
	if (ssd1306_can_move_start_line(p->chip))
		controls->start_line_scroll = p->panel->scanned_lines >= SSD1306_ROW_LINES ||
					      has_property(p, "solomon,start-line-scroll");
	else if (has_property(p, "solomon,start-line-scroll"))
		p->out->ignored = "solomon,start-line-scroll";
}

static void set_defaults(struct ssd1306_description *out, const struct ssd1306_chip *chip)
{
	*out = (struct ssd1306_description){
		.panel = {
			.chip = chip,
			.precharge = { DEFAULT_PRECHARGE, DEFAULT_PRECHARGE },
			.pulse_widths = { 0x31, 0x3f, 0x3f, 0x3f },
		},
		.controls = {
			.chip = {
				.brightness = DEFAULT_BRIGHTNESS,
				.divider = chip->divider,
				.oscillator = chip->oscillator,
				.fade_interval = 8,
				.scroll_interval = 4,
			},
			.tone.threshold = 128,
			.max_transfer = SSD1306_DEFAULT_TRANSFER,
			.shift_pixels = 1,
		},
	};
}

/**
 * ssd1306_describe - read and check a panel's properties
 * @description: the result
 * @node: the properties, or NULL if there are none
 * @model: what the compatible or the device's name stands for
 * @default_rotation: in degrees, if the node names none
 *
 * Return: 0, or -EINVAL with the reason in @description->error.
 */
int ssd1306_describe(struct ssd1306_description *description, const struct fwnode_handle *node,
		     const struct ssd1306_model *model, u32 default_rotation)
{
	struct ssd1306_parser p = {
		.node = node,
		.out = description,
		.panel = &description->panel,
		.chip = model->chip,
		.ram = &model->chip->geometry,
	};

	set_defaults(description, model->chip);
	ssd1306_read_glass(&p, model);
	read_wiring(&p);
	read_colour(&p);
	read_pump(&p);
	read_iref(&p);
	read_millimetres(&p, model);
	read_orientation(&p, default_rotation);
	read_controls(&p);
	p.panel->write_only = has_property(&p, "solomon,write-only");
	p.panel->boot_on = has_property(&p, "solomon,boot-on");

	return description->error[0] ? -EINVAL : 0;
}
