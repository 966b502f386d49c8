// SPDX-License-Identifier: GPL-2.0-only
/*
 * The properties that give the size of the glass and its place on the chip's pins.
 *
 * A node stands for the module that its compatible names, upright, and a property changes
 * only what it names. The exceptions are nodes that were written for the kernel's own
 * drivers, and must show what they do there. One for fbtft gets the wiring of the module
 * of its size, or else what fbtft did. One for ssd130x or ssd1307fb gets the defaults of
 * their binding, except that the first page is 0 where the binding says 1, and that an
 * SH1106's picture is centred.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "core/chip/parser.h"

/* Adds to the refusal of a size what its owner probably has. */
static void suggest_sh1107(struct ssd1306_parser *p, u32 width, u32 height)
{
	if (height != SSD1306_MAX_ROWS || p->ram->rows == SSD1306_MAX_ROWS)
		return;

	if (width == 64)
		strlcat(p->out->error, "; width and height may be swapped", sizeof(p->out->error));
	strlcat(p->out->error, "; a panel with 128 rows is probably a sinowealth,sh1107",
		sizeof(p->out->error));
}

static void read_size(struct ssd1306_parser *p, const char *width, const char *height)
{
	bool first_error;
	u32 rows;

	ssd1306_read_range(p, width, 1, p->ram->columns, &p->panel->width);
	first_error = !p->out->error[0];
	ssd1306_read_range(p, height, p->chip->min_rows, p->ram->rows, &p->panel->height);
	if (first_error && ssd1306_read_u32(p, height, &rows))
		suggest_sh1107(p, p->panel->width, rows);
}

static void read_first_page(struct ssd1306_parser *p, const char *name)
{
	/* Pages wrap round with the start line, but only where that moves rows. */
	u32 spare_rows = p->ram->rows - (p->ram->scans_columns ? p->panel->height : 1);

	ssd1306_read_range(p, name, 0, spare_rows / SSD1306_PAGE_ROWS, &p->panel->first_page);
}

static u32 usual_first_column(const struct ssd1306_parser *p)
{
	if (!ssd1306_has(p->panel, SSD1306_CENTRES_GLASS))
		return 0;

	return (p->ram->columns - p->panel->width) / 2;
}

static void describe_model(struct ssd1306_panel *panel, const struct ssd1306_model *model)
{
	panel->width = model->width;
	panel->height = model->height;
	panel->first_column = model->first_column;
	panel->com_offset = model->com_offset;
	panel->segment_remap = model->flags & SSD1306_MODEL_SEGMENT_REMAP;
	panel->com_reversed = model->flags & SSD1306_MODEL_COM_REVERSED;
	panel->com_sequential = model->flags & SSD1306_MODEL_COM_SEQUENTIAL;
	panel->transposed = model->flags & SSD1306_MODEL_TRANSPOSED;
	panel->external_vcc = !model->chip->pump || model->flags & SSD1306_MODEL_EXTERNAL_VCC;
	panel->pump_code = model->pump_code ?: model->chip->pump_levels[0].code;
}

/* Whether @model is so wide and high when it is upright. */
static bool model_has_size(const struct ssd1306_model *model, u32 width, u32 height)
{
	if (model->flags & SSD1306_MODEL_TRANSPOSED)
		swap(width, height);

	return model->width == width && model->height == height;
}

static const struct ssd1306_model *find_model(const struct ssd1306_chip *chip, u32 width,
					      u32 height)
{
	const struct ssd1306_model *model;

	for (model = ssd1306_models; model < ssd1306_models + SSD1306_MODEL_COUNT; model++)
		if (model->chip == chip && model_has_size(model, width, height))
			return model;

	return NULL;
}

/* Takes the wiring of the module that is sold in this size. Returns whether there is one. */
static bool choose_module(struct ssd1306_parser *p, u32 width, u32 height)
{
	const struct ssd1306_chip *ssd1306 = SSD1306_MODEL(SSD1306)->chip;
	const struct ssd1306_model *model = find_model(p->chip, width, height);
	struct ssd1306_panel *panel = p->panel;
	bool external_vcc = panel->external_vcc;

	if (model) {
		describe_model(panel, model);
		/* The size tells the glass, but not the board that powers it. */
		panel->external_vcc = external_vcc;
		return true;
	}

	/* The SSD1306's glass is also sold with those relatives that have its pins. */
	model = find_model(ssd1306, width, height);
	if (!model || p->ram->columns != ssd1306->geometry.columns ||
	    !ssd1306_has(panel, SSD1306_HAS_COM_SWAP))
		return false;

	panel->first_column = model->first_column;
	panel->com_sequential = model->flags & SSD1306_MODEL_COM_SEQUENTIAL;

	return true;
}

