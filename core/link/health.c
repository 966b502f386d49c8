// SPDX-License-Identifier: GPL-2.0-only
/*
 * The state machine that lights a chip, keeps it right, and turns it off.
 * Documentation/design.md has its diagram.
 *
 * Each state is a function that sends something, and returns the next state or an
 * error. The bus, the pins and the clock are behind hooks, and a wait is only a time
 * left in @next_at, so KUnit runs all of this against the emulator's model.
 *
 * Only the Sino Wealth datasheets define reading over I2C. Other modules refuse it,
 * answer 0xff, or repeat some byte. So an answer counts only once this very module
 * has followed what it was sent, and a read that fails proves nothing: it is made
 * again, for ever, if seldom.
 */

#include <linux/math64.h>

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
/* So many reads are made eagerly. An adapter may log each failure, or wait long for it. */
#define EAGER_READS		3
#define MAX_UPSETS		5

#define NO_ANSWER		(-1)
/* What is read from a bus that nobody drives. */
#define IDLE_BUS		0xff

#define RAM_TEST_PATTERN	0x5a
#define RAM_TEST_ROUNDS		16
#define SINO_WEALTH_PUMP_MS	100
/* The share of the bus's time that repair takes at most, unless the user sets its period. */
#define REPAIR_PERMILLE		17

static ktime_t time_in(struct ssd1306_health *health, s64 ms)
{
	return ktime_add_ms(health->link.now(&health->link), ms);
}

static bool is_plain(const struct ssd1306_health *health)
{
	return health->link.wanted->controls.chip.plain_mode;
}

static bool repairs(const struct ssd1306_health *health)
{
	return health->repair_ms && !is_plain(health);
}

static bool blinks(const struct ssd1306_health *health)
{
	return ssd1306_has(health->link.panel, SSD1306_BLINKS);
}

bool ssd1306_health_reads_upset(const struct ssd1306_health *health)
{
	return health->upsets >= MAX_UPSETS;
}

static bool may_read(const struct ssd1306_health *health)
{
	return health->link.bus->read && !health->described->write_only && !is_plain(health);
}

/* Whether a read is worth making at once. */
static bool answers(const struct ssd1306_health *health)
{
	return may_read(health) && !ssd1306_health_reads_upset(health) &&
	       health->trust != SSD1306_USELESS && health->unanswered < EAGER_READS;
}

/* Whether a brown-out could go unnoticed. */
static bool is_blind(const struct ssd1306_health *health)
{
	return health->trust != SSD1306_TRUSTED || !answers(health);
}

/* For sysfs. */
const char *ssd1306_health_status_read(const struct ssd1306_health *health)
{
	if (!may_read(health))
		return "off";
	if (!answers(health) || health->trust == SSD1306_SAID_OFF)
		return "no";

	return health->trust == SSD1306_TRUSTED ? "yes" : "untested";
}

static bool may_have_readable_ram(const struct ssd1306_health *health)
{
	return health->described->chip->pump == SSD1306_PUMP_SINO_WEALTH ||
	       ssd1306_panel_may_be_sh1106(health->described);
}

static void count_unanswered(struct ssd1306_health *health)
{
	health->unanswered = min(health->unanswered + 1, EAGER_READS + 1U);
	health->ask_at = time_in(health, LONGEST_PAUSE_MS);
}

/*
 * Reads a byte, or NO_ANSWER, into *@answer, and returns the error of the write that
 * follows. That write tells an absent module from one that cannot be read, and finds
 * one that reading upsets. Only the routine read of a lit chip can do without it.
 */
static int ask(struct ssd1306_health *health, bool ram, int *answer)
{
	int err;

	health->reads++;
	*answer = max(ssd1306_link_read(&health->link, ram), NO_ANSWER);
	if (*answer == NO_ANSWER)
		count_unanswered(health);
	else if (health->state == SSD1306_ON)
		return 0;

	err = ssd1306_send_nop(&health->link);
	if (err) {
		health->upsets = health->reads == health->upset_read ? health->upsets + 1 : 1;
		health->upset_read = health->reads;
	}

	return err;
}

