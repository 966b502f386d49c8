// SPDX-License-Identifier: GPL-2.0-only
/*
 * The state machine that lights a chip, keeps it right, and turns it off.
 * Documentation/design.md has its diagram.
 *
 * Each state is a function that sends something, and returns the next state or an
 * error. The bus, the pins and the clock are behind hooks, and a wait is only a time
 * left in @next_at, so KUnit runs all of this against the emulator's model.
 */

#include "core/link/health.h"

/* The pause after a failure doubles from the first of these to the second. */
#define FIRST_PAUSE_MS		10
#define USUAL_PAUSE_MS		1000
/* With a late timer and a slow start, a panel that is plugged in still shows within 10 s. */
#define LONGEST_PAUSE_MS	7500
/* A failure may hold a shared bus for long, so pause for this multiple of that. */
#define PAUSE_FACTOR		16

/* After so many failures in a row the panel is taken to be unplugged... */
#define ABSENT_FAILURES		2
/* ...and after so many to stay away. Some adapters log each one. */
#define LONG_ABSENT_FAILURES	30
/* After so many failures to turn it off, its other pins are used. */
#define STOP_FAILURES		9

#define SINO_WEALTH_PUMP_MS	100

static ktime_t time_in(struct ssd1306_health *health, s64 ms)
{
	return ssd1306_link_time_in(&health->link, ms);
}

static bool repairs(const struct ssd1306_health *health)
{
	return health->repair.period_ms && !health->link.wanted->controls.chip.plain_mode;
}

static bool has_sino_wealth_pump(const struct ssd1306_panel *panel)
{
	return panel->chip->pump == SSD1306_PUMP_SINO_WEALTH && !panel->external_vcc;
}

/* Takes a chip that may be lit to the state @next without darkening it. */
static int resync(struct ssd1306_health *health, enum ssd1306_state next)
{
	return ssd1306_send_resync(&health->link, false) ?: next;
}

static int start_or_probe(const struct ssd1306_health *health)
{
	return health->failures >= ABSENT_FAILURES ? SSD1306_PROBE : SSD1306_START;
}

static int run_off(struct ssd1306_health *health)
{
	health->next_at = KTIME_MAX;

	return ssd1306_wants_light(health->link.wanted) ? start_or_probe(health) : SSD1306_OFF;
}

/* The boot loader has lit the panel, so it is taken over without going dark. */
static int run_boot(struct ssd1306_health *health)
{
	health->next_at = KTIME_MAX;
	if (health->link.wanted->boot_picture)
		return SSD1306_BOOT;
	if (!ssd1306_wants_light(health->link.wanted))
		return SSD1306_STOP;

	return resync(health, SSD1306_DETECT);
}

/* Asks whether a panel that has been gone is back. If so, it has just got power. */
static int run_probe(struct ssd1306_health *health)
{
	struct ssd1306_power *power = health->power;
	int err;

	err = power->ops->up(power) ?: ssd1306_send_nop(&health->link);
	/* On a bus with answers, a chip that is held in reset does not acknowledge. */
	if (err && power->reset_in_doubt && health->link.bus->read) {
		power->ops->invert_reset(power);
		err = power->ops->up(power) ?: ssd1306_send_nop(&health->link);
	}
	if (err)
		return err;
	ssd1306_power_returned(power, time_in(health, 0));

	return SSD1306_START;
}

/* From here on nothing is assumed: even the module may be another. */
static int run_start(struct ssd1306_health *health)
{
	health->dark = true;
	ssd1306_readback_reset(&health->readback);

	return health->power->ops->up(health->power) ?:
	       ssd1306_send_resync(&health->link, true) ?: SSD1306_DETECT;
}

/* Finds out whether the chip can be read, and so whether an "SSD1306" is an SH1106. */
static int run_detect(struct ssd1306_health *health)
{
	struct ssd1306_readback *readback = &health->readback;
	const struct ssd1306_panel *driven_as = health->link.panel;
	int ret;

	if (ssd1306_readback_answers(readback) && !readback->tested) {
		ret = ssd1306_readback_test(readback, health->dark);
		if (!readback->tested)
			health->next_at = time_in(health, FIRST_PAUSE_MS);
		return ret ?: SSD1306_DETECT;
	}

	/* sysfs reads it. */
	if (ssd1306_readback_allowed(readback) && ssd1306_panel_may_be_sh1106(health->described))
		WRITE_ONCE(health->link.panel,
			   readback->ram_readable ? &health->sh1106 : health->described);
	if (health->dark || !readback->ram_readable)
		return SSD1306_LOAD;

	/* Part of this chip's set-up needs the dark. That spoils no picture unless it has one. */
	if (health->lit_at && health->link.panel != driven_as)
		return SSD1306_START;
	ret = ssd1306_readback_status(readback, false);
	if (ret < 0)
		return ret;

	return ret == SSD1306_STATUS_DARK ? SSD1306_START : SSD1306_LOAD;
}

