// SPDX-License-Identifier: GPL-2.0-only
/* Presses, short and long, from all of a panel's input devices in the order in which they came. */
#include <errno.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "lib/options.h"
#include "lib/panel/keypad.h"
#include "lib/report.h"
#include "lib/waiting.h"

#define SEEK_MS		5000
#define LONG_MS		800
#define REPEAT_MS	80

void keypad_add_option(const char **named)
{
	const struct option_spec specs[] = {
		{ "keys", 'k', "DEVICE", "an input device's name or path (the panel's own)",
		  OPTION_TEXT(named) },
		{}
	};
	const char *inherited = g_getenv("OLEDCTL_KEYS");

	*named = inherited && *inherited ? inherited : NULL;
	options_add(specs);
}

static void watch(const struct keypad *keypad, int fd)
{
	struct epoll_event input = { EPOLLIN };

	if (epoll_ctl(keypad->fd, EPOLL_CTL_ADD, fd, &input))
		die_errno("wait for", "keys");
}

void keypad_init(struct keypad *keypad)
{
	*keypad = (struct keypad){
		.fd = epoll_create1(EPOLL_CLOEXEC),
		.timer = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC),
	};
	watch(keypad, keypad->timer);
}

static bool is_open(const struct keypad *keypad, const char *path)
{
	for (int i = 0; i < keypad->device_count; i++)
		if (!strcmp(keypad->devices[i].path, path))
			return true;
	return false;
}

static void warn_once(struct keypad *keypad, const char *device, const char *fault)
{
	if (!keypad->warned)
		note("cannot read the keys of %s: %s", device, fault);
	keypad->warned = true;
}

static void open_new_devices(struct keypad *keypad, const char *named, const struct panel *panel)
{
	g_auto(GStrv) paths = key_devices_find(named, panel);

	if (named && !*paths)
		warn_once(keypad, named, "no input device has that name");
	for (char **path = paths; *path && keypad->device_count < KEYPAD_MAX_DEVICES; path++) {
		struct key_device *device = &keypad->devices[keypad->device_count];
		const char *fault;

		if (is_open(keypad, *path))
			continue;
		fault = key_device_open(device, *path);
		if (fault) {
			warn_once(keypad, *path, fault);
			continue;
		}
		watch(keypad, device->fd);
		keypad->device_count++;
	}
}

/* Call this often: a device may come later, or come back. The panel may be NULL. */
void keypad_seek(struct keypad *keypad, const char *named, const struct panel *panel)
{
	if (named ? !g_ascii_strcasecmp(named, "off") : !panel)
		return;
	if (!keypad->sought_ms || now_ms() - keypad->sought_ms >= SEEK_MS) {
		keypad->sought_ms = now_ms();
		open_new_devices(keypad, named, panel);
	}
	for (int i = 0; keypad->exclusive && i < keypad->device_count; i++) {
		struct key_device *device = &keypad->devices[i];

		device->grabbed = device->grabbed || !ioctl(device->fd, EVIOCGRAB, 1);
	}
}

/* The first seek of a program that is of no use without keys. */
void keypad_require(struct keypad *keypad, const char *named, const struct panel *panel)
{
	keypad_seek(keypad, named, panel);
	if (keypad->device_count)
		return;
	if (keypad->warned)
		exit(EXIT_FAILURE);
	die("no keys found; add them with oledctl overlay --buttons, or name a device with --keys");
}

unsigned int keypad_roles(const struct keypad *keypad)
{
	unsigned int roles = 0;

	for (int i = 0; i < keypad->device_count; i++)
		roles |= keypad->devices[i].roles;
	return roles;
}

static gint64 time_of(const struct input_event *event)
{
	return (gint64)event->input_event_sec * 1000 + event->input_event_usec / 1000;
}

/* Return false if the device has gone. */
static bool read_ahead(struct keypad *keypad, struct key_device *device)
{
	while (device->next.type == EV_SYN) {
		if (read(device->fd, &device->next, sizeof(device->next)) < 0)
			return errno == EAGAIN;
		/* Releases may be among the events that were lost. */
		if (device->next.type == EV_SYN && device->next.code == SYN_DROPPED)
			memset(keypad->held, 0, sizeof(keypad->held));
	}
	return true;
}

