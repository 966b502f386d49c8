// SPDX-License-Identifier: GPL-2.0-only
/* A panel's folders in sysfs and debugfs, and what tells its state; see Documentation/ABI. */

#include <linux/debugfs.h>
#include <linux/export.h>
#include <linux/seq_file.h>

#include <drm/drm_file.h>

#include "core/device/controls.h"
#include "core/device/sysfs.h"

static ssize_t chip_show(struct device *dev, struct device_attribute *attr, char *buffer)
{
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	ssd1306_flush_settle(&oled->flush);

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
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	if (ssd1306_get_controls(oled).chip.plain_mode)
		return sysfs_emit(buffer, "off\n");

	ssd1306_flush_settle(&oled->flush);

	return sysfs_emit(buffer, "%s\n", READ_ONCE(oled->flush.status_read));
}
static DEVICE_ATTR_RO(status_read);

static ssize_t bus_show(struct device *dev, struct device_attribute *attr, char *buffer)
{
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	return sysfs_emit(buffer, "%s\n", oled->flush.health.link.bus->name);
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
		[SSD1306_FLUSH_BOOT] = "boot",
		[SSD1306_FLUSH_ON] = "on",
		[SSD1306_FLUSH_IDLE] = "idle",
		[SSD1306_FLUSH_LOST] = "lost",
	};
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	ssd1306_flush_settle(&oled->flush);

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

static int counters_show(struct seq_file *file, void *unused)
{
	struct ssd1306_device *oled = file->private;
	struct ssd1306_flush *flush = &oled->flush;

	seq_printf(file, "frames: %lld\n", atomic64_read(&flush->frames));
	seq_printf(file, "bytes: %lld\n", atomic64_read(&flush->health.link.bus->bytes));
	seq_printf(file, "transfers: %lld\n", atomic64_read(&flush->health.link.bus->transfers));
	seq_printf(file, "errors: %lld\n", atomic64_read(&flush->errors));

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(counters);

static bool is_lit(const struct ssd1306_device *oled, unsigned int x, unsigned int y)
{
	if (oled->canvas.transposed)
		swap(x, y);

	return ssd1306_frame_pixel(&oled->wanted.frame, x, y);
}

static int picture_show(struct seq_file *file, void *unused)
{
	struct ssd1306_device *oled = file->private;
	unsigned int width = oled->canvas.width, height = oled->canvas.height;
	unsigned int x, y;

	seq_printf(file, "P4\n%u %u\n", width, height);

	mutex_lock(&oled->lock);
	for (y = 0; y < height; y++) {
		u8 row[SSD1306_PITCH / 8] = { };

		for (x = 0; x < width; x++)
			row[x / 8] |= !is_lit(oled, x, y) << (7 - x % 8);
		seq_write(file, row, DIV_ROUND_UP(width, 8));
	}
	mutex_unlock(&oled->lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(picture);

void ssd1306_debugfs_init(struct drm_minor *minor)
{
	struct ssd1306_device *oled = to_ssd1306(minor->dev);

	debugfs_create_file("counters", 0444, minor->debugfs_root, oled, &counters_fops);
	debugfs_create_file("picture", 0400, minor->debugfs_root, oled, &picture_fops);
}
