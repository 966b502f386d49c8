// SPDX-License-Identifier: GPL-2.0-only
/* Counters and a screenshot in debugfs; see Documentation/ABI. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include <drm/drm_file.h>

#include "core/device/device.h"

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

	return ssd1306_frame_pixel(&oled->flush.wanted.frame, x, y);
}

static int picture_show(struct seq_file *file, void *unused)
{
	struct ssd1306_device *oled = file->private;
	unsigned int width = oled->canvas.width, height = oled->canvas.height;
	unsigned int x, y;

	seq_printf(file, "P4\n%u %u\n", width, height);

	mutex_lock(&oled->flush.lock);
	for (y = 0; y < height; y++) {
		u8 row[SSD1306_PITCH / 8] = { };

		for (x = 0; x < width; x++)
			row[x / 8] |= !is_lit(oled, x, y) << (7 - x % 8);
		seq_write(file, row, DIV_ROUND_UP(width, 8));
	}
	mutex_unlock(&oled->flush.lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(picture);

void ssd1306_debugfs_init(struct drm_minor *minor)
{
	struct ssd1306_device *oled = to_ssd1306(minor->dev);

	debugfs_create_file("counters", 0444, minor->debugfs_root, oled, &counters_fops);
	debugfs_create_file("picture", 0400, minor->debugfs_root, oled, &picture_fops);
}
