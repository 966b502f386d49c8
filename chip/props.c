// SPDX-License-Identifier: GPL-2.0-only
/*
 * From firmware properties to one validated description of a panel.
 *
 * A node is in one of three dialects, which differ in their defaults. One for
 * fbtft gets what fbtft did. One with any property of the kernel's binding gets
 * that binding's defaults. Any other is the chip's common module, upright.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "chip/props.h"

#define DEFAULT_BRIGHTNESS	127
#define DEFAULT_PRECHARGE	2
#define MAX_PRECHARGE		15
#define MIN_PULSE_WIDTH		0x1f
#define MAX_PULSE_WIDTH		0x3f
#define MAX_SIZE_MM		1000

/* The first error sticks, so that callers need not check each property. */
struct parser {
	const struct fwnode_handle *node;
	struct ssd1306_description *out;
	struct ssd1306_panel *panel;
	const struct ssd1306_chip *chip;
};

static const char * const kernel_binding_properties[] = {
	"solomon,width", "solomon,height", "solomon,page-offset", "solomon,col-offset",
	"solomon,com-offset", "solomon,prechargep1", "solomon,prechargep2", "solomon,dclk-div",
	"solomon,dclk-frq", "solomon,segment-no-remap", "solomon,com-invdir", "solomon,com-seq",
	"solomon,com-lrremap", "solomon,lookup-table", "solomon,area-color-enable",
	"solomon,low-power",
};

static __printf(2, 3) void refuse(struct parser *p, const char *format, ...)
{
	va_list arguments;

	if (p->out->error[0])
		return;

	va_start(arguments, format);
	vsnprintf(p->out->error, sizeof(p->out->error), format, arguments);
	va_end(arguments);
}

static bool present(const struct parser *p, const char *name)
{
	return fwnode_property_present(p->node, name);
}

/* The stock drivers send these to any chip. We take the node, and send nothing undefined. */
static bool usable(struct parser *p, const char *name, unsigned int feature)
{
	if (!present(p, name))
		return false;

	if (!ssd1306_has(p->panel, feature))
		p->out->ignored = name;

	return ssd1306_has(p->panel, feature);
}

static bool read_number(struct parser *p, const char *name, u32 *value)
{
	if (!present(p, name))
		return false;

	if (fwnode_property_count_u32(p->node, name) == 1 &&
	    !fwnode_property_read_u32(p->node, name, value))
		return true;

	refuse(p, "%s must be one 32-bit number", name);

	return false;
}

/* Leaves *@value alone unless the property is there and in range. */
static void read_range(struct parser *p, const char *name, u32 least, u32 most, u32 *value)
{
	u32 number;

	if (!read_number(p, name, &number))
		return;

	if (number < least || number > most)
		refuse(p, "%s is %u, but must be %u to %u", name, number, least, most);
	else
		*value = number;
}

static void read_size(struct parser *p, const char *width, const char *height)
{
	read_range(p, width, 1, p->chip->columns, &p->panel->width);
	read_range(p, height, p->chip->min_rows, p->chip->rows, &p->panel->height);
}

static void read_first_page(struct parser *p, const char *name)
{
	read_range(p, name, 0, DIV_ROUND_UP(p->chip->rows, SSD1306_PAGE_ROWS) - 1,
		   &p->panel->first_page);
}

/* SH1106 glass is centred on the chip's 132 columns. */
static u32 usual_first_column(const struct parser *p)
{
	if (p->chip != &ssd1306_chips[SSD1306_CHIP_SH1106])
		return 0;

	return (p->chip->columns - p->panel->width) / 2;
}

static void describe_model(struct parser *p, const struct ssd1306_model *model)
{
	struct ssd1306_panel *panel = p->panel;

	panel->width = model->width;
	panel->height = model->height;
	panel->first_column = model->first_column;
	panel->com_sequential = model->com_sequential;
	panel->iref_microamp = model->iref_microamp;
	panel->segment_remap = true;
	panel->com_reversed = true;
}

