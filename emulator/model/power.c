// SPDX-License-Identifier: GPL-2.0-only
/* Rails, the charge pump and RES#, and the order in which they may switch. */

#include "private.h"

#define DISCHARGE_NS		(100 * NSEC_PER_MSEC)
#define SSD1315_VBAT_NS		(20 * NSEC_PER_MSEC)
#define SH1106_PUMP_NS		(100 * NSEC_PER_MSEC)
#define SH1106_RECOVERY_NS	(2 * NSEC_PER_USEC)

bool model_powered(const struct model *m)
{
	return m->rail[MODEL_SUPPLY] && !m->cut;
}

bool model_glass_has_power(const struct model *m)
{
	if (!model_powered(m) || (m->module.needs_pwm && !m->pwm_running))
		return false;
	if (m->module.external_vcc)
		return m->rail[MODEL_VCC];
	return m->reg.pump_on && m->rail[MODEL_VBAT];
}

/*
 * Whether the controller takes @bytes now. The host cannot know of a power cut, or
 * how long a module takes to leave reset, so bytes lost then bring no complaint.
 */
bool model_accepts_bytes(struct model *m, size_t bytes)
{
	if (m->silent_since_reset)
		m->reset_to_byte_ns = m->now - m->reset_rose;
	m->silent_since_reset = false;

	if (m->cut || m->now < m->ignores_bus_until)
		goto ignore;

	if (!m->rail[MODEL_SUPPLY])
		model_complain(m, MODEL_BAD_POWER, "traffic while the supply is off");
	else if (m->in_reset || m->now < m->recovering_until)
		model_complain(m, MODEL_BAD_RESET, "traffic during reset");
	else if (m->module.reset_wired && m->module.needs_reset && !m->was_reset)
		model_complain(m, MODEL_BAD_RESET, "traffic before the first reset pulse");
	else
		return true;
ignore:
	m->ignored_bytes += bytes;
	return false;
}

static void model_power_error_if(struct model *m, bool happened, const char *what)
{
	if (happened && !m->reg.aborted && !m->cut)
		model_complain(m, MODEL_BAD_POWER, "%s", what);
}

void model_switch_display(struct model *m, bool on)
{
	/* Drivers leave the SH1107's converter enabled on modules that do not use it. */
	bool pumping = m->reg.pump_on && !model_is(m, ON_1107);

	if (on && !m->reg.on) {
		model_power_error_if(m, !model_glass_has_power(m),
				     "display on before the glass has power");
		model_power_error_if(m, m->module.external_vcc && pumping,
				     "display on with both the pump and external VCC");
		model_power_error_if(m, pumping && m->now < m->pump_ready,
				     "display on within 100 ms of starting the pump");
		m->pump_used |= pumping;
	}
	m->reg.on = on;
}

static void model_start_discharge(struct model *m)
{
	if (m->pump_used)
		m->discharged = m->now + DISCHARGE_NS;
	m->pump_used = false;
}

void model_switch_pump(struct model *m, bool on)
{
	if (on) {
		model_power_error_if(m, m->module.external_vcc,
				     "pump on in a module with external VCC");
		model_power_error_if(m, !m->rail[MODEL_VBAT], "pump on before VBAT");
		model_power_error_if(m, m->now < m->vbat_ready, "pump on within 20 ms of VBAT");
		if (!m->reg.pump_on && model_is(m, ON_LIKE_1106))
			m->pump_ready = m->now + SH1106_PUMP_NS;
		m->pump_used = true;
	} else {
		model_power_error_if(m, m->reg.pump_on && m->reg.on,
				     "pump off while the display is on");
		model_start_discharge(m);
	}
	m->reg.pump_on = on;
}

static void model_start_pump_delay(struct model *m)
{
	if (model_is(m, ON_1315))
		m->vbat_ready = m->now + SSD1315_VBAT_NS;
	if (model_is(m, ON_LIKE_1106))
		m->pump_ready = m->now + SH1106_PUMP_NS;
}

