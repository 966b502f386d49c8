// SPDX-License-Identifier: GPL-2.0-only
/* A panel's folder in sysfs: its state and its controls. See Documentation/ABI. */

#include <linux/export.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "core/device/device.h"

#define ALLOWED_SIZE	64

/* One read or write of an attribute. It works on a copy of the controls. */
struct access {
	const struct control *control;
	struct ssd1306_device *oled;
	const struct ssd1306_panel *panel;
	struct ssd1306_controls controls;
	char allowed[ALLOWED_SIZE];
};

/**
 * struct control - one attribute
 * @attr: its name and mode
 * @print: writes the value as sysfs shows it
 * @parse: stores the value in @text in the controls. If it is bad, returns false
 *	and describes the good ones in &access.allowed.
 * @present: whether a panel has the control; NULL if all do
 * @offset: of the member of struct ssd1306_controls, for the shared hooks
 * @least: of a number
 * @most: of a number
 * @or_zero: a number may also be 0
 * @words: the names of the values 0, 1, ... up to @most
 */
struct control {
	struct device_attribute attr;
	int (*print)(struct access *a, char *buffer);
	bool (*parse)(struct access *a, const char *text);
	bool (*present)(const struct access *a);
	size_t offset;
	u32 least;
	u32 most;
	bool or_zero;
	const char * const *words;
};

static struct access begin_access(struct device *dev, struct device_attribute *attr)
{
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	return (struct access){
		.control = container_of(attr, struct control, attr),
		.oled = oled,
		.panel = ssd1306_flush_panel(&oled->flush),
		.controls = ssd1306_wanted_controls(&oled->flush),
	};
}

static ssize_t control_show(struct device *dev, struct device_attribute *attr, char *buffer)
{
	struct access a = begin_access(dev, attr);

	return a.control->print(&a, buffer);
}

/* For what the worker finds out. */
static ssize_t status_show(struct device *dev, struct device_attribute *attr, char *buffer)
{
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	ssd1306_wait_outcome(&oled->flush);

	return control_show(dev, attr, buffer);
}

static int reject_value(struct device *dev, struct device_attribute *attr, const char *text,
			const char *allowed)
{
	dev_notice(dev, "%s is \"%*pE\", but must be %s\n", attr->attr.name,
		   min_t(int, strcspn(text, "\n"), 32), text, allowed);

	return -EINVAL;
}

static ssize_t repair_store(struct device *dev, struct device_attribute *attr, const char *text,
			    size_t count)
{
	struct ssd1306_device *oled = dev_get_drvdata(dev);

	if (!sysfs_streq(text, "1"))
		return reject_value(dev, attr, text, "1");

	return ssd1306_want_repair(&oled->flush) ?: count;
}

static u32 *member(struct access *a)
{
	return (void *)&a->controls + a->control->offset;
}

static ssize_t control_store(struct device *dev, struct device_attribute *attr, const char *text,
			     size_t count)
{
	struct access a = begin_access(dev, attr);
	bool lacked = a.control->present && !a.control->present(&a);
	struct ssd1306_device *oled = a.oled;
	unsigned long ticket = 0;
	bool valid;

	mutex_lock(&oled->lock);
	a.controls = ssd1306_wanted_controls(&oled->flush);
	valid = a.control->parse(&a, text);
	/* The attributes were chosen for the chip that the node names. "Off" suits any. */
	if (lacked)
		valid = valid && a.control->offset && !*member(&a);
	if (valid)
		ticket = ssd1306_want_controls(&oled->flush, &a.controls, &oled->canvas);
	mutex_unlock(&oled->lock);

	if (valid) {
		ssd1306_wait(&oled->flush, ticket);
		return count;
	}
	if (!lacked)
		return reject_value(dev, attr, text, a.allowed);

	dev_notice(dev, "%s cannot be set: the chip is an %s, which lacks it\n", attr->attr.name,
		   a.panel->chip->name);

	return -EOPNOTSUPP;
}

static int print_chip(struct access *a, char *buffer)
{
	return sysfs_emit(buffer, "%s\n", a->panel->chip->name);
}

static int print_described_chip(struct access *a, char *buffer)
{
	return sysfs_emit(buffer, "%s\n", a->oled->panel.chip->name);
}

