// SPDX-License-Identifier: GPL-2.0-only
/* The state machine and the emulator's model, joined by a bus with faults and a fake clock. */

#include "rig.h"

#define TIMEOUT_MS	1000
#define RC_RESET_MS	100

static void pass_time(struct rig *rig, ktime_t until)
{
	ktime_t plugged_at = rig->ends_at[FAULT_UNPLUG];

	if (rig->model.showing_noise && until > rig->now)
		rig->noise_ns += until - rig->now;
	rig->now = max(rig->now, until);
	if (rig->model.cut && rig->now >= plugged_at) {
		model_advance(&rig->model, plugged_at);
		model_cut_power(&rig->model, false);
	}
	model_advance(&rig->model, rig->now);
}

static ktime_t rig_now(struct ssd1306_link *link)
{
	return container_of(link, struct rig, health.link)->now;
}

void rig_add_fault(struct rig *rig, enum fault_kind kind, unsigned int transfer, unsigned int ms)
{
	rig->faults[rig->fault_count++] = (struct fault){ kind, transfer, ms };
}

/* Starts a fault. What it does to a transfer is up to that transfer. */
void rig_strike(struct rig *rig, enum fault_kind kind, unsigned int ms)
{
	bool lasts = kind >= FAULT_UNPLUG && kind <= FAULT_NO_READS;

	rig->faults_struck++;
	rig->struck |= BIT(kind);
	rig->ends_at[kind] = max(rig->ends_at[kind], ktime_add_ms(rig->now, lasts ? ms : 0));
	rig->quiet_at = max(rig->quiet_at, rig->ends_at[kind]);

	if (kind == FAULT_BROWNOUT || kind == FAULT_UNPLUG) {
		model_cut_power(&rig->model, true);
		model_cut_power(&rig->model, rig->now < rig->ends_at[FAULT_UNPLUG]);
	}
}

/* Returns the fault that cuts or corrupts the transfer, or FAULT_KINDS. */
static enum fault_kind begin_transfer(struct rig *rig, unsigned int clocks)
{
	enum fault_kind kind = FAULT_KINDS;
	const struct fault *fault;

	rig->clocks += clocks;
	pass_time(rig, rig->now + (u64)clocks * rig->clock_ns);

	for (fault = rig->faults; fault < rig->faults + rig->fault_count; fault++) {
		if (fault->transfer != rig->transfers)
			continue;
		if (fault->kind == FAULT_TIMEOUT)
			pass_time(rig, ktime_add_ms(rig->now, TIMEOUT_MS));
		rig_strike(rig, fault->kind, fault->lasts_ms);
		if (fault->kind != FAULT_BROWNOUT &&
		    (fault->kind < FAULT_UNPLUG || fault->kind > FAULT_NO_READS))
			kind = fault->kind;
	}
	rig->transfers++;

	if (rig->now < rig->ends_at[FAULT_LOOSE_WIRE] && random_in(&rig->random, 0, 1))
		return FAULT_NAK;

	return kind;
}

static void deliver(struct rig *rig, unsigned int length)
{
	u32 ons = rig->model.opcodes[0xaf].received;

	model_i2c_start(&rig->model);
	model_i2c_write(&rig->model, rig->message, length, true);
	if (rig->model.opcodes[0xaf].received != ons)
		rig->after_on = rig->transfers;
}

/* SPI is carried with I2C's control bytes too, but they are safe from faults there. */
static int write_message(struct rig *rig, unsigned int length, unsigned int clocks)
{
	enum fault_kind kind = begin_transfer(rig, clocks);
	bool spi = rig->module->spi, fails = rig->next_write_fails;
	unsigned int at = 0;

	rig->next_write_fails = false;
	if (fails || (rig->longest_transfer && length > rig->longest_transfer))
		return -EIO;
	if (!model_accepts_bytes(&rig->model, 0))
		return spi && kind != FAULT_NAK && kind != FAULT_TIMEOUT ? 0 : -ENXIO;

	if (kind != FAULT_KINDS)
		at = random_in(&rig->random, spi, length - 1);
	if (kind == FAULT_FLIP) {
		rig->message[at] ^= BIT(random_in(&rig->random, 0, 7));
	} else if (kind != FAULT_KINDS) {
		deliver(rig, at);
		model_abort_transfer(&rig->model);
		if (kind == FAULT_BROWNOUT_WITHIN)
			rig_strike(rig, FAULT_BROWNOUT, 0);
		if (kind != FAULT_ARBITRATION)
			return spi && kind == FAULT_BROWNOUT_WITHIN ? 0 : -EREMOTEIO;
	}
	deliver(rig, length);

	return 0;
}