static int run_load(struct ssd1306_health *health)
{
	int err = ssd1306_send_all(&health->link, health->dark);

	if (health->dark && has_sino_wealth_pump(health->link.panel))
		health->next_at = time_in(health, SINO_WEALTH_PUMP_MS);

	return err ?: SSD1306_LIGHT;
}

static int run_light(struct ssd1306_health *health)
{
	int err = ssd1306_send_on(&health->link, health->dark || health->rewrite);
	bool was_dark = health->dark;

	if (err)
		return err;

	health->dark = false;
	health->rewrite = false;
	if (was_dark)
		health->lit_at = time_in(health, health->link.panel->chip->light_ms);
	ssd1306_repair_restart(&health->repair, time_in(health, 0));
	if (repairs(health))
		return SSD1306_RELOAD;

	return was_dark ? SSD1306_CHECK : SSD1306_ON;
}

/*
 * "Display on" hides a loss of power that came before it, and only a later one shows
 * in the status. So all is sent again behind it, while the glass is yet to light.
 */
static int run_reload(struct ssd1306_health *health)
{
	return ssd1306_send_all(&health->link, false) ?: SSD1306_CHECK;
}

/* Where the @status of a chip that should be lit leads. It may be an error. */
static int follow_status(struct ssd1306_health *health, int status)
{
	switch (status) {
	case SSD1306_STATUS_DARK:
		return SSD1306_WENT_DARK;
	case SSD1306_STATUS_MAYBE_DARK:
		/* Try only what does not show on a lit chip, and only while it is asked at once. */
		if (repairs(health) && ssd1306_readback_answers(&health->readback))
			return resync(health, SSD1306_LOAD);
		return SSD1306_ON;
	case SSD1306_STATUS_UNTESTED:
		return resync(health, SSD1306_DETECT);
	default:
		return status < 0 ? status : SSD1306_ON;
	}
}

static int run_check(struct ssd1306_health *health)
{
	bool early = ktime_before(time_in(health, 0), health->lit_at);
	struct ssd1306_pointer pointer = health->link.ram.pointer;
	int status;

	if (!ssd1306_readback_answers(&health->readback))
		return SSD1306_ON;

	status = ssd1306_readback_status(&health->readback, early);
	if (status == SSD1306_STATUS_LIT)
		return ssd1306_send_pointer(&health->link, &pointer) ?: SSD1306_ON;
	if (status == SSD1306_STATUS_UNKNOWN)
		return SSD1306_CHECK;

	/* The status may follow only once the glass has lit. */
	if (status == SSD1306_STATUS_MAYBE_DARK && early) {
		health->next_at = health->lit_at;
		return SSD1306_CHECK;
	}

	return follow_status(health, status);
}

static int run_on(struct ssd1306_health *health)
{
	int ret;

	if (!ssd1306_wants_light(health->link.wanted))
		return SSD1306_STOP;
	if (health->rewrite)
		return resync(health, SSD1306_LOAD);

	ret = ssd1306_send_changes(&health->link, !ssd1306_readback_reliable(&health->readback));
	if (ret)
		return ret;

	health->failures = 0;
	health->failures_to_stop = 0;
	ssd1306_readback_note_success(&health->readback);
	health->next_at = KTIME_MAX;
	if (!repairs(health))
		return SSD1306_ON;

	ret = ssd1306_repair_run(&health->repair, &health->readback);
	health->next_at = health->repair.next_at;

	return follow_status(health, ret);
}

/*
 * Sino Wealth's pump rests while the display is off, and can be switched only then. A
 * panel that is to be taken over after a reboot never gets that chance, so it keeps it.
 */
static int send_off(struct ssd1306_health *health)
{
	bool keep_pump = health->described->boot_on && has_sino_wealth_pump(health->link.panel) &&
			 !health->power->vbat && !health->power->vcc;

	return ssd1306_send_off(&health->link, keep_pump);
}

/*
 * A blanked panel gets no repair, so this is the last chance to repair a corrupted "off".
 * Returns 1 if all has been done, 0 if it must be done again, or an error.
 */
static int make_sure_of_off(struct ssd1306_health *health, bool blind)
{
	int err = blind ? send_off(health) : 0;

	if (err || !ssd1306_readback_answers(&health->readback))
		return err ?: 1;

	return ssd1306_readback_is_off(&health->readback);
}

/* On an error the panel keeps its power, so that it can be told again. */
static int run_stop(struct ssd1306_health *health)
{
	bool blind = repairs(health) && !ssd1306_readback_reliable(&health->readback);
	int ret = health->power->on ? send_off(health) : 0;

	if (ret)
		return ret;

	ret = health->power->on && repairs(health) ? make_sure_of_off(health, blind) : 1;
	if (ret <= 0)
		return ret ?: SSD1306_STOP;

	/* "Off" is one bit from "on", and this glass has no pump that was switched off too. */
	health->power->ops->down(health->power, blind && health->link.panel->external_vcc);
	health->failures = 0;
	health->failures_to_stop = 0;

	return SSD1306_OFF;
}