static bool says_off(int status)
{
	return status != NO_ANSWER && status != IDLE_BUS && status & SSD1306_STATUS_OFF;
}

static bool says_on(int status)
{
	return status != NO_ANSWER && !(status & SSD1306_STATUS_OFF);
}

/*
 * Sets *@verdict to whether a byte of RAM reads back as it was written, or to NO_ANSWER.
 * That is how an SH1106 is told from an SSD1306: the low bits of the status have been
 * seen to be the same on both. A corrupted byte must not decide, so either verdict
 * takes two rounds in a row.
 */
static int test_ram(struct ssd1306_health *health, int *verdict)
{
	unsigned int round, followed = 0, stuck = 0;
	int err, answer, last = NO_ANSWER;

	*verdict = NO_ANSWER;
	for (round = 0; round < RAM_TEST_ROUNDS && followed < 2 && stuck < 2; round++) {
		u8 byte = last ^ RAM_TEST_PATTERN;

		err = round ? ssd1306_send_first_byte(&health->link, &byte) : 0;
		err = err ?: ssd1306_send_first_byte(&health->link, NULL) ?:
			     ask(health, true, &answer);
		if (err || answer == NO_ANSWER)
			return err;

		followed = round && answer == byte ? followed + 1 : 0;
		stuck = answer == last ? stuck + 1 : 0;
		last = answer;
	}
	*verdict = followed == 2;

	return 0;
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

	return ssd1306_send_resync(&health->link, false) ?: SSD1306_TEST;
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
	health->trust = SSD1306_UNTESTED;
	health->unanswered = 0;
	health->reads = 0;

	return health->power->ops->up(health->power) ?:
	       ssd1306_send_resync(&health->link, true) ?: SSD1306_TEST;
}

static int test_reading(struct ssd1306_health *health)
{
	int err, answer = 0;

	if (may_have_readable_ram(health)) {
		err = test_ram(health, &answer);
		if (err || answer == NO_ANSWER)
			return err ?: SSD1306_TEST;

		/* sysfs reads it. */
		if (ssd1306_panel_may_be_sh1106(health->described))
			WRITE_ONCE(health->link.panel,
				   answer ? &health->sh1106 : health->described);
	}

	/* Such a chip's datasheet defines the status too. */
	if (answer) {
		health->trust = SSD1306_TRUSTED;
	} else if (health->dark) {
		err = ask(health, false, &answer);
		if (!err && !says_off(answer) && answer != NO_ANSWER)
			err = ask(health, false, &answer);
		if (err || answer == NO_ANSWER)
			return err ?: SSD1306_TEST;

		health->trust = says_off(answer) ? SSD1306_SAID_OFF : SSD1306_USELESS;
	}
	health->unanswered = 0;

	return SSD1306_LOAD;
}

/* Finds out what the chip is, and whether it can be read. Overwrites a byte of RAM. */
static int run_test(struct ssd1306_health *health)
{
	const struct ssd1306_panel *driven_as = health->link.panel;
	int next = answers(health) ? test_reading(health) : SSD1306_LOAD;
	bool garbled = health->lit_at && health->link.panel != driven_as;

	if (next == SSD1306_TEST)
		health->next_at = time_in(health, FIRST_PAUSE_MS);

	/* "Display on" would blink a lit chip of this kind. */
	if (next == SSD1306_LOAD && !health->dark && !garbled && blinks(health))
		return SSD1306_RELOAD;

	return next;
}

/* All has just been sent, so even the first step of repair must be saved up for. */
static void restart_repair(struct ssd1306_health *health)
{
	struct ssd1306_link *link = &health->link;

	health->repaired_at = time_in(health, 0);
	health->repair_credit_ns = -ssd1306_link_time_ns(link, ssd1306_repair_step_clocks(link));
}