static int write_stream(struct rig *rig, u8 control, const u8 *bytes, unsigned int count)
{
	const struct ssd1306_costs *costs = &rig->bus.costs;
	unsigned int done, piece;
	int err = 0;

	for (done = 0; !err && done < count; done += piece) {
		piece = min(count - done, costs->max_bytes);
		rig->message[0] = control;
		memcpy(rig->message + 1, bytes + done, piece);
		err = write_message(rig, 1 + piece, costs->transfer + piece * costs->byte);
	}

	return err;
}

static int rig_write(struct ssd1306_bus *bus, const struct ssd1306_write *write)
{
	struct rig *rig = container_of(bus, struct rig, bus);
	unsigned int i, commands = write->command_count, data = write->data_count;

	if (!ssd1306_joining_pays(&bus->costs, commands, data))
		return write_stream(rig, 0x00, write->commands, commands) ?:
		       write_stream(rig, 0x40, write->data, data);

	for (i = 0; i < commands; i++) {
		rig->message[2 * i] = 0x80;
		rig->message[2 * i + 1] = write->commands[i];
	}
	rig->message[2 * i] = 0x40;
	memcpy(rig->message + 2 * i + 1, write->data, data);

	return write_message(rig, 2 * i + 1 + data,
			     ssd1306_write_cost(&bus->costs, commands, data));
}

static int rig_read(struct ssd1306_bus *bus, bool ram, u8 *bytes, unsigned int count)
{
	struct rig *rig = container_of(bus, struct rig, bus);
	enum fault_kind kind = begin_transfer(rig, ssd1306_read_clocks(&rig->health.link));
	unsigned int i;

	rig->reads++;
	rig->next_write_fails = rig->read_breaks_write;
	if (kind == FAULT_NAK || kind == FAULT_TIMEOUT || rig->answer == ANSWER_NAK ||
	    rig->now < rig->ends_at[FAULT_NO_READS] || !model_accepts_bytes(&rig->model, 0))
		return -ENXIO;

	rig->message[0] = ram ? 0x40 : 0x00;
	deliver(rig, 1);
	for (i = 0; i < count; i++)
		bytes[i] = rig->answer == ANSWER_CHIP ? model_i2c_read(&rig->model) : rig->answer;

	if (kind == FAULT_FLIP)
		bytes[count - 1] ^= BIT(random_in(&rig->random, 0, 1) ? 6 : 0);
	/* The reader sends the acknowledgements, so it does not notice. */
	if (kind == FAULT_BROWNOUT_WITHIN) {
		rig_strike(rig, FAULT_BROWNOUT, 0);
		memset(bytes, 0xff, count);
	}

	return 0;
}

static void rig_restrict(struct ssd1306_bus *bus, unsigned int bytes, bool plain_mode)
{
	const struct ssd1306_costs *costs = &container_of(bus, struct rig, bus)->module->costs;

	bus->costs.max_bytes = bytes ? min(costs->max_bytes, bytes - 1) : costs->max_bytes;
	bus->costs.joined_command = plain_mode ? 0 : costs->joined_command;
}

static void pulse_reset(struct rig *rig)
{
	if (!rig->module->reset)
		return;

	pass_time(rig, rig->power.ready_at);
	model_set_reset(&rig->model, true);
	pass_time(rig, ktime_add_ms(rig->now, SSD1306_RESET_LOW_MS));
	model_set_reset(&rig->model, false);
	rig->power.ready_at = ktime_add_ms(rig->now, SSD1306_RESET_RECOVERY_MS);
}