/* Turns off a chip that cannot be told to, as far as its other pins allow. */
void ssd1306_health_force_off(struct ssd1306_health *health)
{
	health->power->ops->down(health->power, true);
	health->state = SSD1306_OFF;
}

static int run_lost(struct ssd1306_health *health)
{
	bool lit = ssd1306_wants_light(health->link.wanted);

	/* Without such pins the glass may still be lit, and so the panel stays lost. */
	if (!lit && health->failures_to_stop >= STOP_FAILURES && health->power->can_darken) {
		ssd1306_health_force_off(health);
		return SSD1306_OFF;
	}

	/* A new picture does not hasten a retry. */
	health->next_at = health->retry_at;
	if (!health->rewrite && ktime_before(time_in(health, 0), health->retry_at))
		return SSD1306_LOST;

	return lit ? start_or_probe(health) : SSD1306_STOP;
}

static s64 pause_ms(const struct ssd1306_health *health)
{
	s64 pause = min(FIRST_PAUSE_MS << min(health->failures, 8U), USUAL_PAUSE_MS);

	if (health->failures >= LONG_ABSENT_FAILURES)
		return LONGEST_PAUSE_MS;

	/* A single slow failure is no reason to leave the picture wrong for long. */
	if (health->failures < ABSENT_FAILURES)
		return pause;

	return clamp_t(s64, health->link.failure_ms * PAUSE_FACTOR, pause, LONGEST_PAUSE_MS);
}

/* Every error of every state ends here. Returns the next state. */
static int fail(struct ssd1306_health *health, int err)
{
	bool starting = health->state == SSD1306_PROBE || health->state == SSD1306_START;

	ssd1306_readback_note_error(&health->readback, starting);
	health->error = err;
	health->retry_at = time_in(health, pause_ms(health));
	health->next_at = health->retry_at;
	health->failures++;
	health->failures_to_stop = health->state == SSD1306_STOP ? health->failures_to_stop + 1 : 0;

	/* One brown-out is repaired without a word. */
	return err == SSD1306_WENT_DARK && health->failures == 1 ? SSD1306_START : SSD1306_LOST;
}

static const struct {
	const char *name;
	int (*run)(struct ssd1306_health *health);
} states[] = {
	[SSD1306_OFF] =		{ "off", run_off },
	[SSD1306_BOOT] =	{ "boot", run_boot },
	[SSD1306_ON] =		{ "on", run_on },
	[SSD1306_LOST] =	{ "lost", run_lost },
	[SSD1306_PROBE] =	{ "probe", run_probe },
	[SSD1306_START] =	{ "start", run_start },
	[SSD1306_DETECT] =	{ "detect", run_detect },
	[SSD1306_LOAD] =	{ "load", run_load },
	[SSD1306_LIGHT] =	{ "light", run_light },
	[SSD1306_RELOAD] =	{ "reload", run_reload },
	[SSD1306_CHECK] =	{ "check", run_check },
	[SSD1306_STOP] =	{ "stop", run_stop },
};

const char *ssd1306_state_name(enum ssd1306_state state)
{
	return states[state].name;
}

/**
 * ssd1306_health_step - do what the present state does, and go to the next
 * @health: the chip
 *
 * Return: true if the machine is under way: the next step is due at @health->next_at,
 * and what is wanted must not change before it. False if it rests: the next is due
 * then, or as soon as something else is wanted.
 */
bool ssd1306_health_step(struct ssd1306_health *health)
{
	enum ssd1306_state state = health->state;
	int next;

	/* These may be the very cure for a lost panel. */
	ssd1306_link_configure_bus(&health->link);

	health->next_at = 0;
	next = states[state].run(health);
	if (next < 0)
		next = fail(health, next);
	health->state = next;

	if (next == SSD1306_LOST || (next == state && state < SSD1306_LOST))
		return false;

	/* The time at which a state of rest would have woken no longer matters. */
	if (state <= SSD1306_LOST)
		health->next_at = 0;

	return true;
}

/* The caller has set the bus, the clock, the planner and what is wanted in @health->link. */
void ssd1306_health_init(struct ssd1306_health *health, struct ssd1306_power *power,
			 const struct ssd1306_panel *panel)
{
	health->power = power;
	health->described = panel;
	health->link.panel = panel;
	health->readback.link = &health->link;
	health->state = power->on ? SSD1306_BOOT : SSD1306_OFF;

	health->sh1106 = *panel;
	ssd1306_panel_make_sh1106(&health->sh1106);
}
