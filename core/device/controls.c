// SPDX-License-Identifier: GPL-2.0-only
/* The sysfs attributes that read and change struct ssd1306_controls; see Documentation/ABI. */

#include <linux/string.h>
#include <linux/sysfs.h>

#include "core/device/controls.h"

#define ALLOWED_SIZE	64

/**
 * struct control - one attribute
 * @attr: its name and mode
 * @print: writes the value as sysfs shows it
 * @parse: stores the value in @text into a copy of the controls. If it is bad,
 *	returns false and describes the good ones in @allowed.
 * @present: whether a panel has the control; NULL if all do
 * @offset: of the member of struct ssd1306_controls, for the shared hooks
 * @least: of a number
 * @most: of a number
 * @or_zero: a number may also be 0
 * @words: the names of the values 0, 1, ... up to @most
 */
struct control {
	struct device_attribute attr;
	int (*print)(const struct control *control, struct ssd1306_device *oled,
		     struct ssd1306_controls *now, char *buffer);
	bool (*parse)(const struct control *control, const struct ssd1306_panel *panel,
		      struct ssd1306_controls *next, const char *text, char *allowed);
	bool (*present)(const struct ssd1306_device *oled, const struct ssd1306_panel *panel);
	size_t offset;
	u32 least;
	u32 most;
	bool or_zero;
	const char * const *words;
};

static ssize_t control_show(struct device *dev, struct device_attribute *attr, char *buffer)
{
	const struct control *control = container_of(attr, struct control, attr);
	struct ssd1306_device *oled = dev_get_drvdata(dev);
	struct ssd1306_controls now = ssd1306_get_controls(oled);

	return control->print(control, oled, &now, buffer);
}

int ssd1306_reject_value(struct device *dev, struct device_attribute *attr, const char *text,
			 const char *allowed)
{
	dev_notice(dev, "%s is \"%*pE\", but must be %s\n", attr->attr.name,
		   min_t(int, strcspn(text, "\n"), 32), text, allowed);

	return -EINVAL;
}

static u32 *control_member(const struct control *control, struct ssd1306_controls *controls)
{
	return (void *)controls + control->offset;
}

static ssize_t control_store(struct device *dev, struct device_attribute *attr, const char *text,
			     size_t count)
{
	const struct control *control = container_of(attr, struct control, attr);
	struct ssd1306_device *oled = dev_get_drvdata(dev);
	const struct ssd1306_panel *panel = ssd1306_flush_panel(&oled->flush);
	struct ssd1306_controls next;
	char allowed[ALLOWED_SIZE];
	unsigned long ticket = 0;
	int err = 0;

	mutex_lock(&oled->lock);
	next = oled->wanted.controls;
	/* The attributes were chosen for the chip that the node names. "Off" suits any. */
	if (control->present && !control->present(oled, panel)) {
		if (!control->offset ||
		    !control->parse(control, &oled->panel, &next, text, allowed) ||
		    *control_member(control, &next)) {
			dev_notice(dev, "%s cannot be set: the chip is an %s, which lacks it\n",
				   attr->attr.name, panel->chip->name);
			err = -EOPNOTSUPP;
		}
	} else if (!control->parse(control, panel, &next, text, allowed)) {
		err = ssd1306_reject_value(dev, attr, text, allowed);
	}
	if (!err)
		ticket = ssd1306_set_controls(oled, &next);
	mutex_unlock(&oled->lock);
	if (err)
		return err;

	ssd1306_flush_wait(&oled->flush, ticket);

	return count;
}

static int print_number(const struct control *control, struct ssd1306_device *oled,
			struct ssd1306_controls *now, char *buffer)
{
	return sysfs_emit(buffer, "%u\n", *control_member(control, now));
}

static bool parse_range(const char *text, u32 least, u32 most, u32 *value, char *allowed)
{
	snprintf(allowed, ALLOWED_SIZE, "%u to %u", least, most);

	return !kstrtou32(text, 10, value) && *value >= least && *value <= most;
}

static bool parse_number(const struct control *control, const struct ssd1306_panel *panel,
			 struct ssd1306_controls *next, const char *text, char *allowed)
{
	u32 *value = control_member(control, next);

	if (parse_range(text, control->least, control->most, value, allowed))
		return true;
	if (!control->or_zero)
		return false;

	strlcat(allowed, ", or 0", ALLOWED_SIZE);

	return !kstrtou32(text, 10, value) && !*value;
}

static int print_word(const struct control *control, struct ssd1306_device *oled,
		      struct ssd1306_controls *now, char *buffer)
{
	return sysfs_emit(buffer, "%s\n", control->words[*control_member(control, now)]);
}

static bool parse_first_words(const struct control *control, u32 last,
			      struct ssd1306_controls *next, const char *text, char *allowed)
{
	unsigned int i, length = scnprintf(allowed, ALLOWED_SIZE, "one of");

