// SPDX-License-Identifier: GPL-2.0-only
/*
 * The file that a program gets for GPIO lines among which are a stand-in's pins. The other lines
 * are requested from the kernel, through the program's own file of the chip. Calls of version 1
 * of the character device are turned into those of version 2.
 */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "run/bus/gpio_lines.h"

#define FLAG(name)	GPIO_V2_LINE_FLAG_##name
#define LINE_BIT(index)	(G_GUINT64_CONSTANT(1) << (index))
#define KNOWN_FLAGS	((2 * FLAG(EVENT_CLOCK_HTE) - 1) & ~FLAG(USED))
#define DIRECTIONS	(FLAG(INPUT) | FLAG(OUTPUT))
#define EDGES		(FLAG(EDGE_RISING) | FLAG(EDGE_FALLING))
#define DRIVES		(FLAG(OPEN_DRAIN) | FLAG(OPEN_SOURCE))
#define BIASES		(FLAG(BIAS_PULL_UP) | FLAG(BIAS_PULL_DOWN) | FLAG(BIAS_DISABLED))

struct gpio_lines {
	struct open_file file;	/* whose events are the request for the real lines */
	int count;
	GMutex lock;		/* guards the flags */
	struct line {
		struct target *target;	/* or NULL for a real line */
		enum pin pin;
		guint64 flags;
	} lines[GPIO_V2_LINES_MAX];
};

/* Of a bit for each line, keep those of the real ones, as their own request counts them. */
static guint64 real_bits(const struct gpio_lines *all, guint64 bits)
{
	guint64 kept = 0;

	for (int i = 0, real = 0; i < all->count; i++)
		if (!all->lines[i].target)
			kept |= (bits >> i & 1) << real++;
	return kept;
}

static struct gpio_v2_line_config real_config(const struct gpio_lines *all,
					      struct gpio_v2_line_config config)
{
	for (guint32 i = 0; i < config.num_attrs; i++) {
		struct gpio_v2_line_config_attribute *entry = &config.attrs[i];

		entry->mask = real_bits(all, entry->mask);
		if (entry->attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
			entry->attr.values = real_bits(all, entry->attr.values);
	}
	return config;
}

static int call_real(const struct gpio_lines *all, unsigned int request, void *argument)
{
	return ioctl(all->file.events, request, argument) ? -errno : 0;
}

/* Return the flags or the output values that apply to a line, or else @usual. */
static guint64 attribute_of(const struct gpio_v2_line_config *config, int index, guint32 id,
			    guint64 usual)
{
	for (guint32 i = 0; i < config->num_attrs; i++)
		if (config->attrs[i].attr.id == id && config->attrs[i].mask & LINE_BIT(index))
			return config->attrs[i].attr.values;
	return usual;
}

static guint64 flags_of(const struct gpio_v2_line_config *config, int index)
{
	return attribute_of(config, index, GPIO_V2_LINE_ATTR_ID_FLAGS, config->flags);
}

static bool has_several(guint64 flags)
{
	return flags & (flags - 1);
}

static bool is_valid(const struct gpio_v2_line_config *config, int count)
{
	if (config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX)
		return false;
	for (int i = 0; i < count; i++) {
		guint64 flags = flags_of(config, i);

		if (flags & ~(guint64)KNOWN_FLAGS || has_several(flags & DIRECTIONS) ||
		    has_several(flags & DRIVES) || has_several(flags & BIASES) ||
		    (flags & EDGES && !(flags & FLAG(INPUT))) ||
		    (flags & DRIVES && !(flags & FLAG(OUTPUT))) ||
		    (flags & BIASES && !(flags & DIRECTIONS)))
			return false;
	}
	return true;
}

static void drive(const struct line *line, bool active)
{
	target_drive_pin(line->target, line->pin, active != !!(line->flags & FLAG(ACTIVE_LOW)));
}

/* Later than at the request, a line that is given no direction stays as it is. */
static void configure_pins(struct gpio_lines *all, const struct gpio_v2_line_config *config,
			   bool is_request)
{
	for (int i = 0; i < all->count; i++) {
		guint64 values = attribute_of(config, i, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, 0);
		guint64 flags = flags_of(config, i);
		struct line *line = &all->lines[i];

		if (!line->target || !(is_request || flags & DIRECTIONS))
			continue;
		line->flags = flags;
		if (flags & FLAG(OUTPUT))
			drive(line, values & LINE_BIT(i));
		else
			target_float_pin(line->target, line->pin);
	}
}

static int set_config(struct gpio_lines *all, const struct gpio_v2_line_config *config)
{
	struct gpio_v2_line_config real;
	int error = 0;

	if (!is_valid(config, all->count))
		return -EINVAL;
	real = real_config(all, *config);
	if (all->file.events >= 0)
		error = call_real(all, GPIO_V2_LINE_SET_CONFIG_IOCTL, &real);
	if (!error)
		configure_pins(all, config, false);
	return error;
}

static bool names_a_line(const struct gpio_lines *all, guint64 mask)
{
	return mask << (GPIO_V2_LINES_MAX - all->count);
}

static int set_values(struct gpio_lines *all, const struct gpio_v2_line_values *values)
{
	struct gpio_v2_line_values real = {
		real_bits(all, values->bits), real_bits(all, values->mask)
	};
	int error = names_a_line(all, values->mask) ? 0 : -EINVAL;

	for (int i = 0; i < all->count; i++)
		if (values->mask & LINE_BIT(i) && all->lines[i].flags & FLAG(INPUT))
			return -EPERM;
	if (real.mask)
		error = call_real(all, GPIO_V2_LINE_SET_VALUES_IOCTL, &real);
	for (int i = 0; i < all->count && !error; i++)
		if (values->mask & LINE_BIT(i) && all->lines[i].target)
			drive(&all->lines[i], values->bits & LINE_BIT(i));
	return error;
}

static int get_values(struct gpio_lines *all, struct gpio_v2_line_values *values)
{
	struct gpio_v2_line_values real = { .mask = real_bits(all, values->mask) };
	int error = names_a_line(all, values->mask) ? 0 : -EINVAL;

	if (real.mask)
		error = call_real(all, GPIO_V2_LINE_GET_VALUES_IOCTL, &real);
	values->bits = 0;
	for (int i = 0, next_real = 0; i < all->count; i++) {
		const struct line *line = &all->lines[i];
		bool active = !line->target ? real.bits & LINE_BIT(next_real++) :
			      target_read_pin(line->target, line->pin) !=
			      !!(line->flags & FLAG(ACTIVE_LOW));

		values->bits |= active ? values->mask & LINE_BIT(i) : 0;
	}
	return error;
}

static guint64 bits_of(const guint8 values[GPIOHANDLES_MAX])
{
	guint64 bits = 0;

	for (int i = 0; i < GPIOHANDLES_MAX; i++)
		bits |= values[i] ? LINE_BIT(i) : 0;
	return bits;
}

static struct gpio_v2_line_config config_of_handle(guint32 flags, const guint8 *values)
{
	/* In the order of version 1's bits */
	static const guint64 meanings[] = {
		FLAG(INPUT), FLAG(OUTPUT), FLAG(ACTIVE_LOW), FLAG(OPEN_DRAIN), FLAG(OPEN_SOURCE),
		FLAG(BIAS_PULL_UP), FLAG(BIAS_PULL_DOWN), FLAG(BIAS_DISABLED)
	};
	struct gpio_v2_line_config config = { .num_attrs = 1 };