/* oledctl run works out from this what a program's own set-up would show. */
static int print_layout(struct access *a, char *buffer)
{
	const struct ssd1306_panel *panel = a->panel;

	return sysfs_emit(buffer, "%u %u %u %u %d %d %d %d %d\n", panel->first_column,
			  panel->first_page, panel->scanned_lines, panel->com_offset,
			  panel->segment_remap, panel->com_reversed, panel->com_sequential,
			  panel->com_swapped, panel->transposed);
}

static int print_status_read(struct access *a, char *buffer)
{
	const char *word = READ_ONCE(a->oled->flush.status_read);

	return sysfs_emit(buffer, "%s\n", a->controls.chip.plain_mode ? "off" : word);
}

static int print_bus(struct access *a, char *buffer)
{
	return sysfs_emit(buffer, "%s\n", a->oled->flush.health.link.bus->name);
}

static int print_size(struct access *a, char *buffer)
{
	return sysfs_emit(buffer, "%ux%u\n", a->oled->canvas.width, a->oled->canvas.height);
}

static int print_state(struct access *a, char *buffer)
{
	static const char * const names[] = {
		[SSD1306_FLUSH_BLANKED] = "blanked",
		[SSD1306_FLUSH_BOOT] = "boot",
		[SSD1306_FLUSH_ON] = "on",
		[SSD1306_FLUSH_IDLE] = "idle",
		[SSD1306_FLUSH_LOST] = "lost",
	};

	return sysfs_emit(buffer, "%s\n", names[ssd1306_flush_state(&a->oled->flush)]);
}

static int print_number(struct access *a, char *buffer)
{
	return sysfs_emit(buffer, "%u\n", *member(a));
}

static bool parse_range(struct access *a, const char *text, u32 least, u32 most, u32 *value)
{
	snprintf(a->allowed, ALLOWED_SIZE, "%u to %u", least, most);

	return !kstrtou32(text, 10, value) && *value >= least && *value <= most;
}

static bool parse_number(struct access *a, const char *text)
{
	u32 *value = member(a);

	if (parse_range(a, text, a->control->least, a->control->most, value))
		return true;
	if (!a->control->or_zero)
		return false;

	strlcat(a->allowed, ", or 0", ALLOWED_SIZE);

	return !kstrtou32(text, 10, value) && !*value;
}

static int print_word(struct access *a, char *buffer)
{
	return sysfs_emit(buffer, "%s\n", a->control->words[*member(a)]);
}

static bool parse_first_words(struct access *a, const char *text, u32 last)
{
	unsigned int i, length = scnprintf(a->allowed, ALLOWED_SIZE, "one of");

	for (i = 0; i <= last; i++) {
		if (sysfs_streq(text, a->control->words[i])) {
			*member(a) = i;
			return true;
		}
		length += scnprintf(a->allowed + length, ALLOWED_SIZE - length, " %s",
				    a->control->words[i]);
	}

	return false;
}

static bool parse_word(struct access *a, const char *text)
{
	return parse_first_words(a, text, a->control->most);
}

static u32 refresh_hz(const struct ssd1306_panel *panel, const struct ssd1306_settings *settings)
{
	return DIV_ROUND_CLOSEST(ssd1306_refresh_millihz(panel, settings), 1000U);
}

static void refresh_range(const struct ssd1306_panel *panel, struct ssd1306_settings settings,
			  u32 *least, u32 *most)
{
	ssd1306_choose_refresh(panel, &settings, 0);
	*least = refresh_hz(panel, &settings);
	ssd1306_choose_refresh(panel, &settings, S32_MAX);
	*most = refresh_hz(panel, &settings);
}

static int print_refresh(struct access *a, char *buffer)
{
	return sysfs_emit(buffer, "%u\n", refresh_hz(a->panel, &a->controls.chip));
}

static int print_refresh_range(struct access *a, char *buffer)
{
	u32 least, most;

	refresh_range(a->panel, a->controls.chip, &least, &most);

	return sysfs_emit(buffer, "%u %u\n", least, most);
}

static bool parse_refresh(struct access *a, const char *text)
{
	u32 least, most, hz;

	refresh_range(a->panel, a->controls.chip, &least, &most);
	if (!parse_range(a, text, least, most, &hz))
		return false;

	ssd1306_choose_refresh(a->panel, &a->controls.chip, hz * 1000);

	return true;
}

static bool parse_fade_interval(struct access *a, const char *text)
{
	bool in_range = parse_range(a, text, 8, 128, &a->controls.chip.fade_interval);

	strlcat(a->allowed, " in steps of 8", ALLOWED_SIZE);

	return in_range && a->controls.chip.fade_interval % 8 == 0;
}