/* Return the device with the oldest event, or NULL. */
static struct key_device *find_next_event(struct keypad *keypad)
{
	struct key_device *oldest = NULL;

	for (int i = 0; i < keypad->device_count; i++) {
		struct key_device *device = &keypad->devices[i];

		if (!read_ahead(keypad, device)) {
			/* A child may have the file too, and then closing it would not do. */
			epoll_ctl(keypad->fd, EPOLL_CTL_DEL, device->fd, NULL);
			close(device->fd);
			*device = keypad->devices[--keypad->device_count];
			i--;
		} else if (device->next.type != EV_SYN &&
			   (!oldest || time_of(&device->next) < time_of(&oldest->next))) {
			oldest = device;
		}
	}
	return oldest;
}

/* A key whose press was not seen, being down before we began, gives nothing. */
static bool take_key(struct keypad *keypad, const struct key_device *device,
		     struct key_press *press)
{
	const struct input_event *event = &device->next;
	enum key_role role = key_device_role(device, event->code);
	bool can_be_long = keypad->long_roles >> role & 1;
	struct held_key *held = &keypad->held[role];
	gint64 due_ms = held->due_ms;

	*press = (struct key_press){ role, false, time_of(event) };
	if (event->value == 1) {
		if (can_be_long || keypad->repeat_roles >> role & 1)
			*held = (struct held_key){
				press->time_ms + LONG_MS, device->fd, event->code
			};
		return !can_be_long;
	}
	if (event->value || !due_ms)
		return false;
	held->due_ms = 0;
	press->is_long = press->time_ms >= due_ms;
	return can_be_long;
}

/* A turn of several detents is taken one at a time. */
static bool take_event(struct keypad *keypad, struct key_device *device, struct key_press *press)
{
	struct input_event *event = &device->next;
	int steps = key_event_steps(event);
	bool pressed = steps;

	if (steps) {
		enum key_role role = steps > 0 ? ROLE_DOWN : ROLE_UP;

		*press = (struct key_press){ role, false, time_of(event) };
		event->value -= event->value > 0 ? 1 : -1;
	} else if (event->type == EV_KEY) {
		pressed = take_key(keypad, device, press);
	}
	if (!steps || !event->value)
		event->type = EV_SYN;
	return pressed;
}

/* Its release is never seen if another program has grabbed the device meanwhile. */
static bool take_held_key(struct keypad *keypad, struct key_press *press)
{
	struct itimerspec next = {};
	gint64 now = now_ms(), next_ms = 0;

	for (enum key_role role = 0; role < ROLE_COUNT; role++) {
		struct held_key *held = &keypad->held[role];
		bool is_long = keypad->long_roles >> role & 1;

		if (held->due_ms && held->due_ms <= now) {
			bool is_down = key_is_down(held->fd, held->code);

			held->due_ms = is_down && !is_long ? now + REPEAT_MS : 0;
			*press = (struct key_press){ role, is_long, now };
			if (is_down)
				return true;
		}
		if (held->due_ms)
			next_ms = MIN(next_ms ?: held->due_ms, held->due_ms);
	}
	next.it_value.tv_sec = next_ms / 1000;
	next.it_value.tv_nsec = next_ms % 1000 * 1000000;
	timerfd_settime(keypad->timer, TFD_TIMER_ABSTIME, &next, NULL);
	return false;
}

/* Call it until it returns false, and then wait for input on keypad->fd. */
bool keypad_read(struct keypad *keypad, struct key_press *press)
{
	struct key_device *device;

	while ((device = find_next_event(keypad)))
		if (take_event(keypad, device, press))
			return true;
	return take_held_key(keypad, press);
}

void keypad_close(struct keypad *keypad)
{
	while (keypad->device_count)
		close(keypad->devices[--keypad->device_count].fd);
	close(keypad->timer);
	close(keypad->fd);
}