static void describe_kernel_binding(struct parser *p)
{
	struct ssd1306_panel *panel = p->panel;

	panel->width = p->chip->columns;
	panel->height = p->chip->rows;
	read_size(p, "solomon,width", "solomon,height");
	panel->first_column = usual_first_column(p);
	panel->segment_remap = !present(p, "solomon,segment-no-remap");
	panel->com_reversed = present(p, "solomon,com-invdir");
	panel->com_sequential = present(p, "solomon,com-seq");
}

static void describe_fbtft(struct parser *p)
{
	struct ssd1306_controls *controls = &p->out->controls;
	struct ssd1306_panel *panel = p->panel;

	read_size(p, "width", "height");
	read_size(p, "solomon,width", "solomon,height");
	read_size(p, "sinowealth,width", "sinowealth,height");
	read_first_page(p, "sinowealth,page-offset");

	if (p->chip == &ssd1306_chips[SSD1306_CHIP_SH1106])
		panel->first_column = min(panel->first_column, usual_first_column(p));
	else if (panel->width == 64 && panel->height == 48)
		panel->first_column = 32;
	else
		panel->first_column = min(panel->first_column, p->chip->columns - panel->width);

	panel->com_sequential = panel->height != 64 && panel->height != 48;
	panel->precharge[0] = 1;
	panel->precharge[1] = MAX_PRECHARGE;
	controls->chip.brightness = panel->height == 64 ? 0xcf : 0x8f;
	controls->tone.threshold = 1;
}

static bool uses_kernel_binding(const struct parser *p)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(kernel_binding_properties); i++)
		if (present(p, kernel_binding_properties[i]))
			return true;

	return false;
}

static void read_wiring(struct parser *p)
{
	struct ssd1306_settings *settings = &p->out->controls.chip;
	struct ssd1306_panel *panel = p->panel;

	read_range(p, "solomon,col-offset", 0, p->chip->columns - panel->width,
		   &panel->first_column);
	read_first_page(p, "solomon,page-offset");
	read_range(p, "solomon,com-offset", 0, SSD1306_MAX_ROWS - 1, &panel->com_offset);
	read_range(p, "solomon,prechargep1", 1, MAX_PRECHARGE, &panel->precharge[0]);
	read_range(p, "solomon,prechargep2", 1, MAX_PRECHARGE, &panel->precharge[1]);
	read_range(p, "solomon,dclk-div", 1, SSD1306_MAX_DIVIDER, &settings->divider);
	read_range(p, "solomon,dclk-frq", 0, SSD1306_MAX_OSCILLATOR, &settings->oscillator);
	panel->com_swapped = usable(p, "solomon,com-lrremap", SSD1306_HAS_COM_SWAP);
}

static void read_colour(struct parser *p)
{
	static const char name[] = "solomon,lookup-table";
	u8 *widths = p->panel->pulse_widths;
	const int count = sizeof(p->panel->pulse_widths);
	int i;

	p->panel->area_colour = usable(p, "solomon,area-color-enable", SSD1306_HAS_COLOUR);
	p->panel->low_power = usable(p, "solomon,low-power", SSD1306_HAS_COLOUR);
	if (!usable(p, name, SSD1306_HAS_COLOUR))
		return;

	if (fwnode_property_count_u8(p->node, name) != count ||
	    fwnode_property_read_u8_array(p->node, name, widths, count))
		refuse(p, "%s must be %d bytes", name, count);

	for (i = 0; i < count; i++)
		if (widths[i] < MIN_PULSE_WIDTH || widths[i] > MAX_PULSE_WIDTH)
			refuse(p, "%s has %u, but each byte must be %u to %u", name, widths[i],
			       MIN_PULSE_WIDTH, MAX_PULSE_WIDTH);
}