static void model_power_changed(struct model *m, bool was_powered)
{
	if (was_powered && !model_powered(m)) {
		model_reset_registers(m);
		model_scramble_ram(m);
		m->pump_used = false;
		m->discharged = 0;
	} else if (!was_powered && model_powered(m)) {
		m->ignores_bus_until = m->now + (u64)m->module.rc_reset_ms * NSEC_PER_MSEC;
		m->reset_fell = m->now;
		m->was_reset = false;
	}
	model_update_lit(m);
}

static bool model_reset_is_long_enough(const struct model *m)
{
	return m->now - m->reset_fell >=
	       (u64)m->chip->reset_low_us * NSEC_PER_USEC * m->timing_scale;
}

/* Solomon's chips want a reset first. The SH1107's supplies may rise while RES# is low. */
static bool model_is_ready_for_vcc(const struct model *m)
{
	if (!m->module.reset_wired || m->was_reset)
		return true;
	return m->in_reset && (model_is(m, ON_1107) || model_reset_is_long_enough(m));
}

static void model_check_rail_off(struct model *m, enum model_rail rail)
{
	model_power_error_if(m, m->reg.on, "power off while the display is on");
	if (rail == MODEL_VCC)
		return;

	model_power_error_if(m, m->pump_used, "power off while the pump runs");
	model_power_error_if(m, m->now < m->discharged,
			     "power off within 100 ms of the pump or VCC");
	model_power_error_if(m, rail == MODEL_SUPPLY && m->module.switched_rails & BIT(MODEL_VCC) &&
			     m->rail[MODEL_VCC], "VDD off before VCC");
}

void model_set_rail(struct model *m, enum model_rail rail, bool on)
{
	bool was_powered = model_powered(m);

	if (m->rail[rail] == on)
		return;

	if (!on) {
		model_check_rail_off(m, rail);
		if (rail == MODEL_VCC || (rail == MODEL_VBAT && model_is(m, ON_1107)))
			m->discharged = m->now + DISCHARGE_NS;
	} else if (rail == MODEL_VCC) {
		model_power_error_if(m, !m->rail[MODEL_SUPPLY], "VCC on before VDD");
		model_power_error_if(m, !model_is_ready_for_vcc(m), "VCC on before reset");
	} else {
		model_start_pump_delay(m);
	}

	m->rail[rail] = on;
	model_power_changed(m, was_powered);
}

/* A loss of power that the host did not ask for. */
void model_cut_power(struct model *m, bool cut)
{
	bool was_powered = model_powered(m);

	m->cut = cut;
	model_power_changed(m, was_powered);
}

static void model_leave_reset(struct model *m)
{
	u64 recovered = m->now + (u64)m->module.reset_recovery_ms * NSEC_PER_MSEC;

	m->reset_rose = m->now;
	m->reset_low_ns = m->now - m->reset_fell;
	m->reset_to_byte_ns = 0;
	m->silent_since_reset = true;
	if (!model_reset_is_long_enough(m))
		model_complain(m, MODEL_BAD_RESET, "RES# low for only %llu ns", m->reset_low_ns);

	if (!model_is(m, ON_SOLOMON))
		m->recovering_until = m->now + SH1106_RECOVERY_NS;
	m->ignores_bus_until = max(m->ignores_bus_until, recovered);
	m->was_reset = true;
	m->resets++;
}

void model_set_reset(struct model *m, bool low)
{
	if (m->in_reset == low)
		return;

	m->in_reset = low;
	if (low) {
		m->reset_fell = m->now;
		model_start_discharge(m);
		model_reset_registers(m);
		model_update_lit(m);
	} else if (model_powered(m)) {
		model_leave_reset(m);
	}
}

void model_set_pwm(struct model *m, bool running)
{
	model_power_error_if(m, m->pwm_running && !running && m->reg.on,
			     "PWM off while the display is on");
	m->pwm_running = running;
	model_update_lit(m);
}