static int run_load(struct ssd1306_health *health)
{
	const struct ssd1306_panel *panel = health->link.panel;
	int err;

	health->rewrite = false;
	err = ssd1306_send_all(&health->link, health->dark);
	restart_repair(health);
	if (health->dark && panel->chip->pump == SSD1306_PUMP_SINO_WEALTH && !panel->external_vcc)
		health->next_at = time_in(health, SINO_WEALTH_PUMP_MS);

	return err ?: SSD1306_LIGHT;
}

static int run_light(struct ssd1306_health *health)
{
	bool was_dark = health->dark;
	int err;

	err = ssd1306_send_on(&health->link);
	if (err)
		return err;

	health->dark = false;
	if (was_dark)
		health->lit_at = time_in(health, health->link.panel->chip->light_ms);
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
	int err = ssd1306_send_all(&health->link, false);

	restart_repair(health);

	return err ?: SSD1306_CHECK;
}

/* Asks a chip that should be lit. Returns @otherwise if it gives no answer. */
static int check_status(struct ssd1306_health *health, int otherwise)
{
	int err, status;

	err = ask(health, false, &status);
	if (err)
		return err;

	if (says_off(status))
		return SSD1306_SUSPECT;
	if (status == IDLE_BUS)
		count_unanswered(health);
	if (!says_on(status))
		return otherwise;

	health->trust |= SSD1306_SAID_ON;
	health->unanswered = 0;

	return SSD1306_ON;
}

static int run_check(struct ssd1306_health *health)
{
	struct ssd1306_pointer pointer = health->link.ram.pointer;
	int next;

	if (!answers(health))
		return SSD1306_ON;

	next = check_status(health, SSD1306_CHECK);
	/* The bit may follow only once the glass has lit. */
	if (next == SSD1306_SUSPECT)
		health->next_at = health->lit_at;
	if (next != SSD1306_ON)
		return next;

	return ssd1306_send_pointer(&health->link, &pointer) ?: SSD1306_ON;
}

/* The chip has said that it is off. Starting afresh shows, so one wrong bit must not cause it. */
static int run_suspect(struct ssd1306_health *health)
{
	int next = check_status(health, SSD1306_ON);

	if (next != SSD1306_SUSPECT)
		return next;
	if (health->trust & SSD1306_SAID_ON)
		return SSD1306_WENT_DARK;

	/* It may never say anything else, so try only what does not show on a lit chip. */
	health->trust = SSD1306_SAID_OFF;
	count_unanswered(health);
	if (!answers(health) || !repairs(health) || blinks(health))
		return SSD1306_ON;

	return ssd1306_send_resync(&health->link, false) ?: SSD1306_LOAD;
}

static int check_lit_chip(struct ssd1306_health *health, ktime_t now)
{
	int err, answer;

	if (!may_read(health) || ssd1306_health_reads_upset(health) ||
	    health->trust == SSD1306_USELESS ||
	    (!answers(health) && ktime_before(now, health->ask_at)))
		return SSD1306_ON;

	if (health->trust != SSD1306_UNTESTED)
		return check_status(health, SSD1306_ON);

	/* The test is still owed. It disturbs the RAM, so first see whether it can be made. */
	err = ask(health, may_have_readable_ram(health), &answer);
	if (err || answer == NO_ANSWER)
		return err ?: SSD1306_ON;
	health->unanswered = 0;

	return ssd1306_send_resync(&health->link, false) ?: SSD1306_TEST;
}

/* Each tick reads the status, and sends a step if the bus is fast enough for that. */
static int repair(struct ssd1306_health *health)
{
	u64 tick_us = (u64)health->repair_ms * USEC_PER_MSEC / SSD1306_REPAIR_STEPS;
	struct ssd1306_link *link = &health->link;
	u64 read_ns = ssd1306_link_time_ns(link, ssd1306_read_clocks(link));
	bool paced = !health->repair_ms_chosen;
	ktime_t now = time_in(health, 0);
	u32 before = link->clocks;
	bool due;
	int next;

	/* Reading gets half of the share at most. A thousandth of a microsecond is a nanosecond. */
	if (paced && answers(health))
		tick_us = max(tick_us, div_u64(2 * read_ns, REPAIR_PERMILLE));
	due = ssd1306_period_elapsed(&health->repaired_at, tick_us, now);
	health->next_at = ktime_add_us(health->repaired_at, tick_us);
	if (!due)
		return SSD1306_ON;

	next = check_lit_chip(health, now);
	if (next != SSD1306_ON)
		return next;

	health->repair_credit_ns = min(health->repair_credit_ns, 0LL) + tick_us * REPAIR_PERMILLE;
	if (!paced || health->repair_credit_ns >= 0) {
		next = ssd1306_send_repair(link, health->repair_step, is_blind(health)) ?: next;
		health->repair_step = (health->repair_step + 1) % SSD1306_REPAIR_STEPS;
	}
	if (paced)
		health->repair_credit_ns -= ssd1306_link_time_ns(link, link->clocks - before);

	return next;
}