	for (size_t bit = 0; bit < G_N_ELEMENTS(meanings); bit++)
		config.flags |= flags >> bit & 1 ? meanings[bit] : 0;
	if (flags >> G_N_ELEMENTS(meanings))
		config.flags |= ~(guint64)KNOWN_FLAGS;
	config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
	config.attrs[0].attr.values = bits_of(values);
	config.attrs[0].mask = G_MAXUINT64;
	return config;
}

static int set_handle_config(struct gpio_lines *all, const struct gpiohandle_config *given)
{
	struct gpio_v2_line_config config = config_of_handle(given->flags, given->default_values);

	return config.flags & DIRECTIONS ? set_config(all, &config) : -EINVAL;
}

static int get_handle_values(struct gpio_lines *all, struct gpiohandle_data *data)
{
	struct gpio_v2_line_values values = { .mask = G_MAXUINT64 };
	int error = get_values(all, &values);

	for (int i = 0; i < all->count; i++)
		data->values[i] = values.bits >> i & 1;
	return error;
}

static int set_handle_values(struct gpio_lines *all, const struct gpiohandle_data *data)
{
	struct gpio_v2_line_values values = { bits_of(data->values), G_MAXUINT64 };

	return set_values(all, &values);
}

static int run_locked(struct gpio_lines *all, struct ioctl_call *call)
{
	size_t size = _IOC_SIZE(call->request);
	void *given;

	switch (call->request) {
	case GPIO_V2_LINE_SET_CONFIG_IOCTL:
		given = call_argument(call, size, _IOC_WRITE);
		return given ? set_config(all, given) : CALL_AGAIN;
	case GPIO_V2_LINE_SET_VALUES_IOCTL:
		given = call_argument(call, size, _IOC_WRITE);
		return given ? set_values(all, given) : CALL_AGAIN;
	case GPIO_V2_LINE_GET_VALUES_IOCTL:
		given = call_argument(call, size, _IOC_WRITE | _IOC_READ);
		return given ? get_values(all, given) : CALL_AGAIN;
	case GPIOHANDLE_SET_CONFIG_IOCTL:
		given = call_argument(call, size, _IOC_WRITE);
		return given ? set_handle_config(all, given) : CALL_AGAIN;
	case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
		given = call_argument(call, size, _IOC_WRITE);
		return given ? set_handle_values(all, given) : CALL_AGAIN;
	case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
		given = call_argument(call, size, _IOC_READ);
		return given ? get_handle_values(all, given) : CALL_AGAIN;
	default:
		return -EINVAL;
	}
}

static int lines_ioctl(struct open_file *file, struct ioctl_call *call)
{
	struct gpio_lines *all = (struct gpio_lines *)file;
	int result;

	g_mutex_lock(&all->lock);
	result = run_locked(all, call);
	g_mutex_unlock(&all->lock);
	return result;
}

static void lines_close(struct open_file *file)
{
	struct gpio_lines *all = (struct gpio_lines *)file;

	for (int i = 0; i < all->count; i++)
		if (all->lines[i].target)
			target_free_pin(all->lines[i].target, all->lines[i].pin);
	if (file->events >= 0)
		close(file->events);
	g_mutex_clear(&all->lock);
	g_free(all);
}

/* Return how many lines a request names, or 0 if it names too many. */
int gpio_lines_named(const struct line_request *request, const guint32 **offsets)
{
	guint32 count = 1;

	*offsets = &request->event.lineoffset;
	if (request->ioctl == GPIO_V2_GET_LINE_IOCTL) {
		*offsets = request->v2.offsets;
		count = request->v2.num_lines;
	} else if (request->ioctl == GPIO_GET_LINEHANDLE_IOCTL) {
		*offsets = request->handle.lineoffsets;
		count = request->handle.lines;
	}
	return count <= GPIO_V2_LINES_MAX ? count : 0;
}

static struct line find_pin(struct target *targets, dev_t chip, guint32 offset)
{
	struct gpio_line line = { true, chip, offset };