static int rig_power_up(struct ssd1306_power *power)
{
	struct rig *rig = container_of(power, struct rig, power);

	pulse_reset(rig);
	pass_time(rig, power->ready_at);
	power->on = true;

	return 0;
}

static void rig_power_down(struct ssd1306_power *power, bool reset)
{
	if (reset && power->on)
		pulse_reset(container_of(power, struct rig, power));
	power->on = false;
}

static const struct ssd1306_power_ops rig_power_ops = {
	.up = rig_power_up,
	.down = rig_power_down,
};

/* A panel with default controls and repair, which is wanted lit and is still dark. */
struct rig *rig_create(struct kunit *test, const struct rig_module *module, u32 hz)
{
	struct rig *rig = test_alloc(test, sizeof(*rig));
	struct ssd1306_link *link = &rig->health.link;
	struct model_module real;

	KUNIT_ASSERT_EQ(test, model_describe(&real, module->chip ?: module->model->chip->name,
					     module->glass), 0);
	real.reset_wired = module->reset;
	real.rc_reset_ms = module->reset ? 0 : RC_RESET_MS;
	real.blinks = real.chip >= MODEL_SH1106 && real.chip <= MODEL_CH1116;
	model_init(&rig->model, &real, 1);
	KUNIT_ASSERT_EQ(test, ssd1306_describe(&rig->description, NULL, module->model, 0), 0);

	rig->module = module;
	rig->now = NSEC_PER_SEC;
	rig->clock_ns = (u32)NSEC_PER_SEC / hz;
	rig->answer = module->mute ? ANSWER_NAK : ANSWER_CHIP;
	prandom_seed_state(&rig->random, hz);
	rig->bus.costs = module->costs;
	rig->bus.slow = !module->spi;
	rig->bus.write = rig_write;
	rig->bus.read = module->spi ? NULL : rig_read;
	rig->bus.restrict_transfers = rig_restrict;
	rig->power.ops = &rig_power_ops;
	rig->power.can_darken = module->reset;

	link->bus = &rig->bus;
	link->now = rig_now;
	link->planner = test_alloc(test, sizeof(*link->planner));
	link->wanted = &rig->wanted;
	rig->wanted.controls = rig->description.controls;
	rig->wanted.active = true;
	rig->health.repair.period_ms = RIG_REPAIR_MS;
	ssd1306_health_init(&rig->health, &rig->power, &rig->description.panel);

	return rig;
}

/* What the worker does when something else is wanted, or its timer fires. */
void rig_work(struct rig *rig)
{
	while (ssd1306_health_step(&rig->health))
		pass_time(rig, rig->health.next_at);
	rig->health.rewrite = false;
}

/* A run of the worker that begins before @end is finished. */
void rig_run_until(struct rig *rig, ktime_t end)
{
	while (rig->now < end && rig->health.next_at < end) {
		pass_time(rig, rig->health.next_at);
		rig_work(rig);
	}
	pass_time(rig, end);
}

bool rig_glass_is_right(struct rig *rig)
{
	const struct ssd1306_panel *panel = &rig->description.panel;
	const struct ssd1306_frame *wanted = &rig->wanted.frame;
	unsigned int x, y;

	if (!ssd1306_wants_light(&rig->wanted))
		return !rig->model.lit;
	if (!rig->model.lit || rig->model.reg.scroll.running || rig->model.reg.fade & BIT(5) ||
	    rig->model.reg.contrast != rig->wanted.controls.chip.brightness)
		return false;

	model_glass(&rig->model, &rig->glass);
	for (x = 0; x < panel->width; x++) {
		for (y = 0; panel->transposed && y < panel->height; y++)
			if (model_pixel(&rig->glass, y, x) != ssd1306_frame_pixel(wanted, x, y))
				return false;

		for (y = 0; !panel->transposed && y < panel->height; y += 8)
			if ((u8)(rig->glass.column[x][y / 64] >> y % 64) != wanted->byte[y / 8][x])
				return false;
	}

	return true;
}
