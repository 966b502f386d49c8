/* SPDX-License-Identifier: GPL-2.0-only */
/* What the chip has been sent, and the sequences that send it more. They decide nothing. */

#ifndef SSD1306_LINK_H
#define SSD1306_LINK_H

#include "core/bus/bus.h"

#define SSD1306_SPEED_SAMPLES	3
/* So many steps of repair rewrite everything once. */
#define SSD1306_REPAIR_STEPS	16

/* What the panel should show. */
struct ssd1306_wanted {
	struct ssd1306_frame frame;	/* from column 0 and row 0 */
	struct ssd1306_controls controls;
	bool active;			/* a mode is set and not blanked */
	bool boot_picture;		/* the boot loader's is to stay, whatever the above say */
};

/* One chip, used by one thread at a time. */
struct ssd1306_link {
	struct ssd1306_bus *bus;
	ktime_t (*now)(struct ssd1306_link *link);
	const struct ssd1306_panel *panel;	/* what it is driven as */
	const struct ssd1306_wanted *wanted;
	struct ssd1306_shift shift;		/* of that picture, against burn-in */

	/* What it has been sent */
	struct ssd1306_registers registers;
	struct ssd1306_ram ram;
	bool uses_hidden_ram;			/* the lines that are not scanned, too */
	bool effects_used;			/* zoom or fade, at some time */
	struct ssd1306_commands scroll;		/* what started the running one, if any */
	bool narrow_scroll_area;		/* which restricts the start line */

	/* What that took */
	u32 clock_ns[SSD1306_SPEED_SAMPLES];	/* in the last long writes; 0 before any */
	s64 failure_ms;				/* of the last write that failed */

	/* Working memory */
	struct ssd1306_planner *planner;
	struct ssd1306_frame placed;		/* the picture as it goes into RAM */
	struct ssd1306_commands commands;	/* waiting to go out with the next write */
	u8 data[SSD1306_MAX_DATA_BYTES];
};

static inline bool ssd1306_wants_light(const struct ssd1306_wanted *wanted)
{
	return wanted->active && wanted->controls.chip.brightness &&
	       !wanted->controls.backlight_off;
}

static inline ktime_t ssd1306_link_time_in(struct ssd1306_link *link, s64 ms)
{
	return ktime_add_ms(link->now(link), ms);
}

/* A read is two transfers, one with the control byte and one with the answer. */
static inline unsigned int ssd1306_read_clocks(const struct ssd1306_link *link)
{
	return 2 * link->bus->costs.transfer;
}

/* link.c */
void ssd1306_link_configure_bus(struct ssd1306_link *link);
int ssd1306_link_send(struct ssd1306_link *link, unsigned int data_count);
int ssd1306_link_read(struct ssd1306_link *link, bool ram);
int ssd1306_link_send_frame(struct ssd1306_link *link);
int ssd1306_link_rewrite(struct ssd1306_link *link, const struct ssd1306_window *window);
void ssd1306_link_add_settings(struct ssd1306_link *link);
struct ssd1306_window ssd1306_link_used_ram(const struct ssd1306_link *link);
u64 ssd1306_link_time_ns(const struct ssd1306_link *link, u32 clocks);

/* sequence.c */
int ssd1306_send_nop(struct ssd1306_link *link);
int ssd1306_send_resync(struct ssd1306_link *link, bool display_off);
int ssd1306_send_first_byte(struct ssd1306_link *link, const u8 *byte);
int ssd1306_send_pointer(struct ssd1306_link *link, const struct ssd1306_pointer *pointer);
int ssd1306_send_all(struct ssd1306_link *link, bool dark);
int ssd1306_send_on(struct ssd1306_link *link, bool may_blink);
int ssd1306_send_changes(struct ssd1306_link *link, bool blind);
int ssd1306_send_repair(struct ssd1306_link *link, unsigned int step, bool blind);
int ssd1306_send_off(struct ssd1306_link *link, bool keep_pump);
u32 ssd1306_repair_step_clocks(const struct ssd1306_link *link);

#endif
