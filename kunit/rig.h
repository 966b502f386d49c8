/* SPDX-License-Identifier: GPL-2.0-only */
/* The state machine and the emulator's model, joined by a bus with faults and a fake clock. */

#ifndef SSD1306_KUNIT_RIG_H
#define SSD1306_KUNIT_RIG_H

#include "core/chip/description.h"
#include "core/link/health.h"
#include "emulator/model/model.h"
#include "support.h"

#define RIG_MAX_FAULTS	8
#define RIG_REPAIR_MS	8000

/* What a module gives when it is read, unless that is always the same byte. */
#define ANSWER_CHIP	(-1)
#define ANSWER_NAK	(-2)

enum fault_kind {
	FAULT_NAK,
	FAULT_TIMEOUT,
	FAULT_BROWNOUT,		/* ahead of the transfer */
	FAULT_BROWNOUT_WITHIN,
	FAULT_UNPLUG,		/* this and the next two last for a while */
	FAULT_LOOSE_WIRE,	/* half of all transfers fail */
	FAULT_NO_READS,
	FAULT_FLIP,
	FAULT_ARBITRATION,	/* cut short and repeated, with no error */
	FAULT_KINDS
};

struct fault {
	enum fault_kind kind;
	unsigned int transfer;
	unsigned int lasts_ms;
};

/**
 * struct rig_module - what is on the bench
 * @name: of the case
 * @model: what the driver is told
 * @glass: by the emulator's name
 * @costs: of the bus
 * @chip: the real one, if it is not that of @model
 * @reset: RES# is wired; otherwise the module has an RC reset
 * @mute: it acknowledges no read
 * @spi: the bus cannot read, and reports nothing of the module
 */
struct rig_module {
	const char *name;
	const struct ssd1306_model *model;
	const char *glass;
	struct ssd1306_costs costs;
	const char *chip;
	bool reset;
	bool mute;
	bool spi;
};

/* Points only to itself and to the planner, so a copy of it can be put back. */
struct rig {
	const struct rig_module *module;
	struct ssd1306_description description;
	struct ssd1306_wanted wanted;
	struct ssd1306_health health;
	struct ssd1306_power power;
	struct ssd1306_bus bus;
	struct model model;
	struct rnd_state random;
	ktime_t now;
	u32 clock_ns;

	/* Flaws of the module and the adapter */
	int answer;
	bool read_breaks_write;
	unsigned int longest_transfer;

	/* Faults, and when each kind that has struck ends */
	struct fault faults[RIG_MAX_FAULTS];
	unsigned int fault_count;
	unsigned int faults_struck;
	unsigned int struck;
	ktime_t ends_at[FAULT_KINDS];
	ktime_t quiet_at;
	bool next_write_fails;

	unsigned int transfers;
	unsigned int reads;
	unsigned int clocks;
	/* How long the glass has shown what the RAM held at power-up */
	u64 noise_ns;
	/* The transfer after the one that last carried "display on" */
	unsigned int after_on;

	u8 message[1 + 2 * SSD1306_MAX_WRITE_BYTES];
	struct model_picture glass;
};

struct rig *rig_create(struct kunit *test, const struct rig_module *module, u32 hz);
void rig_add_fault(struct rig *rig, enum fault_kind kind, unsigned int transfer, unsigned int ms);
void rig_strike(struct rig *rig, enum fault_kind kind, unsigned int ms);
void rig_work(struct rig *rig);
void rig_run_until(struct rig *rig, ktime_t end);
bool rig_glass_is_right(struct rig *rig);

static inline void rig_run(struct rig *rig, unsigned int ms)
{
	rig_run_until(rig, ktime_add_ms(rig->now, ms));
}

#endif
