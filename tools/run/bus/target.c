// SPDX-License-Identifier: GPL-2.0-only
/* A stand-in's pins, and its serial interface on three or four wires. */
#include "lib/report.h"
#include "run/bus/target.h"

#define THREE_WIRE_BITS 9

/* Another panel than the chosen one is left alone until the program turns to it. */
struct painter *target_painter(struct target *target)
{
	if (g_once_init_enter(&target->painter))
		g_once_init_leave(&target->painter,
				  painter_start(target->settings, target->wiring->panel_name,
						target->preview_socket));
	return target->painter;
}

/* Return false if another request has it. */
bool target_claim_pin(struct target *target, enum pin pin)
{
	bool was_free;

	g_mutex_lock(&target->lock);
	was_free = !target->is_claimed[pin];
	target->is_claimed[pin] = true;
	target->has_had_dc |= pin == PIN_DC;
	g_mutex_unlock(&target->lock);
	return was_free;
}

void target_free_pin(struct target *target, enum pin pin)
{
	target_float_pin(target, pin);
	g_mutex_lock(&target->lock);
	target->is_claimed[pin] = false;
	g_mutex_unlock(&target->lock);
}

static bool is_held_in_reset(const struct target *target)
{
	return target->is_driven[PIN_RESET] && !target->is_high[PIN_RESET];
}

static void set_pin(struct target *target, enum pin pin, bool driven, bool high)
{
	bool was_held;

	g_mutex_lock(&target->lock);
	was_held = is_held_in_reset(target);
	target->is_driven[pin] = driven;
	if (driven)
		target->is_high[pin] = high;
	if (is_held_in_reset(target) != was_held)
		painter_set_reset(target_painter(target), !was_held);
	if (is_held_in_reset(target) || (pin == PIN_CS && high))
		target->word_bits = 0;
	g_mutex_unlock(&target->lock);
}

void target_drive_pin(struct target *target, enum pin pin, bool high)
{
	set_pin(target, pin, true, high);
}

/* D/C keeps its level, reset rises, and chip select is the controller's again. */
void target_float_pin(struct target *target, enum pin pin)
{
	set_pin(target, pin, false, true);
}

bool target_read_pin(struct target *target, enum pin pin)
{
	bool high;

	g_mutex_lock(&target->lock);
	high = target->is_high[pin] || (pin != PIN_DC && !target->is_driven[pin]);
	g_mutex_unlock(&target->lock);
	return high;
}

/* The bits are cut into words of @length, however they were sent. A ninth bit is D/C. */
static void shift_in(struct target *target, const struct spi_words *words, int length)
{
	g_autofree guint8 *run = g_malloc(words->size + 1);
	size_t step = words->bits > 8 ? sizeof(guint16) : 1, count = 0;
	bool is_data = target->is_high[PIN_DC];

	for (size_t at = 0; at < words->size; at += step) {
		guint16 sent = words->bytes[at];

		if (step > 1)
			memcpy(&sent, words->bytes + at, step);
		for (int i = 0; i < words->bits; i++) {
			int bit = words->lsb_first ? i : words->bits - 1 - i;

			target->word = target->word << 1 | (sent >> bit & 1);
			if (++target->word_bits < length)
				continue;
			if (length == THREE_WIRE_BITS && is_data != (target->word >> 8 & 1)) {
				if (count)
					painter_send(target_painter(target), is_data, run, count);
				count = 0;
				is_data = !is_data;
			}
			run[count++] = target->word;
			target->word_bits = 0;
		}
	}
	if (count)
		painter_send(target_painter(target), is_data, run, count);
}

/* Its pixels would be taken for commands, so all that it sends is dropped. */
static void note_missing_dc(struct target *target)
{
	if (!target->has_missed_dc)
		note("the program sends on %s without having asked for D/C, GPIO %u; %s",
		     target->wiring->spi_node, target->wiring->lines[PIN_DC].offset,
		     "for RPi.GPIO install python3-rpi-lgpio, or name its line with --dc");
	target->has_missed_dc = true;
}

static void send_selected(struct target *target, const struct spi_words *words)
{
	if (words->bits == THREE_WIRE_BITS || !target->wiring->lines[PIN_DC].is_wired)
		shift_in(target, words, THREE_WIRE_BITS);
	else if (!target->has_had_dc)
		note_missing_dc(target);
	else if (words->lsb_first)
		shift_in(target, words, 8);
	else
		painter_send(target_painter(target), target->is_high[PIN_DC], words->bytes,
			     words->size);
}

void target_send(struct target *target, const struct spi_words *words)
{
	g_mutex_lock(&target->lock);
	if (words->size && !(target->is_driven[PIN_CS] && target->is_high[PIN_CS]))
		send_selected(target, words);
	if (words->deselects && !target->is_driven[PIN_CS])
		target->word_bits = 0;
	g_mutex_unlock(&target->lock);
}