	for (struct target *target = targets; target; target = target->next)
		for (enum pin pin = 0; pin < PIN_COUNT; pin++)
			if (gpio_line_equals(target->wiring->lines[pin], line))
				return (struct line){ target, pin };
	return (struct line){};
}

/* Fill @all in, and leave only the real lines in @request. */
static int take_lines(struct gpio_lines *all, struct target *targets, struct gpio_chip chip,
		      struct gpio_v2_line_request *request)
{
	int count = request->num_lines;

	for (request->num_lines = 0; all->count < count; all->count++) {
		struct line line = find_pin(targets, chip.number, request->offsets[all->count]);

		if (!line.target)
			request->offsets[request->num_lines++] = request->offsets[all->count];
		else if (!target_claim_pin(line.target, line.pin))
			return -EBUSY;
		all->lines[all->count] = line;
	}
	if (!request->num_lines)
		return 0;
	request->config = real_config(all, request->config);
	if (ioctl(chip.fd, GPIO_V2_GET_LINE_IOCTL, request))
		return -errno;
	all->file.events = request->fd;
	fcntl(request->fd, F_SETFL, O_NONBLOCK);
	return 0;
}

static struct gpio_v2_line_request request_of_handle(const struct gpiohandle_request *handle)
{
	struct gpio_v2_line_request request = {
		.config = config_of_handle(handle->flags, handle->default_values),
		.num_lines = handle->lines,
	};

	memcpy(request.offsets, handle->lineoffsets, sizeof(request.offsets));
	memcpy(request.consumer, handle->consumer_label, sizeof(request.consumer));
	return request;
}

/* Return 0 or minus an errno. @file is NULL if the request is the kernel's to answer. */
int gpio_lines_open(struct target *targets, struct gpio_chip chip,
		    const struct line_request *request, struct open_file **file)
{
	static const struct file_calls calls = { .ioctl = lines_ioctl, .close = lines_close };
	const guint32 *offsets;
	int count = gpio_lines_named(request, &offsets), error;
	struct gpio_v2_line_request wanted;
	struct gpio_v2_line_config config;
	struct gpio_lines *all;
	bool has_pin = false;

	*file = NULL;
	for (int i = 0; i < count; i++)
		has_pin |= !!find_pin(targets, chip.number, offsets[i]).target;
	if (!has_pin || request->ioctl == GPIO_GET_LINEEVENT_IOCTL)
		return 0;
	wanted = request->ioctl == GPIO_V2_GET_LINE_IOCTL ? request->v2 :
		 request_of_handle(&request->handle);
	config = wanted.config;
	if (!is_valid(&config, count))
		return -EINVAL;

	all = g_new0(struct gpio_lines, 1);
	all->file = (struct open_file){ &calls, -1 };
	error = take_lines(all, targets, chip, &wanted);
	if (error) {
		lines_close(&all->file);
		return error;
	}
	configure_pins(all, &config, true);
	*file = &all->file;
	return 0;
}
