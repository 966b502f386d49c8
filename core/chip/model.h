/* SPDX-License-Identifier: GPL-2.0-only */
/* The modules that are sold, for panels that nothing describes further. */

#ifndef SSD1306_MODEL_H
#define SSD1306_MODEL_H

#include "core/chip/chip.h"

/* Each chip's common module, then the others. */
enum ssd1306_model_id {
	SSD1306_MODEL_SSD1305,
	SSD1306_MODEL_SSD1306,
	SSD1306_MODEL_SSD1306B,
	SSD1306_MODEL_SSD1307,
	SSD1306_MODEL_SSD1309,
	SSD1306_MODEL_SSD1312,
	SSD1306_MODEL_SSD1315,
	SSD1306_MODEL_SH1106,
	SSD1306_MODEL_SH1107,
	SSD1306_MODEL_CH1115,
	SSD1306_MODEL_CH1116,
	SSD1306_MODEL_SSD1306_128X32,
	SSD1306_MODEL_SSD1306_96X16,
	SSD1306_MODEL_SSD1306_64X48,
	SSD1306_MODEL_SSD1306_64X32,
	SSD1306_MODEL_SSD1306_72X40,
	SSD1306_MODEL_SSD1306B_72X40,
	SSD1306_MODEL_SSD1315_72X40,
	SSD1306_MODEL_SH1106_72X40,
	SSD1306_MODEL_SH1107_WAVESHARE,
	SSD1306_MODEL_SH1107_128X64,
	SSD1306_MODEL_SH1107_M5STACK,
	SSD1306_MODEL_SH1107_80X128,
	SSD1306_MODEL_COUNT
};

#define SSD1306_MODEL_SEGMENT_REMAP	BIT(0)
#define SSD1306_MODEL_COM_REVERSED	BIT(1)
#define SSD1306_MODEL_COM_SEQUENTIAL	BIT(2)
#define SSD1306_MODEL_TRANSPOSED	BIT(3)
#define SSD1306_MODEL_EXTERNAL_VCC	BIT(4)
/* None of the kernel's drivers knows it, so no node for it can mean their defaults. */
#define SSD1306_MODEL_OWN_DEFAULTS	BIT(5)

/*
 * The members and flags mean what they do in struct ssd1306_panel, with the picture
 * upright. A pump_code of 0 stands for the chip's default.
 */
struct ssd1306_model {
	const struct ssd1306_chip *chip;
	u8 width;
	u8 height;
	u8 width_mm;
	u8 height_mm;
	u8 first_column;
	u8 flags;
	u8 com_offset;
	u8 pump_code;
};

extern const struct ssd1306_model ssd1306_models[SSD1306_MODEL_COUNT];

#define SSD1306_MODEL(id)	(&ssd1306_models[SSD1306_MODEL_##id])

/* Entries of a devicetree match table, and of a bus's own table of names. */
#define SSD1306_OF_ID(id, string, vendor) \
	{ .compatible = vendor "," string, .data = SSD1306_MODEL(id) }
#define SSD1306_NAME_ID(id, string, ...) \
	{ .name = string, .driver_data = (kernel_ulong_t)SSD1306_MODEL(id) }

/*
 * A table of OF or NAME entries: the modules that every bus knows, and then the
 * other arguments, which end with an empty entry.
 */
#define SSD1306_ID_TABLE(kind, ...) { \
	SSD1306_##kind##_ID(CH1115, "ch1115", "chipwealth"), \
	SSD1306_##kind##_ID(CH1116, "ch1116", "chipwealth"), \
	SSD1306_##kind##_ID(SH1106, "sh1106", "sinowealth"), \
	SSD1306_##kind##_ID(SH1106_72X40, "sh1106-72x40", "sinowealth"), \
	SSD1306_##kind##_ID(SH1107, "sh1107", "sinowealth"), \
	SSD1306_##kind##_ID(SH1107_128X64, "sh1107-128x64", "sinowealth"), \
	SSD1306_##kind##_ID(SH1107_80X128, "sh1107-80x128", "sinowealth"), \
	SSD1306_##kind##_ID(SH1107_M5STACK, "sh1107-m5stack", "sinowealth"), \
	SSD1306_##kind##_ID(SH1107_WAVESHARE, "sh1107-waveshare", "sinowealth"), \
	SSD1306_##kind##_ID(SSD1305, "ssd1305", "solomon"), \
	SSD1306_##kind##_ID(SSD1306, "ssd1306", "solomon"), \
	SSD1306_##kind##_ID(SSD1306B, "ssd1306b", "solomon"), \
	SSD1306_##kind##_ID(SSD1307, "ssd1307", "solomon"), \
	SSD1306_##kind##_ID(SSD1309, "ssd1309", "solomon"), \
	SSD1306_##kind##_ID(SSD1312, "ssd1312", "solomon"), \
	SSD1306_##kind##_ID(SSD1315, "ssd1315", "solomon"), \
	__VA_ARGS__ \
}

#endif
