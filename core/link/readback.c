// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whether a chip can be read, and what it says.
 *
 * Only the Sino Wealth datasheets define reading over I2C. Other modules refuse it,
 * answer 0xff, or repeat some byte. So an answer counts only once this very module
 * has followed what it was sent, and a read that fails proves nothing: it is made
 * again, for ever, if seldom. A negative result is always the error of a write.
 */

#include "core/link/readback.h"

/* So many reads in a row may miss before they become rare. */
#define MAX_MISSES		3
/* An adapter may log each failure, or wait long for it. */
#define SLOW_RETRY_MS		7500
/* So many attempts must fail at the write after the same read before reading is given up. */
#define MAX_REPEATS		5

#define NO_ANSWER		(-1)
/* What is read from a bus that nobody drives. */
#define IDLE_BUS		0xff

#define RAM_TEST_PATTERN	0x5a
#define RAM_TEST_ROUNDS		16

bool ssd1306_readback_allowed(const struct ssd1306_readback *readback)
{
	const struct ssd1306_link *link = readback->link;

	return link->bus->read && !link->panel->write_only &&
	       !link->wanted->controls.chip.plain_mode;
}

bool ssd1306_readback_breaks_writes(const struct ssd1306_readback *readback)
{
	return readback->repeats >= MAX_REPEATS;
}

static bool may_be_useful(const struct ssd1306_readback *readback)
{
	return ssd1306_readback_allowed(readback) && !ssd1306_readback_breaks_writes(readback) &&
	       (!readback->tested || readback->seen_off || readback->seen_on);
}

/* Whether a read is worth making at once. */
bool ssd1306_readback_answers(const struct ssd1306_readback *readback)
{
	return may_be_useful(readback) && readback->misses < MAX_MISSES;
}

/* Whether a brown-out would be noticed. */
bool ssd1306_readback_reliable(const struct ssd1306_readback *readback)
{
	return ssd1306_readback_answers(readback) && readback->seen_off && readback->seen_on;
}

/* For status_read in sysfs. */
const char *ssd1306_readback_summary(const struct ssd1306_readback *readback)
{
	if (!ssd1306_readback_allowed(readback))
		return "off";
	if (!ssd1306_readback_answers(readback) || (readback->seen_off && !readback->seen_on))
		return "no";

	return ssd1306_readback_reliable(readback) ? "yes" : "untested";
}

/* The module may be another from now on. */
void ssd1306_readback_reset(struct ssd1306_readback *readback)
{
	*readback = (struct ssd1306_readback){
		.link = readback->link,
		.failed_after = readback->failed_after,
		.repeats = readback->repeats,
	};
}

/*
 * To follow every error. One that came at another point blames the wires, unless the
 * chip was @starting, and so may still have suffered from the last attempt's read.
 */
void ssd1306_readback_note_error(struct ssd1306_readback *readback, bool starting)
{
	if (!readback->just_failed && !starting)
		readback->repeats = 0;
	readback->just_failed = false;
}

/* To follow an attempt that has lit the chip. */
void ssd1306_readback_note_success(struct ssd1306_readback *readback)
{
	if (!ssd1306_readback_breaks_writes(readback))
		readback->repeats = 0;
}

static void count_miss(struct ssd1306_readback *readback)
{
	readback->misses = min_t(unsigned int, readback->misses + 1, MAX_MISSES);
	readback->retry_at = ssd1306_link_time_in(readback->link, SLOW_RETRY_MS);
}

/* Returns a byte of RAM or the status, or NO_ANSWER. */
static int read_byte(struct ssd1306_readback *readback, bool ram)
{
	int answer = ssd1306_link_read(readback->link, ram);

	readback->reads++;
	if (answer >= 0)
		return answer;

	count_miss(readback);

	return NO_ANSWER;
}

/* This tells an absent module from one that cannot be read, and finds one that reads break. */
static int write_after_read(struct ssd1306_readback *readback)
{
	int err = ssd1306_send_nop(readback->link);

	if (err) {
		readback->repeats = readback->reads == readback->failed_after ?
				    readback->repeats + 1 : 1;
		readback->failed_after = readback->reads;
		readback->just_failed = true;
	}

	return err;
}

static int ask(struct ssd1306_readback *readback, bool ram, int *answer)
{
	*answer = read_byte(readback, ram);

	return write_after_read(readback);
}

static bool says_off(int answer)
{
	return answer != NO_ANSWER && answer != IDLE_BUS && answer & SSD1306_STATUS_OFF;
}

static bool says_on(int answer)
{
	return answer != NO_ANSWER && !(answer & SSD1306_STATUS_OFF);
}

static bool may_have_readable_ram(const struct ssd1306_panel *panel)
{
	return panel->chip->pump == SSD1306_PUMP_SINO_WEALTH || ssd1306_panel_may_be_sh1106(panel);
}

