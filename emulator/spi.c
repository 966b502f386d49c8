// SPDX-License-Identifier: GPL-2.0-only
/* SPI controllers, with or without 9-bit words. */

#include <linux/mm.h>
#include <linux/of.h>
#include <linux/sched/task_stack.h>
#include <linux/spi/spi.h>

#include "../compat/emulator.h"
#include "emu.h"

#define EMU_SPI_MAX_HZ 125000000

struct emu_spi {
	struct emu_object object;
	struct spi_controller *controller;
	struct device_node *node;
};

/* Lives as long as the controller, which its devices may keep after removal. */
struct emu_spi_settings {
	char name[EMU_NAME_LEN];
	size_t limit;
};

static struct emu_target emu_spi_target(struct spi_device *spi)
{
	struct emu_spi_settings *settings = spi_controller_get_devdata(spi->controller);

	return (struct emu_target) { .bus = settings->name, .address = emu_spi_chip_select(spi) };
}

static size_t emu_spi_limit(struct spi_device *spi)
{
	struct emu_spi_settings *settings = spi_controller_get_devdata(spi->controller);

	return settings->limit;
}

static void emu_spi_check(struct emu_panel *panel, struct spi_device *spi,
			  const struct spi_transfer *xfer)
{
	u32 mode = spi->mode & (SPI_MODE_X_MASK | SPI_CS_HIGH | SPI_LSB_FIRST);
	struct model *m = &panel->model;
	const void *buffer = xfer->tx_buf;

	if (xfer->speed_hz > m->chip->spi_max_mhz * 1000000)
		model_complain(m, MODEL_BAD_TIMING, "SPI at %u Hz, above the %s's %u MHz",
			       xfer->speed_hz, m->chip->name, m->chip->spi_max_mhz);
	if (mode != SPI_MODE_0 && mode != SPI_MODE_3)
		model_complain(m, MODEL_BAD_BUS, "SPI mode %#x", mode);
	if (xfer->rx_buf || !buffer)
		model_complain(m, MODEL_BAD_BUS, "SPI read");
	if (panel->wiring == EMU_SPI && xfer->bits_per_word != 8)
		model_complain(m, MODEL_BAD_BUS, "9-bit words on 4-wire SPI");
	if (buffer && (!virt_addr_valid(buffer) || object_is_on_stack(buffer)))
		model_complain(m, MODEL_BAD_DMA, "a buffer of %u bytes is not safe for DMA",
			       xfer->len);
}

static void emu_spi_deliver_bytes(struct emu_panel *panel, const u8 *bytes, size_t len)
{
	if (panel->sink)
		return;

	if (panel->wiring == EMU_SPI_3WIRE)
		while (len--)
			model_spi_bits(&panel->model, *bytes++, 8);
	else if (emu_pin_level(panel, EMU_PIN_DC, false))
		model_data(&panel->model, bytes, len);
	else
		model_commands(&panel->model, bytes, len);
}

static int emu_spi_word(struct emu_panel *panel, u16 word, unsigned int bits)
{
	u8 byte = word;
	enum emu_fault fault = emu_fault_at_byte(panel, &byte);

	if (fault == EMU_NAK || fault == EMU_TIMEOUT)
		return fault == EMU_NAK ? -EIO : -ETIMEDOUT;

	emu_count_bytes(panel, 1, bits);
	if (bits == 8)
		emu_spi_deliver_bytes(panel, &byte, 1);
	else if (panel->wiring == EMU_SPI_3WIRE && !panel->sink)
		model_spi_bits(&panel->model, (word & BIT(8)) | byte, bits);
	return 0;
}

static int emu_spi_send(struct emu_panel *panel, const struct spi_transfer *xfer, size_t words)
{
	const u16 *wide = xfer->tx_buf;
	const u8 *narrow = xfer->tx_buf;
	bool is_wide = xfer->bits_per_word > 8;
	size_t i = 0;
	int ret = 0;

	if (!is_wide) {
		i = emu_bytes_before_fault(panel, words);
		emu_count_bytes(panel, i, 8);
		emu_spi_deliver_bytes(panel, narrow, i);
	}
	for (; !ret && i < words; i++)
		ret = emu_spi_word(panel, is_wide ? wide[i] : narrow[i], xfer->bits_per_word);
	return ret;
}

