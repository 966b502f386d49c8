// SPDX-License-Identifier: GPL-2.0-only
/* The controller's side of each bus: from what is on the wires to commands and data. */

#include "private.h"

#define CONTROL_SINGLE_BYTE	BIT(7)
#define CONTROL_DATA		BIT(6)

#define PARALLEL_CYCLE_NS	300
#define PARALLEL_DATA_SETUP_NS	40

static void model_receive(struct model *m, bool data, const u8 *bytes, size_t len)
{
	if (data)
		model_data(m, bytes, len);
	else
		model_commands(m, bytes, len);
}

void model_i2c_start(struct model *m)
{
	m->bus.control_next = true;
}

/* Takes the bytes after the address, in any number of pieces. The last one @ends_message. */
void model_i2c_write(struct model *m, const u8 *bytes, size_t len, bool ends_message)
{
	struct model_bus *bus = &m->bus;

	while (len) {
		size_t run = bus->control_next || bus->single_byte ? 1 : len;

		if (bus->control_next) {
			if (*bytes & ~(CONTROL_SINGLE_BYTE | CONTROL_DATA))
				model_complain(m, MODEL_BAD_BUS, "control byte %02x", *bytes);
			bus->single_byte = *bytes & CONTROL_SINGLE_BYTE;
			bus->i2c_data = *bytes & CONTROL_DATA;
			bus->control_next = false;
		} else {
			bool drop = m->module.drops_last_byte && bus->i2c_data &&
				    ends_message && run == len;

			model_receive(m, bus->i2c_data, bytes, run - drop);
			m->ignored_bytes += drop;
			bus->control_next = bus->single_byte;
		}
		bytes += run;
		len -= run;
	}
}

/* A read follows the last control byte's D/C#, but Solomon's chips give only their status. */
u8 model_i2c_read(struct model *m)
{
	return model_read(m, m->bus.i2c_data && !model_is(m, ON_SOLOMON));
}

/* 3-wire SPI: shifts in the low @bits of @value, nine at the most. */
void model_spi_bits(struct model *m, u16 value, unsigned int bits)
{
	struct model_bus *bus = &m->bus;
	u32 word;
	u8 byte;

	bus->shift = bus->shift << bits | (value & (BIT(bits) - 1));
	bus->shifted += bits;
	if (bus->shifted < 9)
		return;

	bus->shifted -= 9;
	word = bus->shift >> bus->shifted;
	byte = word;
	model_receive(m, word & BIT(8), &byte, 1);
}

/* Sino Wealth promises that a partial word is dropped; Solomon does not. */
void model_spi_deselect(struct model *m)
{
	if (m->bus.shifted && model_is(m, ON_SOLOMON))
		model_complain(m, MODEL_BAD_BUS, "CS# rose %u bits into a word", m->bus.shifted);
	m->bus.shifted = 0;
}

static bool model_writing(bool is_6800, const struct model_pins *pins)
{
	return !pins->cs && !pins->wr && (!is_6800 || pins->rd);
}

static bool model_reading(bool is_6800, const struct model_pins *pins)
{
	return !pins->cs && (is_6800 ? pins->wr && pins->rd : !pins->rd);
}

/* Whether a change to @pins ends a write cycle. A rising CS# ends one too. */
bool model_parallel_latches(const struct model *m, bool is_6800, const struct model_pins *pins)
{
	return model_writing(is_6800, &m->bus.pins) && !model_writing(is_6800, pins);
}

static void model_check_timing(struct model *m, u64 since, u32 min_ns, const char *what)
{
	if (since && m->now - since < (u64)min_ns * m->timing_scale)
		model_complain(m, MODEL_BAD_TIMING, "%s of %llu ns, below %u",
			       what, m->now - since, min_ns);
}

void model_parallel(struct model *m, bool is_6800, const struct model_pins *pins)
{
	const struct model_chip *chip = m->chip;
	struct model_bus *bus = &m->bus;
	bool was_reading = model_reading(is_6800, &bus->pins);
	bool was_active = was_reading || model_writing(is_6800, &bus->pins);
	bool active = model_reading(is_6800, pins) || model_writing(is_6800, pins);
	bool latches = model_parallel_latches(m, is_6800, pins);

	if (pins->dc != bus->pins.dc) {
		if (was_active)
			model_complain(m, MODEL_BAD_TIMING, "D/C# changed during a strobe");
		bus->dc_at = m->now;
	}
	if (model_reading(is_6800, pins) && model_writing(is_6800, pins))
		model_complain(m, MODEL_BAD_BUS, "RD# and WR# are both low");

	if (active && !was_active) {
		model_check_timing(m, bus->dc_at, chip->dc_setup_ns, "D/C# setup");
		model_check_timing(m, bus->strobe_at, chip->strobe_ns, "pause between strobes");
	} else if (was_active && !active) {
		model_check_timing(m, bus->strobe_at,
				   was_reading ? chip->read_low_ns : chip->strobe_ns, "strobe");
	}
	if (active != was_active)
		bus->strobe_at = m->now;

	bus->answering = model_reading(is_6800, pins);
	if (bus->answering && !was_reading)
		bus->answer = model_read(m, pins->dc);

	if (latches) {
		u8 byte = bus->pins.data ^ bus->flip;

		bus->flip = 0;
		model_check_timing(m, bus->data_at, PARALLEL_DATA_SETUP_NS, "data setup");
		model_check_timing(m, bus->latch_at, PARALLEL_CYCLE_NS, "cycle");
		bus->latch_at = m->now;
		model_receive(m, bus->pins.dc, &byte, 1);
	}
	if (pins->data != bus->pins.data) {
		model_check_timing(m, bus->latch_at, chip->data_hold_ns, "data hold");
		bus->data_at = m->now;
	}
	bus->pins = *pins;
}
