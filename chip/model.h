/* SPDX-License-Identifier: GPL-2.0-only */
/* The modules that are sold, for panels that nothing describes further. */

#ifndef SSD1306_MODEL_H
#define SSD1306_MODEL_H

#include "chip/chip.h"

/* Each chip's common module, then the others. */
enum ssd1306_model_id {
	SSD1306_MODEL_SSD1305,
	SSD1306_MODEL_SSD1306,
	SSD1306_MODEL_SSD1306B,
	SSD1306_MODEL_SSD1307,
	SSD1306_MODEL_SSD1309,
	SSD1306_MODEL_SSD1315,
	SSD1306_MODEL_SH1106,
	SSD1306_MODEL_SSD1306_128X32,
	SSD1306_MODEL_SSD1306_96X16,
	SSD1306_MODEL_SSD1306_64X48,
	SSD1306_MODEL_SSD1306_64X32,
	SSD1306_MODEL_SSD1306B_72X40,
	SSD1306_MODEL_SSD1315_72X40,
	SSD1306_MODEL_COUNT
};

/* The members mean what they do in struct ssd1306_panel, with the picture upright. */
struct ssd1306_model {
	const struct ssd1306_chip *chip;
	u8 width;
	u8 height;
	u8 width_mm;
	u8 height_mm;
	u8 first_column;
	bool com_sequential;
	u8 iref_microamp;
};

extern const struct ssd1306_model ssd1306_models[SSD1306_MODEL_COUNT];

#define SSD1306_MODEL(id)	(&ssd1306_models[SSD1306_MODEL_##id])

/* Entries for the device tables that all buses share. */
#define SSD1306_OF_ID(string, id) { .compatible = (string), .data = SSD1306_MODEL(id) }
#define SSD1306_ID(string, id)	{ .name = string, .driver_data = (kernel_ulong_t)SSD1306_MODEL(id) }

/* A table of all chips, and then of the arguments, which end with an empty entry. */
#define SSD1306_OF_IDS(...) {				\
	SSD1306_OF_ID("sinowealth,sh1106", SH1106),	\
	SSD1306_OF_ID("solomon,ssd1305", SSD1305),	\
	SSD1306_OF_ID("solomon,ssd1306", SSD1306),	\
	SSD1306_OF_ID("solomon,ssd1306b", SSD1306B),	\
	SSD1306_OF_ID("solomon,ssd1307", SSD1307),	\
	SSD1306_OF_ID("solomon,ssd1309", SSD1309),	\
	SSD1306_OF_ID("solomon,ssd1315", SSD1315),	\
	__VA_ARGS__					\
}

#define SSD1306_IDS(...) {				\
	SSD1306_ID("sh1106", SH1106),			\
	SSD1306_ID("ssd1305", SSD1305),			\
	SSD1306_ID("ssd1306", SSD1306),			\
	SSD1306_ID("ssd1306b", SSD1306B),		\
	SSD1306_ID("ssd1307", SSD1307),			\
	SSD1306_ID("ssd1309", SSD1309),			\
	SSD1306_ID("ssd1315", SSD1315),			\
	__VA_ARGS__					\
}

#endif