/*
 * Finds out whether a byte of RAM reads back as it was written, unless *@answer ends as
 * NO_ANSWER. That is how an SH1106 is told from an SSD1306: the low bits of the status
 * have been seen to be the same on both. A corrupted byte must not decide, so either
 * result takes two rounds in a row.
 */
static int test_ram(struct ssd1306_readback *readback, int *answer)
{
	unsigned int round, followed = 0, stuck = 0;
	int err, last = NO_ANSWER;

	for (round = 0; round < RAM_TEST_ROUNDS && followed < 2 && stuck < 2; round++) {
		u8 byte = last ^ RAM_TEST_PATTERN;

		err = round ? ssd1306_send_first_byte(readback->link, &byte) : 0;
		err = err ?: ssd1306_send_first_byte(readback->link, NULL) ?:
			     ask(readback, true, answer);
		if (err || *answer == NO_ANSWER)
			return err;

		followed = round && *answer == byte ? followed + 1 : 0;
		stuck = *answer == last ? stuck + 1 : 0;
		last = *answer;
	}
	readback->ram_readable = followed == 2;

	return 0;
}

/* A corrupted byte must not decide here either, so a wrong answer gets a second chance. */
static int test_status(struct ssd1306_readback *readback, bool dark, int *answer)
{
	int err = ask(readback, false, answer);

	if (!err && *answer != NO_ANSWER && !(dark ? says_off(*answer) : says_on(*answer)))
		err = ask(readback, false, answer);
	if (err)
		return err;

	readback->seen_off = says_off(*answer);
	readback->seen_on = !dark && says_on(*answer);

	return 0;
}

/**
 * ssd1306_readback_test - find out what reading this chip is good for
 * @readback: a chip that listens and does not scroll; a byte of its RAM is overwritten
 * @dark: it has been sent "display off"
 *
 * Return: 0 or an error. @readback->tested stays clear if a read had no answer.
 */
int ssd1306_readback_test(struct ssd1306_readback *readback, bool dark)
{
	int err = 0, answer = 0;

	if (may_have_readable_ram(readback->link->panel))
		err = test_ram(readback, &answer);
	if (!err && answer != NO_ANSWER && !readback->ram_readable)
		err = test_status(readback, dark, &answer);
	if (err || answer == NO_ANSWER)
		return err;

	/* Such a chip's datasheet defines the status too. */
	readback->seen_off |= readback->ram_readable;
	readback->seen_on |= readback->ram_readable;
	readback->tested = true;
	readback->misses = 0;

	return 0;
}

/* Starting afresh shows, so one wrong bit must not cause it: "off" is read twice. */
static int interpret(struct ssd1306_readback *readback, int answer)
{
	int err = says_off(answer) ? ask(readback, false, &answer) : 0;

	if (err)
		return err;

	if (says_on(answer)) {
		readback->seen_on = true;
		readback->misses = 0;
		return SSD1306_STATUS_LIT;
	}
	if (says_off(answer) && readback->seen_on)
		return SSD1306_STATUS_DARK;

	if (answer != NO_ANSWER)
		count_miss(readback);

	return says_off(answer) ? SSD1306_STATUS_MAYBE_DARK : SSD1306_STATUS_UNKNOWN;
}

/*
 * Asks a chip that should be lit. If it is @early, "off" is not held against it.
 * Returns an enum ssd1306_status or an error.
 */
int ssd1306_readback_status(struct ssd1306_readback *readback, bool early)
{
	int answer, err = ask(readback, false, &answer);

	if (err)
		return err;

	return early && says_off(answer) ? SSD1306_STATUS_MAYBE_DARK : interpret(readback, answer);
}

/* The same as a routine: it spares the bus, and seldom asks a chip that does not answer. */
int ssd1306_readback_poll(struct ssd1306_readback *readback)
{
	struct ssd1306_link *link = readback->link;
	int answer;

	if (!may_be_useful(readback) ||
	    (readback->misses >= MAX_MISSES && ktime_before(link->now(link), readback->retry_at)))
		return SSD1306_STATUS_UNKNOWN;

	/* The test disturbs the RAM, so first see whether it can be made. */
	answer = read_byte(readback, !readback->tested && may_have_readable_ram(link->panel));
	if (answer == NO_ANSWER)
		return write_after_read(readback) ?: SSD1306_STATUS_UNKNOWN;
	if (readback->tested)
		return interpret(readback, answer);

	readback->misses = 0;

	return SSD1306_STATUS_UNTESTED;
}

/* Asks a chip that should be dark. Returns 0 if it is lit or mute, 1 if not, or an error. */
int ssd1306_readback_is_off(struct ssd1306_readback *readback)
{
	int answer, err = ask(readback, false, &answer);

	if (says_on(answer))
		count_miss(readback);

	return err ?: answer != NO_ANSWER && !says_on(answer);
}
