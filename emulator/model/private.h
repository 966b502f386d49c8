/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the model share with each other. */
#ifndef OLED_EMU_MODEL_PRIVATE_H
#define OLED_EMU_MODEL_PRIVATE_H

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "model.h"

#define ON_1305		BIT(MODEL_SSD1305)
#define ON_1306		BIT(MODEL_SSD1306)
#define ON_1306B	BIT(MODEL_SSD1306B)
#define ON_1307		BIT(MODEL_SSD1307)
#define ON_1309		BIT(MODEL_SSD1309)
#define ON_1315		BIT(MODEL_SSD1315)
#define ON_1106		BIT(MODEL_SH1106)
#define ON_1107		BIT(MODEL_SH1107)
#define ON_1115		BIT(MODEL_CH1115)
#define ON_1116		BIT(MODEL_CH1116)
#define ON_1312		BIT(MODEL_SSD1312)
#define ON_ALL		(BIT(MODEL_CHIP_COUNT) - 1)
#define ON_PUMPED_SSD	(ON_1306 | ON_1306B | ON_1315)
#define ON_SSD		(ON_PUMPED_SSD | ON_1305 | ON_1307 | ON_1309)
#define ON_SOLOMON	(ON_SSD | ON_1312)
#define ON_CHIPWEALTH	(ON_1115 | ON_1116)
#define ON_LIKE_1106	(ON_1106 | ON_CHIPWEALTH)

/* These have no public datasheet, so only what working drivers send is accepted. */
#define ON_UNDOCUMENTED	(ON_CHIPWEALTH | ON_1312)

/* The RAM of every chip that has scroll commands */
#define SSD_PAGES	8
#define SSD_ROWS	64

#define COM_PINS_ALTERNATE	BIT(4)
#define COM_PINS_SWAP		BIT(5)

#define NO_PAGE			(-1)

#define UNKNOWN_COLUMN_LOW	BIT(0)
#define UNKNOWN_COLUMN_HIGH	BIT(1)
#define UNKNOWN_PAGE		BIT(2)
#define UNKNOWN_COLUMN		(UNKNOWN_COLUMN_LOW | UNKNOWN_COLUMN_HIGH)

static inline bool model_is(const struct model *m, unsigned long chips)
{
	return chips & BIT(m->module.chip);
}

/* Where @column is kept in a page of RAM. A1 reverses the SH1107's rows instead. */
static inline unsigned int model_segment(const struct model *m, unsigned int column)
{
	if (m->reg.segment_remap && !m->chip->com_is_column)
		return m->chip->columns - 1 - column;
	return column;
}

/* The page that holds the bytes addressed as @page, or NO_PAGE if the module lacks it. */
static inline int model_stored_page(const struct model *m, unsigned int page)
{
	unsigned int visible = DIV_ROUND_UP(m->module.height, 8);

	if (page < visible || m->module.hidden_ram == MODEL_RAM_PRESENT)
		return page;
	return m->module.hidden_ram == MODEL_RAM_ALIASED ? page % visible : NO_PAGE;
}

void model_reset_registers(struct model *m);
void model_scramble_ram(struct model *m);
void model_check_args(struct model *m, bool valid);
void model_update_lit(struct model *m);
bool model_glass_has_power(const struct model *m);
void model_switch_display(struct model *m, bool on);
void model_switch_pump(struct model *m, bool on);
void model_check_scroll_area(struct model *m);
void model_step_pointer(struct model *m);
void model_check_access(struct model *m);
bool model_would_wrap(const struct model *m, size_t len);
size_t model_run_length(const struct model *m, size_t len);

/* Command handlers: @c is the opcode followed by its arguments. */
void model_do_column_nibble(struct model *m, const u8 *c);
void model_do_page(struct model *m, const u8 *c);
void model_do_mode(struct model *m, const u8 *c);
void model_do_sh1107_mode(struct model *m, const u8 *c);
void model_do_ssd1312_mode(struct model *m, const u8 *c);
void model_do_column_window(struct model *m, const u8 *c);
void model_do_page_window(struct model *m, const u8 *c);
void model_do_modify(struct model *m, const u8 *c);
void model_do_scroll_setup(struct model *m, const u8 *c);
void model_do_scroll_switch(struct model *m, const u8 *c);
void model_do_scroll_area(struct model *m, const u8 *c);
void model_do_shift(struct model *m, const u8 *c);

#endif
