// SPDX-License-Identifier: GPL-2.0-only
/* SSD1306 panels on 4-wire and 3-wire SPI. */

#include <linux/module.h>
#include <linux/property.h>

#include "compat/spi.h"
#include "core/bus/nine_bit.h"
#include "drm_ssd1306.h"

/* What a message and a switch of D/C take on a small board, beyond their clocks. */
#define TRANSFER_US	20

#define BUFFER_SIZE	(SSD1306_MAX_WRITE_BYTES * sizeof(u16))

/**
 * struct ssd1306_spi - one panel
 * @bus: for the core
 * @device: the panel
 * @dc: high for data; NULL with three wires
 * @bits_per_word: 8 or 9
 * @max_length: of a transfer, in bytes of @buffer; whole words or groups
 * @buffer: safe for DMA
 */
struct ssd1306_spi {
	struct ssd1306_bus bus;
	struct spi_device *device;
	struct gpio_desc *dc;
	u8 bits_per_word;
	unsigned int max_length;
	void *buffer;
};

static struct ssd1306_spi *to_spi(struct ssd1306_bus *bus)
{
	return container_of(bus, struct ssd1306_spi, bus);
}

static int send_buffer(struct ssd1306_spi *spi, unsigned int length)
{
	unsigned int done;

	for (done = 0; done < length; done += spi->max_length) {
		struct spi_transfer transfer = {
			.tx_buf = spi->buffer + done,
			.len = min(length - done, spi->max_length),
			.bits_per_word = spi->bits_per_word,
		};
		int err = spi_sync_transfer(spi->device, &transfer, 1);

		if (err)
			return err;
		ssd1306_bus_count(&spi->bus, transfer.len / DIV_ROUND_UP(spi->bits_per_word, 8));
	}

	return 0;
}

static int send_stream(struct ssd1306_spi *spi, bool is_data, const u8 *bytes, unsigned int count)
{
	if (!count)
		return 0;

	gpiod_set_value_cansleep(spi->dc, is_data);
	memcpy(spi->buffer, bytes, count);

	return send_buffer(spi, count);
}

static int write_4wire(struct ssd1306_bus *bus, const struct ssd1306_write *write)
{
	struct ssd1306_spi *spi = to_spi(bus);

	return send_stream(spi, false, write->commands, write->command_count) ?:
	       send_stream(spi, true, write->data, write->data_count);
}

static int write_words(struct ssd1306_bus *bus, const struct ssd1306_write *write)
{
	unsigned int i, count = write->command_count + write->data_count;
	struct ssd1306_spi *spi = to_spi(bus);
	u16 *words = spi->buffer;

	for (i = 0; i < count; i++)
		words[i] = ssd1306_nine_bit_word(write, i);

	return send_buffer(spi, count * sizeof(*words));
}

static int write_packed(struct ssd1306_bus *bus, const struct ssd1306_write *write)
{
	struct ssd1306_spi *spi = to_spi(bus);

	return send_buffer(spi, ssd1306_nine_bit_pack(spi->buffer, write));
}

