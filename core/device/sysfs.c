// SPDX-License-Identifier: GPL-2.0-only
/* A panel's folder in sysfs, and the attributes that tell its state; see Documentation/ABI. */

#include <linux/export.h>

#include "core/device/controls.h"
#include "core/device/sysfs.h"
#include "core/flush/readback.h"

static ssize_t chip_show(struct device *dev, struct device_attribute *attr, char *buffer)
{
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	ssd1306_flush_wait_for_light(&oled->flush);

	return sysfs_emit(buffer, "%s\n", ssd1306_flush_panel(&oled->flush)->chip->name);
}
static DEVICE_ATTR_RO(chip);

static ssize_t described_chip_show(struct device *dev, struct device_attribute *attr, char *buffer)
{
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	return sysfs_emit(buffer, "%s\n", oled->panel.chip->name);
}
static DEVICE_ATTR_RO(described_chip);

static ssize_t status_read_show(struct device *dev, struct device_attribute *attr, char *buffer)
{
	static const char * const names[] = {
		[SSD1306_STATUS_UNTESTED] = "untested",
		[SSD1306_STATUS_USABLE] = "yes",
		[SSD1306_STATUS_UNUSABLE] = "no",
	};
	struct ssd1306_device *oled = dev_get_drvdata(dev);
	const struct ssd1306_link *link = &oled->flush.link;

	if (!ssd1306_wired_for_reading(link) || ssd1306_get_controls(oled).chip.plain_mode)
		return sysfs_emit(buffer, "off\n");

	ssd1306_flush_wait_for_light(&oled->flush);

	return sysfs_emit(buffer, "%s\n", names[READ_ONCE(link->readback.status)]);
}
static DEVICE_ATTR_RO(status_read);

static ssize_t bus_show(struct device *dev, struct device_attribute *attr, char *buffer)
{
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	return sysfs_emit(buffer, "%s\n", oled->flush.link.bus->name);
}
static DEVICE_ATTR_RO(bus);

static ssize_t size_show(struct device *dev, struct device_attribute *attr, char *buffer)
{
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	return sysfs_emit(buffer, "%ux%u\n", oled->canvas.width, oled->canvas.height);
}
static DEVICE_ATTR_RO(size);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buffer)
{
	static const char * const names[] = {
		[SSD1306_FLUSH_BLANKED] = "blanked",
		[SSD1306_FLUSH_ON] = "on",
		[SSD1306_FLUSH_IDLE] = "idle",
		[SSD1306_FLUSH_LOST] = "lost",
	};
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	ssd1306_flush_wait_for_light(&oled->flush);

	return sysfs_emit(buffer, "%s\n", names[ssd1306_flush_state(&oled->flush)]);
}
static DEVICE_ATTR_RO(state);

static ssize_t repair_store(struct device *dev, struct device_attribute *attr, const char *text,
			    size_t count)
{
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	if (!sysfs_streq(text, "1"))
		return ssd1306_reject_value(dev, attr, text, "1");

	return ssd1306_flush_repair(&oled->flush) ?: count;
}
static DEVICE_ATTR_WO(repair);

#define STATUS_ATTRIBUTES	7

/* The controls are filled in by ssd1306_sysfs_init(). */
static struct attribute *attributes[STATUS_ATTRIBUTES + SSD1306_CONTROL_COUNT + 1] = {
	&dev_attr_chip.attr,
	&dev_attr_described_chip.attr,
	&dev_attr_status_read.attr,
	&dev_attr_bus.attr,
	&dev_attr_size.attr,
	&dev_attr_state.attr,
	&dev_attr_repair.attr,
};

static umode_t attribute_mode(struct kobject *kobj, struct attribute *attr, int index)
{
	struct ssd1306_device *oled = dev_get_drvdata(kobj_to_dev(kobj));

	if (index >= STATUS_ATTRIBUTES && !ssd1306_control_present(oled, index - STATUS_ATTRIBUTES))
		return 0;

	return attr->mode;
}

static const struct attribute_group group = {
	.name = "oled",
	.attrs = attributes,
	.is_visible = attribute_mode,
};

const struct attribute_group *ssd1306_groups[] = { &group, NULL };
EXPORT_SYMBOL_GPL(ssd1306_groups);

void __init ssd1306_sysfs_init(void)
{
	unsigned int i;

	for (i = 0; i < SSD1306_CONTROL_COUNT; i++)
		attributes[STATUS_ATTRIBUTES + i] = ssd1306_control_attribute(i);
}
