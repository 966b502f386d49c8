/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A model of an OLED module: controller, power rails and glass.
 *
 * It has no devices, locks, allocation or clock. The caller serialises
 * access and tells it the time through model_advance().
 */
#ifndef OLED_EMU_MODEL_H
#define OLED_EMU_MODEL_H

#include <linux/compiler.h>
#include <linux/types.h>

#define MODEL_MAX_PAGES		16
#define MODEL_MAX_ROWS		128
#define MODEL_MAX_COLUMNS	132
#define MODEL_MAX_ARGS		7
#define MODEL_KEPT_COMPLAINTS	24
#define MODEL_FADE_STEPS	16

enum model_chip_id {
	MODEL_SSD1305,
	MODEL_SSD1306,
	MODEL_SSD1306B,
	MODEL_SSD1307,
	MODEL_SSD1309,
	MODEL_SSD1315,
	MODEL_SH1106,
	MODEL_SH1107,
	MODEL_CH1115,
	MODEL_CH1116,
	MODEL_SSD1312,
	MODEL_CHIP_COUNT
};

enum model_mode { MODEL_HORIZONTAL, MODEL_VERTICAL, MODEL_PAGE };

/* MODEL_SUPPLY feeds the whole module; the others feed the glass alone. */
enum model_rail { MODEL_SUPPLY, MODEL_VBAT, MODEL_VCC, MODEL_RAIL_COUNT };

/* What becomes of the pages below glass that is shorter than RAM */
enum model_hidden_ram { MODEL_RAM_PRESENT, MODEL_RAM_ABSENT, MODEL_RAM_ALIASED };

enum model_complaint_kind {
	MODEL_BAD_OPCODE,
	MODEL_BAD_ARGUMENT,
	MODEL_BAD_MODE,
	MODEL_BAD_POINTER,
	MODEL_BAD_WRAP,
	MODEL_BAD_SCROLL,
	MODEL_BAD_POWER,
	MODEL_BAD_RESET,
	MODEL_BAD_NOISE,
	MODEL_BAD_BUS,
	MODEL_BAD_TIMING,
	MODEL_BAD_DMA,
	MODEL_COMPLAINT_KINDS
};

struct model_chip {
	const char *name;
	const char *common_glass;
	u8 columns, pages, com_lines;
	bool com_is_column;	/* COM lines show RAM columns, and SEG lines its rows */
	bool has_pump;
	u8 reset_contrast, reset_clock, reset_vcomh;
	u16 fosc_khz;		/* at reset_clock */
	u8 row_clocks;		/* per row, not counting the two precharge phases */
	u8 spi_max_mhz;
	u8 reset_low_us;
	u8 status_low;		/* the usual low nibble of the status byte */
	u16 scroll_frames[8];	/* by interval code; 0 is invalid */
	u8 dc_setup_ns, strobe_ns, data_hold_ns, read_low_ns;
};

/* How the module is built, whatever the driver has been told. */
struct model_module {
	enum model_chip_id chip;
	u8 width, height;	/* of the glass, held upright */

	/*
	 * Most glass has its SEG lines side by side and its COM lines one below the other.
	 * Both are numbered downwards from the top left, so A1 and C8 show it upright.
	 */
	bool com_along_x, seg_ascends, com_ascends;
	u8 first_column;	/* unused SEG lines before the first pixel */
	u8 com_offset;		/* the lowest COM line in use */
	u8 com_pins;		/* the DA argument that suits the glass */

	bool external_vcc;
	bool no_iref_resistor;
	bool needs_pwm;		/* VCC comes from a converter run by a PWM */
	bool reset_wired;	/* RES# goes to the host */
	bool needs_reset;	/* if wired, it ignores the bus until RES# is pulsed */
	u32 rc_reset_ms;	/* it ignores the bus this long after power comes */
	u8 switched_rails;	/* by enum model_rail; these start off */

	/* Flaws that owners have reported of some modules */
	u32 reset_recovery_ms;	/* it ignores the bus this long after RES# rises */
	enum model_hidden_ram hidden_ram;
	bool blinks;		/* when D9 or DB comes while it is lit */
	bool black_at_db00;
	bool drops_last_byte;	/* of an I2C write that ends in data */
	bool status_moves_pointer;
};

struct model_scroll {
	bool set_up, running, diagonal, left;
	u8 first_page, last_page, first_column, last_column;
	u8 interval, columns_a_step, rows_a_step;
	u8 fixed_rows, moving_rows;
	u8 row_offset;
	u64 frames, steps;	/* since it was started */
};

/* All that a reset restores. Bytes hold the command's argument as sent. */
struct model_registers {
	bool on, all_on, inverse, segment_remap, com_reversed;
	bool zoom, locked, dimmed, pump_on;
	u8 contrast, precharge, vcomh, clock;
	u8 multiplex, offset, start_line, com_pins;
	u8 pump, iref, fade, gpio;
	u8 area_colour, colour_brightness, dim_contrast, lookup_table[4];
	u64 fade_frames;
	struct model_scroll scroll;

	enum model_mode mode;
	u8 column, page, start_column, start_page;
	u8 first_column, last_column, first_page, last_page;
	u8 unknown;		/* UNKNOWN_*: parts of the pointer left unspecified */
	bool wrapped;		/* the pointer ran past the end of its page or column */
	bool modifying;		/* between E0 and EE */
	u8 saved_column, saved_page, read_latch;
	bool latch_wrapped;	/* @read_latch was loaded while @wrapped */