static int run_on(struct ssd1306_health *health)
{
	int err;

	if (!ssd1306_wants_light(health->link.wanted))
		return SSD1306_STOP;
	if (health->rewrite)
		return ssd1306_send_resync(&health->link, false) ?: SSD1306_LOAD;

	err = ssd1306_send_changes(&health->link, is_blind(health));
	if (err)
		return err;

	health->failures = 0;
	health->failures_to_stop = 0;
	if (!ssd1306_health_reads_upset(health))
		health->upsets = 0;
	health->next_at = KTIME_MAX;

	return repairs(health) ? repair(health) : SSD1306_ON;
}

/* On an error the panel keeps its power, so that it can be told again. */
static int run_stop(struct ssd1306_health *health)
{
	int err, status;

	err = health->power->on ? ssd1306_send_off(&health->link) : 0;
	if (err)
		return err;

	/* A blanked panel gets no repair, so this is the last chance to see a corrupted "off". */
	if (health->power->on && repairs(health) && answers(health)) {
		err = ask(health, false, &status);
		if (err)
			return err;
		if (says_on(status))
			count_unanswered(health);
		if (status == NO_ANSWER || says_on(status))
			return SSD1306_STOP;
	}

	health->power->ops->down(health->power, false);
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
static int fail(struct ssd1306_health *health, int err, bool followed_read)
{
	/* Writes that fail at other points blame the wires. The first may still feel the upset. */
	if (!followed_read && health->state != SSD1306_PROBE && health->state != SSD1306_START)
		health->upsets = 0;

	health->error = err;
	health->retry_at = time_in(health, pause_ms(health));
	health->next_at = health->retry_at;
	health->failures++;
	health->failures_to_stop = health->state == SSD1306_STOP ? health->failures_to_stop + 1 : 0;

	/* One brown-out is mended without a word. */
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
	[SSD1306_TEST] =	{ "test", run_test },
	[SSD1306_LOAD] =	{ "load", run_load },
	[SSD1306_LIGHT] =	{ "light", run_light },
	[SSD1306_RELOAD] =	{ "reload", run_reload },
	[SSD1306_CHECK] =	{ "check", run_check },
	[SSD1306_SUSPECT] =	{ "suspect", run_suspect },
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
	unsigned int upsets = health->upsets;
	int next;

	/* These may be the very cure for a lost panel. */
	ssd1306_link_configure_bus(&health->link);

	health->next_at = 0;
	next = states[state].run(health);
	if (next < 0)
		next = fail(health, next, health->upsets != upsets);
	health->state = next;

	if (next == SSD1306_LOST || (next == state && state < SSD1306_LOST))
		return false;

	/* The time at which a state of rest would have woken no longer matters. */
	if (state <= SSD1306_LOST)
		health->next_at = 0;

	return true;
}

/* The caller has set the bus, the clock and the planner in @health->link. */
void ssd1306_health_init(struct ssd1306_health *health, struct ssd1306_power *power,
			 const struct ssd1306_panel *panel)
{
	health->power = power;
	health->described = panel;
	health->link.panel = panel;
	health->state = power->on ? SSD1306_BOOT : SSD1306_OFF;

	health->sh1106 = *panel;
	ssd1306_panel_make_sh1106(&health->sh1106);
}