	for (i = 0; i <= last; i++) {
		if (sysfs_streq(text, control->words[i])) {
			*control_member(control, next) = i;
			return true;
		}
		length += scnprintf(allowed + length, ALLOWED_SIZE - length, " %s",
				    control->words[i]);
	}

	return false;
}

static bool parse_word(const struct control *control, const struct ssd1306_panel *panel,
		       struct ssd1306_controls *next, const char *text, char *allowed)
{
	return parse_first_words(control, control->most, next, text, allowed);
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

static int print_refresh(const struct control *control, struct ssd1306_device *oled,
			 struct ssd1306_controls *now, char *buffer)
{
	const struct ssd1306_panel *panel = ssd1306_flush_panel(&oled->flush);

	return sysfs_emit(buffer, "%u\n", refresh_hz(panel, &now->chip));
}

static int print_refresh_range(const struct control *control, struct ssd1306_device *oled,
			       struct ssd1306_controls *now, char *buffer)
{
	u32 least, most;

	refresh_range(ssd1306_flush_panel(&oled->flush), now->chip, &least, &most);

	return sysfs_emit(buffer, "%u %u\n", least, most);
}

static bool parse_refresh(const struct control *control, const struct ssd1306_panel *panel,
			  struct ssd1306_controls *next, const char *text, char *allowed)
{
	u32 least, most, hz;

	refresh_range(panel, next->chip, &least, &most);
	if (!parse_range(text, least, most, &hz, allowed))
		return false;

	ssd1306_choose_refresh(panel, &next->chip, hz * 1000);

	return true;
}

static bool parse_fade_interval(const struct control *control, const struct ssd1306_panel *panel,
				struct ssd1306_controls *next, const char *text, char *allowed)
{
	bool in_range = parse_range(text, 8, 128, &next->chip.fade_interval, allowed);

	strlcat(allowed, " in steps of 8", ALLOWED_SIZE);

	return in_range && next->chip.fade_interval % 8 == 0;
}

static bool parse_scroll(const struct control *control, const struct ssd1306_panel *panel,
			 struct ssd1306_controls *next, const char *text, char *allowed)
{
	u32 last = ssd1306_can_scroll_up(panel->chip) ? SSD1306_SCROLL_UP : SSD1306_SCROLL_RIGHT;

	return parse_first_words(control, last, next, text, allowed);
}

static int print_scroll_pages(const struct control *control, struct ssd1306_device *oled,
			      struct ssd1306_controls *now, char *buffer)
{
	return sysfs_emit(buffer, "%u %u\n", now->chip.scroll_first_page,
			  now->chip.scroll_last_page);
}

static bool parse_scroll_pages(const struct control *control, const struct ssd1306_panel *panel,
			       struct ssd1306_controls *next, const char *text, char *allowed)
{
	u32 *first = &next->chip.scroll_first_page, *last = &next->chip.scroll_last_page;
	u32 most = (panel->height - 1) / SSD1306_PAGE_ROWS;

	snprintf(allowed, ALLOWED_SIZE, "a first and a last page from 0 to %u", most);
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

static int print_scroll_intervals(const struct control *control, struct ssd1306_device *oled,
				  struct ssd1306_controls *now, char *buffer)
{
	char list[ALLOWED_SIZE];

	list_intervals(oled->panel.chip, list, sizeof(list));

	return sysfs_emit(buffer, "%s\n", list + 1);
}

static bool parse_scroll_interval(const struct control *control, const struct ssd1306_panel *panel,
				  struct ssd1306_controls *next, const char *text, char *allowed)
{
	unsigned int length = scnprintf(allowed, ALLOWED_SIZE, "one of");

	list_intervals(panel->chip, allowed + length, ALLOWED_SIZE - length);