static void read_pump(struct parser *p)
{
	static const char name[] = "solomon,charge-pump-microvolt";
	const struct ssd1306_pump_level *levels = p->chip->pump_levels;
	char allowed[SSD1306_PUMP_LEVELS * sizeof(" 9000000")];
	unsigned int i, length = 0;
	u32 microvolt;

	p->panel->external_vcc = !p->chip->pump || present(p, "solomon,external-vcc");
	p->panel->pump_code = levels[0].code;
	if (!read_number(p, name, &microvolt))
		return;

	if (p->panel->external_vcc) {
		refuse(p, "%s is %u, but this %s runs on external VCC", name, microvolt,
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

	refuse(p, "%s is %u, but must be one of%s", name, microvolt, allowed);
}

static void read_iref(struct parser *p)
{
	static const char name[] = "solomon,internal-iref-microamp";
	u32 *microamp = &p->panel->iref_microamp;

	if (!read_number(p, name, microamp))
		return;

	if (!ssd1306_has(p->panel, SSD1306_HAS_IREF))
		refuse(p, "%s is %u, but only ssd1306b and ssd1315 have that reference", name,
		       *microamp);
	else if (*microamp != 19 && *microamp != 30)
		refuse(p, "%s is %u, but must be 19 or 30", name, *microamp);
}

/* Without a property: that of the module of this size, or else the common one's pitch. */
static void read_millimetres(struct parser *p, const struct ssd1306_model *common)
{
	struct ssd1306_panel *panel = p->panel;
	const struct ssd1306_model *model;

	panel->width_mm = DIV_ROUND_UP(panel->width * common->width_mm, common->width);
	panel->height_mm = DIV_ROUND_UP(panel->height * common->height_mm, common->height);

	for (model = ssd1306_models; model < ssd1306_models + SSD1306_MODEL_COUNT; model++) {
		if (model->chip == p->chip && model->width == panel->width &&
		    model->height == panel->height) {
			panel->width_mm = model->width_mm;
			panel->height_mm = model->height_mm;
		}
	}

	read_range(p, "width-mm", 1, MAX_SIZE_MM, &panel->width_mm);
	read_range(p, "height-mm", 1, MAX_SIZE_MM, &panel->height_mm);
}

static void read_angle(struct parser *p, const char *name, u32 *degrees)
{
	if (read_number(p, name, degrees) && !ssd1306_is_rotation(*degrees))
		refuse(p, "%s is %u, but must be 0, 90, 180 or 270", name, *degrees);
}

/* Any turn or mirror is a transposition, done in software, and the chip's two remaps. */
static void read_orientation(struct parser *p, u32 degrees)
{
	bool mirror_columns = present(p, "flip-horizontal");
	bool mirror_rows = present(p, "flip-vertical");
	struct ssd1306_panel *panel = p->panel;

	if (ssd1306_is_fbtft_node(p->node))
		read_angle(p, "rotate", &degrees);
	read_angle(p, "rotation", &degrees);

	panel->transposed = degrees == 90 || degrees == 270;
	if (panel->transposed)
		swap(mirror_columns, mirror_rows);

	if (mirror_columns != (degrees == 90 || degrees == 180)) {
		panel->segment_remap = !panel->segment_remap;
		panel->first_column = p->chip->columns - panel->width - panel->first_column;
	}
	if (mirror_rows != (degrees == 180 || degrees == 270)) {
		panel->com_reversed = !panel->com_reversed;
		panel->com_offset = -panel->com_offset % SSD1306_MAX_ROWS;
	}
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
			.start_line_scroll = ssd1306_can_move_start_line(chip),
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
	struct parser p = { node, description, &description->panel, model->chip };
	struct ssd1306_controls *controls = &description->controls;

	set_defaults(description, model->chip);
	describe_model(&p, model);
	if (ssd1306_is_fbtft_node(node))
		describe_fbtft(&p);
	else if (uses_kernel_binding(&p))
		describe_kernel_binding(&p);

	read_wiring(&p);
	read_colour(&p);
	read_pump(&p);
	read_iref(&p);
	read_millimetres(&p, model);
	read_orientation(&p, default_rotation);

	read_range(&p, "solomon,max-transfer-bytes", SSD1306_MIN_TRANSFER, SSD1306_MAX_TRANSFER,
		   &controls->max_transfer);
	controls->keep_picture = present(&p, "solomon,keep-picture");
	controls->chip.scroll_last_page = (description->panel.height - 1) / SSD1306_PAGE_ROWS;

	return description->error[0] ? -EINVAL : 0;
}