static int choose_wiring(struct ssd1306_spi *spi, const struct ssd1306_chip *chip)
{
	size_t limit = min(spi_max_transfer_size(spi->device), BUFFER_SIZE);
	struct ssd1306_bus *bus = &spi->bus;
	/* A transfer must not end within a word: so many bytes hold so many words. */
	unsigned int unit_bytes = 1, unit_words = 1;

	spi->bits_per_word = 8;
	bus->costs.transfer = DIV_ROUND_UP(spi->device->max_speed_hz, USEC_PER_SEC / TRANSFER_US);
	bus->costs.byte = spi->dc ? 8 : 9;
	bus->costs.joined_command = spi->dc ? 0 : 9;
	bus->name = spi->dc ? "spi" : "spi-3wire";

	if (spi->dc) {
		bus->write = write_4wire;
	} else if (!(chip->features & SSD1306_HAS_3WIRE)) {
		return dev_err_probe(bus->dev, -EINVAL,
				     "dc-gpios is missing, and the %s has no 3-wire SPI\n",
				     chip->name);
	} else if (spi_is_bpw_supported(spi->device, 9)) {
		bus->write = write_words;
		spi->bits_per_word = 9;
		unit_bytes = sizeof(u16);
	} else {
		bus->write = write_packed;
		unit_bytes = SSD1306_GROUP_BYTES;
		unit_words = SSD1306_GROUP_WORDS;
		/* Half a group is padding, on average. */
		bus->costs.transfer += SSD1306_GROUP_WORDS / 2 * bus->costs.byte;
	}

	if (limit < unit_bytes)
		return dev_err_probe(bus->dev, -EINVAL,
				     "the controller sends %zu bytes at once, but %s needs %u\n",
				     limit, bus->name, unit_bytes);

	spi->max_length = rounddown(limit, unit_bytes);
	bus->costs.max_bytes = limit / unit_bytes * unit_words;

	return 0;
}

/* A node that asks for more than the datasheet allows gets it, as with the stock drivers. */
static int limit_speed(struct spi_device *device, const struct ssd1306_chip *chip)
{
	if (device->max_speed_hz && device->max_speed_hz <= chip->max_spi_hz)
		return 0;

	if (device_property_present(&device->dev, "spi-max-frequency") && device->max_speed_hz) {
		dev_warn(&device->dev, "spi-max-frequency is %u, but the %s is rated for %u\n",
			 device->max_speed_hz, chip->name, chip->max_spi_hz);
		return 0;
	}

	device->max_speed_hz = chip->max_spi_hz;

	return spi_setup(device);
}

static int ssd1306_spi_probe(struct spi_device *device)
{
	const struct ssd1306_model *model = compat_spi_match_data(device);
	struct device *dev = &device->dev;
	struct ssd1306_spi *spi;
	int err;

	if (!model)
		return dev_err_probe(dev, -ENODEV, "no compatible or name says which chip it is\n");

	spi = devm_kzalloc(dev, sizeof(*spi), GFP_KERNEL);
	if (!spi)
		return -ENOMEM;

	spi->buffer = devm_kmalloc(dev, BUFFER_SIZE, GFP_KERNEL);
	if (!spi->buffer)
		return -ENOMEM;

	spi->dc = ssd1306_get_gpio(dev, "dc", false);
	if (IS_ERR(spi->dc))
		return PTR_ERR(spi->dc);

	spi->device = device;
	spi->bus.dev = dev;
	strscpy(spi->bus.where, "from the SPI controller", sizeof(spi->bus.where));

	err = limit_speed(device, model->chip) ?: choose_wiring(spi, model->chip);
	if (err)
		return err;

	return ssd1306_probe(&spi->bus, model);
}

static void ssd1306_spi_shutdown(struct spi_device *device)
{
	ssd1306_shutdown(&device->dev);
}

static const struct of_device_id ssd1306_spi_of_ids[] = SSD1306_ID_TABLE(OF, { });
MODULE_DEVICE_TABLE(of, ssd1306_spi_of_ids);

static const struct spi_device_id ssd1306_spi_ids[] = SSD1306_ID_TABLE(NAME, { });
MODULE_DEVICE_TABLE(spi, ssd1306_spi_ids);

static struct spi_driver ssd1306_spi_driver = {
	.driver = {
		.name = "ssd1306-spi",
		.of_match_table = ssd1306_spi_of_ids,
		.dev_groups = ssd1306_groups,
		.pm = pm_sleep_ptr(&ssd1306_pm_ops),
	},
	.id_table = ssd1306_spi_ids,
	.probe = ssd1306_spi_probe,
	.shutdown = ssd1306_spi_shutdown,
};
module_spi_driver(ssd1306_spi_driver);

MODULE_DESCRIPTION("SSD1306 family OLED panels on SPI");
MODULE_LICENSE("GPL");
MODULE_VERSION(SSD1306_VERSION);
