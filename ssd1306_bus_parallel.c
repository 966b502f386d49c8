// SPDX-License-Identifier: GPL-2.0-only
/* SSD1306 panels on an 8080 or 6800 parallel bus made of GPIO lines. */

#include <linux/delay.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/sched.h>

#include "drm_ssd1306.h"

#define DATA_LINES	8

/*
 * The slowest of the family is the SH1106 below 2.4 V, with a cycle of 600 ns.
 * Half of that also covers each setup, hold and pulse time of every chip.
 */
#define HALF_CYCLE_NS	300

/**
 * struct ssd1306_parallel - one panel
 * @bus: for the core
 * @data: D0 to D7
 * @dc: high for data
 * @cs: NULL if it is tied low
 * @strobe: WR# or E; either latches a byte when it stops being asserted
 */
struct ssd1306_parallel {
	struct ssd1306_bus bus;
	struct gpio_descs *data;
	struct gpio_desc *dc;
	struct gpio_desc *cs;
	struct gpio_desc *strobe;
};

static int send_stream(struct ssd1306_parallel *parallel, bool is_data, const u8 *bytes,
		       unsigned int count)
{
	struct gpio_descs *data = parallel->data;
	unsigned int i;

	gpiod_set_value_cansleep(parallel->dc, is_data);
	ndelay(HALF_CYCLE_NS);

	for (i = 0; i < count; i++) {
		unsigned long value = bytes[i];

		/* Runs of equal bytes are common, and eight lines may be slow to set. */
		if (!i || value != bytes[i - 1]) {
			int err = gpiod_set_array_value_cansleep(data->ndescs, data->desc,
								 data->info, &value);

			if (err)
				return err;
		}

		gpiod_set_value_cansleep(parallel->strobe, 1);
		ndelay(HALF_CYCLE_NS);
		gpiod_set_value_cansleep(parallel->strobe, 0);
		ndelay(HALF_CYCLE_NS);
		cond_resched();
	}

	return 0;
}

static int ssd1306_parallel_write(struct ssd1306_bus *bus, const struct ssd1306_write *write)
{
	struct ssd1306_parallel *parallel = container_of(bus, struct ssd1306_parallel, bus);
	int err;

	gpiod_set_value_cansleep(parallel->cs, 1);
	err = send_stream(parallel, false, write->commands, write->command_count) ?:
	      send_stream(parallel, true, write->data, write->data_count);
	gpiod_set_value_cansleep(parallel->cs, 0);

	if (!err)
		ssd1306_bus_count(bus, write->command_count + write->data_count);

	return err;
}

/* Nothing is ever read, so RD# or R/W# is only held where it means "write". */
static int get_strobes(struct ssd1306_parallel *parallel)
{
	struct device *dev = parallel->bus.dev;
	struct gpio_desc *wr, *enable;

	wr = ssd1306_get_gpio(dev, "wr", true);
	if (IS_ERR(wr))
		return PTR_ERR(wr);

	enable = ssd1306_get_gpio(dev, "enable", false);
	if (IS_ERR(enable))
		return PTR_ERR(enable);

	if (!wr == !enable)
		return dev_err_probe(dev, -EINVAL,
				     "needs either wr-gpios (8080) or enable-gpios (6800), but has %s\n",
				     wr ? "both" : "neither");

	parallel->strobe = wr ?: enable;
	parallel->bus.name = wr ? "8080" : "6800";

	return PTR_ERR_OR_ZERO(wr ? ssd1306_get_gpio(dev, "rd", true) :
				    ssd1306_get_gpio(dev, "rw", false));
}

static int get_lines(struct ssd1306_parallel *parallel)
{
	struct device *dev = parallel->bus.dev;
	unsigned int i;
	int err;

	/* First, so that the chip ignores the others while they settle. */
	parallel->cs = ssd1306_get_gpio(dev, "cs", true);
	if (IS_ERR(parallel->cs))
		return PTR_ERR(parallel->cs);

	err = get_strobes(parallel);
	if (err)
		return err;

	parallel->dc = ssd1306_get_gpio(dev, "dc", false);
	if (!parallel->dc)
		return dev_err_probe(dev, -ENOENT, "cannot get dc-gpios\n");
	if (IS_ERR(parallel->dc))
		return PTR_ERR(parallel->dc);

	parallel->data = devm_gpiod_get_array(dev, "db", GPIOD_ASIS);
	if (IS_ERR(parallel->data))
		return dev_err_probe(dev, PTR_ERR(parallel->data), "cannot get db-gpios\n");
	if (parallel->data->ndescs != DATA_LINES)
		return dev_err_probe(dev, -EINVAL, "db-gpios has %u lines, but must have %u\n",
				     parallel->data->ndescs, DATA_LINES);

	for (i = 0; !err && i < DATA_LINES; i++)
		err = ssd1306_drive_gpio(dev, parallel->data->desc[i], false);

	return err;
}

static const struct ssd1306_model *find_model(struct platform_device *device)
{
	const struct platform_device_id *id = platform_get_device_id(device);

	return id ? (const void *)id->driver_data : device_get_match_data(&device->dev);
}

static int ssd1306_parallel_probe(struct platform_device *device)
{
	struct ssd1306_parallel *parallel;

	parallel = devm_kzalloc(&device->dev, sizeof(*parallel), GFP_KERNEL);
	if (!parallel)
		return -ENOMEM;

	parallel->bus = (struct ssd1306_bus){
		.dev = &device->dev,
		.where = "from the GPIO lines",
		.costs = {
			.byte = 1,
			.transfer = 1,
			.joined_command = 1,
			.max_bytes = SSD1306_MAX_WRITE_BYTES,
		},
		.write = ssd1306_parallel_write,
	};

	return get_lines(parallel) ?: ssd1306_probe(&parallel->bus, find_model(device));
}

static void ssd1306_parallel_shutdown(struct platform_device *device)
{
	ssd1306_shutdown(&device->dev);
}

static const struct of_device_id ssd1306_parallel_of_ids[] = SSD1306_ID_TABLE(OF, { });
MODULE_DEVICE_TABLE(of, ssd1306_parallel_of_ids);

static const struct platform_device_id ssd1306_parallel_ids[] = SSD1306_ID_TABLE(NAME, { });
MODULE_DEVICE_TABLE(platform, ssd1306_parallel_ids);

static struct platform_driver ssd1306_parallel_driver = {
	.driver = {
		.name = "ssd1306-parallel",
		.of_match_table = ssd1306_parallel_of_ids,
		.dev_groups = ssd1306_groups,
		.pm = pm_sleep_ptr(&ssd1306_pm_ops),
	},
	.id_table = ssd1306_parallel_ids,
	.probe = ssd1306_parallel_probe,
	.shutdown = ssd1306_parallel_shutdown,
};
module_platform_driver(ssd1306_parallel_driver);

MODULE_DESCRIPTION("SSD1306 family OLED panels on a parallel bus");
MODULE_LICENSE("GPL");
MODULE_VERSION(SSD1306_VERSION);