	u8 command[1 + MODEL_MAX_ARGS];
	u8 received, expected;	/* bytes of @command */
	bool aborted;		/* a bus fault cut @command short */
};

/* Levels on the parallel bus. 6800 has R/W# on @wr and E on @rd. */
struct model_pins {
	u8 data;
	bool dc, cs, wr, rd;
};

struct model_bus {
	bool control_next, single_byte, i2c_data;
	u32 shift;
	u8 shifted;
	struct model_pins pins;
	u8 flip;		/* bits that the next write cycle gets wrong */
	bool answering;		/* a read cycle has put @answer on the data lines */
	u8 answer;
	u64 data_at, dc_at, strobe_at, latch_at;
};

struct model_complaint {
	enum model_complaint_kind kind;
	char text[92];
};

struct model_opcode_count {
	u32 received, while_lit;
};

struct model {
	struct model_module module;
	const struct model_chip *chip;
	struct model_registers reg;
	struct model_bus bus;

	u8 ram[MODEL_MAX_PAGES][MODEL_MAX_COLUMNS];	/* in the order of the SEG pins */
	u8 noise[MODEL_MAX_PAGES][MODEL_MAX_COLUMNS];	/* non-zero until written */
	u32 seed;

	bool rail[MODEL_RAIL_COUNT];
	bool cut, pwm_running, in_reset, was_reset, pump_used;

	/* Points in time, in nanoseconds on the clock of model_advance() */
	u64 now, frame_start, reset_fell, reset_rose;
	u64 ignores_bus_until, recovering_until, vbat_ready, pump_ready;
	u64 discharged, shift_done;

	bool frozen;		/* frames pass only by model_run_frames() */
	u32 timing_scale;	/* multiplies the shortest legal pulse widths */

	u8 status_low;

	/* The last pulse on RES#, and the time from its end to the next byte on the bus */
	u64 reset_low_ns, reset_to_byte_ns;
	bool silent_since_reset;

	bool lit, showing_noise;
	bool lit_noise;		/* the glass has shown power-up noise */
	u32 blackouts, blinks, scan_restarts, resets, scroll_starts;
	u64 ignored_bytes;
	struct model_opcode_count opcodes[256];

	u32 complaint_count;
	u32 complaints_of[MODEL_COMPLAINT_KINDS];
	u32 kept_complaints;	/* the first few of each kind */
	struct model_complaint complaints[MODEL_KEPT_COMPLAINTS];

	/* Optional: sees what the controller accepts, before it acts. */
	void (*observe)(struct model *m, bool data, const u8 *bytes, size_t len);
};

/* What the owner sees. Bit y % 64 of column[x][y / 64] is set where the glass is lit. */
struct model_picture {
	u64 column[MODEL_MAX_COLUMNS][MODEL_MAX_ROWS / 64];
};

static inline bool model_pixel(const struct model_picture *picture, unsigned int x, unsigned int y)
{
	return picture->column[x][y / 64] >> y % 64 & 1;
}

static inline unsigned int model_wired_segments(const struct model_module *module)
{
	return module->com_along_x ? module->height : module->width;
}

static inline unsigned int model_wired_com_lines(const struct model_module *module)
{
	return module->com_along_x ? module->width : module->height;
}

/* model.c */
extern const char *const model_complaint_names[MODEL_COMPLAINT_KINDS];
void model_init(struct model *m, const struct model_module *module, u32 seed);
__printf(3, 4)
void model_complain(struct model *m, enum model_complaint_kind kind, const char *fmt, ...);
void model_clear_complaints(struct model *m);

/* chips.c */
extern const struct model_chip model_chips[MODEL_CHIP_COUNT];
int model_describe(struct model_module *module, const char *chip, const char *glass);

/* commands.c */
void model_command(struct model *m, u8 byte);
void model_commands(struct model *m, const u8 *bytes, size_t len);
void model_abort_transfer(struct model *m);

/* ram.c */
void model_data(struct model *m, const u8 *bytes, size_t len);
u8 model_read(struct model *m, bool data);

/* motion.c */
void model_advance(struct model *m, u64 now_ns);
void model_run_frames(struct model *m, u64 frames);
u32 model_frame_ns(const struct model *m);
unsigned int model_fade_level(const struct model *m);

/* glass.c */
void model_glass(const struct model *m, struct model_picture *picture);

/* power.c */
void model_set_rail(struct model *m, enum model_rail rail, bool on);
void model_set_reset(struct model *m, bool low);
void model_set_pwm(struct model *m, bool running);
void model_cut_power(struct model *m, bool cut);
bool model_powered(const struct model *m);
bool model_accepts_bytes(struct model *m, size_t bytes);

/* bus.c */
void model_i2c_start(struct model *m);
void model_i2c_write(struct model *m, const u8 *bytes, size_t len, bool ends_message);
u8 model_i2c_read(struct model *m);
void model_spi_bits(struct model *m, u16 value, unsigned int bits);
void model_spi_deselect(struct model *m);
bool model_parallel_latches(const struct model *m, bool is_6800, const struct model_pins *pins);
void model_parallel(struct model *m, bool is_6800, const struct model_pins *pins);

#endif