static int emu_spi_transfer_one(struct spi_controller *controller, struct spi_device *spi,
				struct spi_transfer *xfer)
{
	size_t words = xfer->len / DIV_ROUND_UP(xfer->bits_per_word, 8);
	struct emu_target target = emu_spi_target(spi);
	int ret = xfer->len > emu_spi_limit(spi) ? -EMSGSIZE : 0;
	struct emu_panel *panel;

	if (!ret)
		emu_wait_for_bus(&target, (u64)words * xfer->bits_per_word, xfer->speed_hz);

	spin_lock_irq(&emu_lock);
	panel = emu_find_panel(&target);
	if (panel && ret) {
		panel->counters.refused++;
		model_complain(&panel->model, MODEL_BAD_BUS,
			       "%u bytes on a controller that takes %zu",
			       xfer->len, emu_spi_limit(spi));
	} else if (panel) {
		emu_begin_transfer(panel);
		emu_spi_check(panel, spi, xfer);
		if (xfer->tx_buf)
			ret = emu_spi_send(panel, xfer, words);
		emu_end_transfer(panel, ret);
	}
	spin_unlock_irq(&emu_lock);

	if (xfer->rx_buf)
		memset(xfer->rx_buf, 0xff, xfer->len);
	return ret;
}

static void emu_spi_set_cs(struct spi_device *spi, bool high)
{
	struct emu_target target = emu_spi_target(spi);
	struct emu_panel *panel;

	if (!high)
		return;

	spin_lock_irq(&emu_lock);
	panel = emu_find_panel(&target);
	if (panel)
		model_spi_deselect(&panel->model);
	spin_unlock_irq(&emu_lock);
}

static int emu_spi_create(struct emu_object *object, struct device *board, struct emu_args *args)
{
	struct emu_spi *spi = container_of(object, struct emu_spi, object);
	int limit = emu_number(args, "limit", INT_MAX, 1, INT_MAX);
	int bits = emu_number(args, "bits", 8, 8, 9);
	struct spi_controller *controller;
	struct emu_spi_settings *settings;
	int ret;

	if (emu_args_done(args))
		return args->error;

	controller = __spi_alloc_controller(board, sizeof(*settings), false);
	if (!controller)
		return -ENOMEM;

	settings = spi_controller_get_devdata(controller);
	strscpy(settings->name, object->name, sizeof(settings->name));
	settings->limit = limit;

	spi->node = emu_board_node(board, object->name);
	device_set_node(&controller->dev, of_fwnode_handle(spi->node));
	controller->bus_num = -1;
	controller->num_chipselect = EMU_CHIP_SELECTS;
	controller->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_LSB_FIRST;
	controller->bits_per_word_mask = SPI_BPW_RANGE_MASK(8, bits);
	controller->max_speed_hz = EMU_SPI_MAX_HZ;
	controller->max_transfer_size = emu_spi_limit;
	controller->transfer_one = emu_spi_transfer_one;
	controller->set_cs = emu_spi_set_cs;

	ret = spi_register_controller(controller);
	if (ret) {
		spi_controller_put(controller);
		of_node_put(spi->node);
		return ret;
	}

	spi->controller = controller;
	object->dev = &controller->dev;
	return 0;
}

static void emu_spi_destroy(struct emu_object *object)
{
	struct emu_spi *spi = container_of(object, struct emu_spi, object);

	emu_spi_unregister_and_put(spi->controller);
	of_node_put(spi->node);
}

const struct emu_kind emu_spi_kind = {
	.name = "spi",
	.size = sizeof(struct emu_spi),
	.create = emu_spi_create,
	.destroy = emu_spi_destroy,
};