	return !kstrtou32(text, 10, &next->chip.scroll_interval) &&
	       ssd1306_scroll_code(panel->chip, next->chip.scroll_interval) >= 0;
}

/* A step must be smaller than the area that scrolls. */
static bool parse_scroll_rows(const struct control *control, const struct ssd1306_panel *panel,
			      struct ssd1306_controls *next, const char *text, char *allowed)
{
	return parse_range(text, 0, panel->height - 1 - next->chip.scroll_fixed_rows,
			   &next->chip.scroll_rows, allowed);
}

static bool parse_fixed_rows(const struct control *control, const struct ssd1306_panel *panel,
			     struct ssd1306_controls *next, const char *text, char *allowed)
{
	return parse_range(text, 0, panel->height - 1 - max(next->chip.scroll_rows, 1U),
			   &next->chip.scroll_fixed_rows, allowed);
}

static bool has_effects(const struct ssd1306_device *oled, const struct ssd1306_panel *panel)
{
	return ssd1306_has(panel, SSD1306_HAS_EFFECTS);
}

static bool has_zoom(const struct ssd1306_device *oled, const struct ssd1306_panel *panel)
{
	return has_effects(oled, panel) && !panel->com_sequential;
}

static bool has_scroll(const struct ssd1306_device *oled, const struct ssd1306_panel *panel)
{
	return panel->chip->sideways;
}

static bool has_start_line(const struct ssd1306_device *oled, const struct ssd1306_panel *panel)
{
	return ssd1306_can_move_start_line(panel->chip);
}

static bool may_blink(const struct ssd1306_device *oled, const struct ssd1306_panel *panel)
{
	return ssd1306_has(panel, SSD1306_BLINKS);
}

static bool has_transfer_cap(const struct ssd1306_device *oled, const struct ssd1306_panel *panel)
{
	return oled->flush.health.link.bus->restrict_transfers;
}

static const char * const fade_words[] = { "off", "out", "blink" };
static const char * const scroll_words[] = { "off", "left", "right", "up" };
static const char * const idle_words[] = { "dim", "off" };
static const char * const shift_words[] = { "both", "sideways" };

#define READ_ONLY(name)		.attr = __ATTR(name, 0444, control_show, NULL)
#define WRITABLE(name)		.attr = __ATTR(name, 0644, control_show, control_store)
#define AT(field)		.offset = offsetof(struct ssd1306_controls, field)
#define NUMBER(name, field)	WRITABLE(name), AT(field), .print = print_number
#define WORD(name, field)	WRITABLE(name), AT(field), .print = print_word
#define RANGE(from, to)		.parse = parse_number, .least = (from), .most = (to)
#define PERIOD			RANGE(SSD1306_MIN_PERIOD_MS, SSD1306_MAX_PERIOD_MS), .or_zero = true

static struct control controls[] = {
	{ NUMBER(threshold, tone.threshold), RANGE(1, U8_MAX) },
	{ NUMBER(dither, tone.dither), RANGE(0, 1) },
	{ NUMBER(invert, chip.invert), RANGE(0, 1) },
	{ NUMBER(all_on, chip.all_on), RANGE(0, 1) },
	{ WRITABLE(refresh_rate), .print = print_refresh, .parse = parse_refresh },
	{ READ_ONLY(refresh_rate_range), .print = print_refresh_range },
	{ WORD(fade, chip.fade), .parse = parse_word, .words = fade_words,
	  .most = SSD1306_FADE_BLINK, .present = has_effects },
	{ NUMBER(fade_interval, chip.fade_interval), .parse = parse_fade_interval,
	  .present = has_effects },
	{ NUMBER(zoom, chip.zoom), RANGE(0, 1), .present = has_zoom },
	{ WORD(scroll, chip.scroll), .parse = parse_scroll, .words = scroll_words,
	  .present = has_scroll },
	{ WRITABLE(scroll_pages), .print = print_scroll_pages, .parse = parse_scroll_pages,
	  .present = has_scroll },
	{ NUMBER(scroll_interval, chip.scroll_interval), .parse = parse_scroll_interval,
	  .present = has_scroll },
	{ READ_ONLY(scroll_intervals), .print = print_scroll_intervals, .present = has_scroll },
	{ NUMBER(scroll_rows, chip.scroll_rows), .parse = parse_scroll_rows,
	  .present = has_scroll },
	{ NUMBER(scroll_fixed_rows, chip.scroll_fixed_rows), .parse = parse_fixed_rows,
	  .present = has_scroll },
	{ NUMBER(start_line_scroll, start_line_scroll), RANGE(0, 1), .present = has_start_line },
	{ NUMBER(max_transfer, max_transfer), RANGE(SSD1306_MIN_TRANSFER, SSD1306_MAX_TRANSFER),
	  .or_zero = true, .present = has_transfer_cap },
	{ NUMBER(idle_ms, idle_ms), PERIOD },
	{ WORD(idle_action, idle_action), .parse = parse_word, .words = idle_words,
	  .most = SSD1306_IDLE_OFF },
	{ NUMBER(shift_ms, shift_ms), PERIOD },
	{ NUMBER(shift_pixels, shift_pixels), RANGE(1, 2) },
	{ WORD(shift_direction, shift_sideways), .parse = parse_word, .words = shift_words,
	  .most = 1 },
	{ NUMBER(keep_picture, keep_picture), RANGE(0, 1) },
	{ NUMBER(deep_dim, chip.deep_dim), RANGE(0, 1) },
	{ NUMBER(plain_mode, chip.plain_mode), RANGE(0, 1) },
	{ NUMBER(blinking_repair, chip.blinking_repair), RANGE(0, 1), .present = may_blink },
};

static_assert(ARRAY_SIZE(controls) == SSD1306_CONTROL_COUNT);

struct attribute *ssd1306_control_attribute(unsigned int index)
{
	return &controls[index].attr.attr;
}

/* By what the node says, so that the set of files never changes. */
bool ssd1306_control_present(struct ssd1306_device *oled, unsigned int index)
{
	return !controls[index].present || controls[index].present(oled, &oled->panel);
}