/* The size is that of the upright picture. */
static void read_upright_size(struct ssd1306_parser *p, const struct ssd1306_model *named)
{
	struct ssd1306_panel *panel = p->panel;
	u32 width, height;

	if (panel->transposed)
		swap(panel->width, panel->height);
	read_size(p, "solomon,width", "solomon,height");
	width = panel->width;
	height = panel->height;
	if (panel->transposed)
		swap(panel->width, panel->height);

	if (model_has_size(named, width, height) || choose_module(p, width, height))
		return;

	if (!p->ram->scans_columns) {
		panel->first_column = ssd1306_has(panel, SSD1306_CENTRES_GLASS) ?
				      usual_first_column(p) :
				      min(panel->first_column, p->ram->columns - panel->width);
		return;
	}

	/* Its glass is in the middle of the SEG pins, and pages are not split. */
	panel->first_column = 0;
	panel->first_page = (p->ram->rows - panel->height) / 2 / SSD1306_PAGE_ROWS;
	if (panel->height % SSD1306_PAGE_ROWS)
		ssd1306_reject(p, "solomon,%s is %u, but must be a multiple of %u",
			       panel->transposed ? "width" : "height", panel->height,
			       SSD1306_PAGE_ROWS);
}

static void amend_model(struct ssd1306_parser *p, const struct ssd1306_model *model)
{
	struct ssd1306_panel *panel = p->panel;

	read_upright_size(p, model);
	panel->segment_remap &= !has_property(p, "solomon,segment-no-remap");
	panel->com_reversed |= has_property(p, "solomon,com-invdir");
	panel->com_sequential |= ssd1306_usable_flag(p, "solomon,com-seq", SSD1306_HAS_COM_PINS);
}

static void describe_kernel_binding(struct ssd1306_parser *p)
{
	struct ssd1306_panel *panel = p->panel;

	panel->width = p->ram->columns;
	panel->height = p->ram->rows;
	read_size(p, "solomon,width", "solomon,height");
	panel->first_column = usual_first_column(p);
	panel->segment_remap = !has_property(p, "solomon,segment-no-remap");
	panel->com_reversed = has_property(p, "solomon,com-invdir");
	panel->com_sequential = has_property(p, "solomon,com-seq");
}

static void choose_fbtft_wiring(struct ssd1306_parser *p)
{
	struct ssd1306_panel *panel = p->panel;

	if (choose_module(p, panel->width, panel->height))
		return;

	panel->first_column = min(panel->first_column,
				  ssd1306_has(panel, SSD1306_CENTRES_GLASS) ?
				  usual_first_column(p) : p->ram->columns - panel->width);
	/* fbtft's rule, and 96x39 glass, whose first column differs between makers. */
	panel->com_sequential = panel->height != 64 && panel->height != 48 && panel->height != 39;
}

static void describe_fbtft(struct ssd1306_parser *p)
{
	struct ssd1306_controls *controls = &p->out->controls;
	struct ssd1306_panel *panel = p->panel;

	read_size(p, "width", "height");
	read_size(p, "solomon,width", "solomon,height");
	read_size(p, "sinowealth,width", "sinowealth,height");
	read_first_page(p, "sinowealth,page-offset");

	choose_fbtft_wiring(p);
	panel->com_sequential |= has_property(p, "solomon,com-seq");
	/* Repair could not send it again to a chip that blinks. */
	if (!ssd1306_has(panel, SSD1306_BLINKS)) {
		panel->precharge[0] = 1;
		panel->precharge[1] = SSD1306_MAX_PRECHARGE;
	}
	controls->chip.brightness = panel->height == 64 ? 0xcf : 0x8f;
	controls->tone.threshold = 1;
}

/* No usual module is upright under that binding's defaults without one of these properties. */
static bool uses_kernel_binding(const struct ssd1306_parser *p)
{
	char old_name[sizeof("solomon,ssd1306bfb-i2c")];

	snprintf(old_name, sizeof(old_name), "solomon,%sfb-i2c", p->chip->name);

	return has_property(p, "solomon,page-offset") || has_property(p, "solomon,com-invdir") ||
	       has_property(p, "solomon,segment-no-remap") ||
	       fwnode_property_match_string(p->node, "compatible", old_name) >= 0;
}

/* Narrow glass is in the middle of the COM pins. A column offset needs all of them scanned. */
static void choose_scanned_columns(struct ssd1306_panel *panel, unsigned int ram_columns)
{
	u32 unused;

	panel->scanned_lines = panel->first_column ? ram_columns : panel->width;
	unused = (ram_columns - panel->scanned_lines) / 2;
	panel->com_offset = (panel->com_reversed ? unused : -unused) % ram_columns;
}

void ssd1306_read_glass(struct ssd1306_parser *p, const struct ssd1306_model *model)
{
	bool has_stock_driver = !(model->flags & SSD1306_MODEL_OWN_DEFAULTS);
	struct ssd1306_panel *panel = p->panel;

	describe_model(panel, model);
	if (has_stock_driver && ssd1306_is_fbtft_node(p->node))
		describe_fbtft(p);
	else if (has_stock_driver && uses_kernel_binding(p))
		describe_kernel_binding(p);
	else
		amend_model(p, model);

	ssd1306_read_range(p, "solomon,col-offset", 0, p->ram->columns - panel->width,
			   &panel->first_column);
	read_first_page(p, "solomon,page-offset");
	if (p->ram->scans_columns)
		choose_scanned_columns(panel, p->ram->columns);
	else
		panel->scanned_lines = panel->height;
	ssd1306_read_range(p, "solomon,com-offset", 0, ssd1306_ram_lines(p->ram) - 1,
			   &panel->com_offset);
}
