// SPDX-License-Identifier: GPL-2.0-only
/* What every bus does around a transfer: waiting, counting and injecting faults. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/wait.h>

#include "emu.h"

/* A sleep overshoots by about this much, so the end of a wait is spun. */
#define EMU_SPIN_NS (200 * NSEC_PER_USEC)

const char *const emu_fault_names[EMU_FAULT_COUNT] = {
	[EMU_NO_FAULT] = "none",
	[EMU_NAK] = "nak",
	[EMU_TIMEOUT] = "timeout",
	[EMU_FLIP] = "flip",
	[EMU_BROWNOUT] = "brownout",
	[EMU_UNPLUG] = "unplug",
	[EMU_ARBITRATION] = "arbitration",
};

static DECLARE_WAIT_QUEUE_HEAD(emu_held_buses);

/* The panel may be removed as soon as emu_lock is dropped. */
struct emu_panel *emu_find_panel(const struct emu_target *target)
{
	struct emu_panel *panel;

	lockdep_assert_held(&emu_lock);
	list_for_each_entry(panel, &emu_panels, node) {
		bool i2c = panel->wiring == EMU_I2C;

		if (i2c == target->i2c && panel->address == target->address &&
		    !strcmp(panel->bus, target->bus) &&
		    (panel->channel == EMU_UNWIRED || target->channels & BIT(panel->channel)))
			return panel;
	}
	return NULL;
}

/* Fails while a test holds the bus. Sets @hz to the panel's rate. */
static bool emu_try_claim_bus(const struct emu_target *target, u32 *hz)
{
	struct emu_panel *panel;
	bool blocked = false;

	spin_lock_irq(&emu_lock);
	panel = emu_find_panel(target);
	if (panel) {
		blocked = panel->holding && !panel->passes;
		if (panel->passes)
			panel->passes--;
		panel->blocked = blocked;
		*hz = panel->hz;
	}
	spin_unlock_irq(&emu_lock);
	return !blocked;
}

/* Blocks while a test holds the bus, and then for @clocks if the panel has an hz setting. */
void emu_wait_for_bus(const struct emu_target *target, u64 clocks, u32 max_hz)
{
	ktime_t end, wake;
	u32 hz = 0;

	wait_event_idle(emu_held_buses, emu_try_claim_bus(target, &hz));
	if (!hz)
		return;

	end = ktime_add_ns(ktime_get(), div_u64(clocks * NSEC_PER_SEC, min_not_zero(hz, max_hz)));
	wake = ktime_sub_ns(end, EMU_SPIN_NS);
	while (ktime_before(ktime_get(), wake)) {
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&wake, HRTIMER_MODE_ABS);
	}
	while (ktime_before(ktime_get(), end))
		cpu_relax();
}

void emu_wake_buses(void)
{
	wake_up_all(&emu_held_buses);
}

void emu_begin_transfer(struct emu_panel *panel)
{
	emu_panel_sync_time(panel);
	panel->counters.transfers++;
	panel->transfer_bytes = 0;
	if (panel->shut_down)
		pr_crit("%s late: transfer\n", panel->object.name);
}

void emu_count_bytes(struct emu_panel *panel, size_t bytes, unsigned int clocks_each)
{
	panel->counters.bytes += bytes;
	panel->counters.clocks += bytes * clocks_each;
	panel->transfer_bytes += bytes;
}

void emu_end_transfer(struct emu_panel *panel, int error)
{
	struct emu_counters *counters = &panel->counters;

	counters->longest = max(counters->longest, panel->transfer_bytes);
	counters->last_end_ns = panel->model.now;
	if (error) {
		counters->failed++;
		model_abort_transfer(&panel->model);
	}
}

/* Lets up to @len bytes pass, and returns how many come before the armed fault. */
size_t emu_bytes_before_fault(struct emu_panel *panel, size_t len)
{
	if (panel->fault) {
		len = min_t(size_t, len, panel->fault_after);
		panel->fault_after -= len;
	}
	return len;
}

void emu_fire_fault(struct emu_panel *panel, enum emu_fault fault)
{
	emu_traffic_event(panel, "fault", emu_fault_names[fault]);
	panel->faults_fired++;
	if (fault == EMU_UNPLUG)
		panel->unplugged = true;
	if (fault == EMU_UNPLUG || fault == EMU_BROWNOUT) {
		model_cut_power(&panel->model, true);
		model_cut_power(&panel->model, panel->unplugged);
	}
}

/* Lets one byte pass, and returns the fault that struck it, if any. */
enum emu_fault emu_fault_at_byte(struct emu_panel *panel, u8 *byte)
{
	enum emu_fault fault = panel->fault;

	if (emu_bytes_before_fault(panel, 1))
		return EMU_NO_FAULT;

	panel->fault = EMU_NO_FAULT;
	if (fault == EMU_FLIP)
		*byte ^= panel->fault_mask;
	emu_fire_fault(panel, fault);
	return fault;
}