static bool parse_scroll(struct access *a, const char *text)
{
	u32 last = ssd1306_can_scroll_up(a->panel->chip) ? SSD1306_SCROLL_UP : SSD1306_SCROLL_RIGHT;

	return parse_first_words(a, text, last);
}

static int print_scroll_pages(struct access *a, char *buffer)
{
	return sysfs_emit(buffer, "%u %u\n", a->controls.chip.scroll_first_page,
			  a->controls.chip.scroll_last_page);
}

static bool parse_scroll_pages(struct access *a, const char *text)
{
	u32 *first = &a->controls.chip.scroll_first_page;
	u32 *last = &a->controls.chip.scroll_last_page;
	u32 most = (a->panel->height - 1) / SSD1306_PAGE_ROWS;

	snprintf(a->allowed, ALLOWED_SIZE, "a first and a last page from 0 to %u", most);
	*first = text[0] - '0';

	return *first <= most && text[1] == ' ' && !kstrtou32(text + 2, 10, last) &&
	       *first <= *last && *last <= most;
}

/* Writes the chip's intervals in rising order, with a space ahead of each. */
static void list_intervals(const struct ssd1306_chip *chip, char *list, size_t size)
{
	unsigned int frames, length = 0;

	for (frames = 1; frames <= SSD1306_SLOWEST_SCROLL; frames++)
		if (ssd1306_scroll_code(chip, frames) >= 0)
			length += scnprintf(list + length, size - length, " %u", frames);
}

static int print_scroll_intervals(struct access *a, char *buffer)
{
	char list[ALLOWED_SIZE];

	list_intervals(a->oled->panel.chip, list, sizeof(list));

	return sysfs_emit(buffer, "%s\n", list + 1);
}

static bool parse_scroll_interval(struct access *a, const char *text)
{
	unsigned int length = scnprintf(a->allowed, ALLOWED_SIZE, "one of");

	list_intervals(a->panel->chip, a->allowed + length, ALLOWED_SIZE - length);

	return !kstrtou32(text, 10, &a->controls.chip.scroll_interval) &&
	       ssd1306_scroll_code(a->panel->chip, a->controls.chip.scroll_interval) >= 0;
}

/* A step must be smaller than the area that scrolls. */
static bool parse_scroll_rows(struct access *a, const char *text)
{
	return parse_range(a, text, 0, a->panel->height - 1 - a->controls.chip.scroll_fixed_rows,
			   &a->controls.chip.scroll_rows);
}

static bool parse_fixed_rows(struct access *a, const char *text)
{
	return parse_range(a, text, 0, a->panel->height - 1 - max(a->controls.chip.scroll_rows, 1U),
			   &a->controls.chip.scroll_fixed_rows);
}

static bool has_effects(const struct access *a)
{
	return ssd1306_has(a->panel, SSD1306_HAS_EFFECTS);
}

static bool has_zoom(const struct access *a)
{
	return has_effects(a) && !a->panel->com_sequential;
}

static bool has_scroll(const struct access *a)
{
	return a->panel->chip->sideways;
}

static bool has_start_line(const struct access *a)
{
	return ssd1306_can_move_start_line(a->panel->chip);
}

static bool may_blink(const struct access *a)
{
	return ssd1306_has(a->panel, SSD1306_BLINKS);
}

static bool has_transfer_cap(const struct access *a)
{
	return a->oled->flush.health.link.bus->restrict_transfers;
}

static const char * const fade_words[] = { "off", "out", "blink" };
static const char * const scroll_words[] = { "off", "left", "right", "up" };
static const char * const idle_words[] = { "dim", "off" };
static const char * const shift_words[] = { "both", "sideways" };

#define ENTRY(...)		(&((struct control){ __VA_ARGS__ }).attr.attr)
#define STATUS(name)		.attr = __ATTR(name, 0444, status_show, NULL)
#define READ_ONLY(name)		.attr = __ATTR(name, 0444, control_show, NULL)
#define WRITABLE(name)		.attr = __ATTR(name, 0644, control_show, control_store)
#define AT(field)		.offset = offsetof(struct ssd1306_controls, field)
#define NUMBER(name, field)	WRITABLE(name), AT(field), .print = print_number
#define WORD(name, field)	WRITABLE(name), AT(field), .print = print_word
#define RANGE(from, to)		.parse = parse_number, .least = (from), .most = (to)
#define PERIOD			RANGE(SSD1306_MIN_PERIOD_MS, SSD1306_MAX_PERIOD_MS), .or_zero = true

static struct attribute *attributes[] = {
	ENTRY(STATUS(chip), .print = print_chip),
	ENTRY(STATUS(layout), .print = print_layout),
	ENTRY(STATUS(state), .print = print_state),
	ENTRY(STATUS(status_read), .print = print_status_read),
	ENTRY(READ_ONLY(described_chip), .print = print_described_chip),
	ENTRY(READ_ONLY(bus), .print = print_bus),
	ENTRY(READ_ONLY(size), .print = print_size),
	ENTRY(.attr = __ATTR_WO(repair)),
	ENTRY(NUMBER(threshold, tone.threshold), RANGE(1, U8_MAX)),
	ENTRY(NUMBER(dither, tone.dither), RANGE(0, 1)),
	ENTRY(NUMBER(invert, chip.invert), RANGE(0, 1)),
	ENTRY(NUMBER(all_on, chip.all_on), RANGE(0, 1)),
	ENTRY(WRITABLE(refresh_rate), .print = print_refresh, .parse = parse_refresh),
	ENTRY(READ_ONLY(refresh_rate_range), .print = print_refresh_range),
	ENTRY(WORD(fade, chip.fade), .parse = parse_word, .words = fade_words,
	      .most = SSD1306_FADE_BLINK, .present = has_effects),
	ENTRY(NUMBER(fade_interval, chip.fade_interval), .parse = parse_fade_interval,
	      .present = has_effects),
	ENTRY(NUMBER(zoom, chip.zoom), RANGE(0, 1), .present = has_zoom),
	ENTRY(WORD(scroll, chip.scroll), .parse = parse_scroll, .words = scroll_words,
	      .present = has_scroll),
	ENTRY(WRITABLE(scroll_pages), .print = print_scroll_pages, .parse = parse_scroll_pages,
	      .present = has_scroll),
	ENTRY(NUMBER(scroll_interval, chip.scroll_interval), .parse = parse_scroll_interval,
	      .present = has_scroll),
	ENTRY(READ_ONLY(scroll_intervals), .print = print_scroll_intervals, .present = has_scroll),
	ENTRY(NUMBER(scroll_rows, chip.scroll_rows), .parse = parse_scroll_rows,
	      .present = has_scroll),
	ENTRY(NUMBER(scroll_fixed_rows, chip.scroll_fixed_rows), .parse = parse_fixed_rows,
	      .present = has_scroll),
	ENTRY(NUMBER(start_line_scroll, start_line_scroll), RANGE(0, 1), .present = has_start_line),
	ENTRY(NUMBER(max_transfer, max_transfer), .present = has_transfer_cap,
	      RANGE(SSD1306_MIN_TRANSFER, SSD1306_MAX_TRANSFER), .or_zero = true),
	ENTRY(NUMBER(idle_ms, idle_ms), PERIOD),
	ENTRY(WORD(idle_action, idle_action), .parse = parse_word, .words = idle_words,
	      .most = SSD1306_IDLE_OFF),
	ENTRY(NUMBER(shift_ms, shift_ms), PERIOD),
	ENTRY(NUMBER(shift_pixels, shift_pixels), RANGE(1, 2)),
	ENTRY(WORD(shift_direction, shift_sideways), .parse = parse_word, .words = shift_words,
	      .most = 1),
	ENTRY(NUMBER(keep_picture, keep_picture), RANGE(0, 1)),
	ENTRY(NUMBER(deep_dim, chip.deep_dim), RANGE(0, 1)),
	ENTRY(NUMBER(plain_mode, chip.plain_mode), RANGE(0, 1)),
	ENTRY(NUMBER(blinking_repair, chip.blinking_repair), RANGE(0, 1), .present = may_blink),
	NULL
};

/* By what the node says, so that the set of files never changes. */
static umode_t attribute_mode(struct kobject *kobj, struct attribute *attr, int index)
{
	struct access a = begin_access(kobj_to_dev(kobj),
				       container_of(attr, struct device_attribute, attr));

	a.panel = &a.oled->panel;

	return !a.control->present || a.control->present(&a) ? attr->mode : 0;
}

static const struct attribute_group group = {
	.name = "oled",
	.attrs = attributes,
	.is_visible = attribute_mode,
};

const struct attribute_group *ssd1306_groups[] = { &group, NULL };
EXPORT_SYMBOL_GPL(ssd1306_groups);
