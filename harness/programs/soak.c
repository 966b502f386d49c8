// SPDX-License-Identifier: GPL-2.0-only
/*
 * One round of the soak: processes that draw, change controls, blank, inject
 * faults, suspend and unbind, all at once.
 *
 *   soak SEED OPERATIONS PANEL...
 *
 * PANEL is "<emulator's folder>,<device's folder>,<driver's folder>,<loud|any>".
 * A loud panel gets only faults that the bus reports. Each process prints its
 * role and how many of its operations succeeded.
 */

#define _GNU_SOURCE
#include <dirent.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#if __has_include("drm/drm.h")
#include <drm/drm.h>
#else
#include <libdrm/drm.h>
#endif

#define COUNT(array)	(sizeof(array) / sizeof(*(array)))
#define MAX_PANELS	8
#define PATH_SIZE	512
/* Progress is counted in thousandths. No process gets further ahead than this. */
#define LEAD		100

struct panel {
	const char *emulator, *device, *driver;
	bool loud;
	int fb;
	__u32 *pixels;
	unsigned int size;
};

static struct panel panels[MAX_PANELS];
static unsigned int panel_count;

static unsigned int below(unsigned int limit)
{
	return random() % limit;
}

/* Ends the round on any error but those that the other processes can cause. */
static bool went_well(long result, const char *what)
{
	static const int expected[] = { ENOENT, ENODEV, ENXIO, EBUSY, EIO };
	unsigned int i;

	if (result >= 0)
		return true;

	for (i = 0; i < COUNT(expected); i++)
		if (errno == expected[i])
			return false;

	err(1, "%s", what);
}

static bool put(const char *folder, const char *name, const char *text)
{
	char path[2 * PATH_SIZE];
	bool done;
	int fd;

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	fd = open(path, O_WRONLY);
	if (!went_well(fd, path))
		return false;

	done = went_well(write(fd, text, strlen(text)), path);
	close(fd);

	return done;
}

static int open_node(const struct panel *panel, const char *class, const char *prefix,
		     const char *nodes)
{
	char path[PATH_SIZE];
	struct dirent *entry;
	DIR *folder;
	int fd = -1;

	snprintf(path, sizeof(path), "%s/%s", panel->device, class);
	folder = opendir(path);
	if (!folder)
		return -1;

	while (fd < 0 && (entry = readdir(folder))) {
		if (strncmp(entry->d_name, prefix, strlen(prefix)))
			continue;
		snprintf(path, sizeof(path), "%s/%s", nodes, entry->d_name);
		fd = open(path, O_RDWR);
		went_well(fd, path);
	}
	closedir(folder);

	return fd;
}

static void close_fb(struct panel *panel)
{
	if (panel->pixels)
		munmap(panel->pixels, panel->size);
	close(panel->fb);
	panel->pixels = NULL;
	panel->fb = -1;
}

/* It stays open and mapped until it fails, and so across an unbind. */
static bool open_fb(struct panel *panel)
{
	struct fb_fix_screeninfo fix;
	struct fb_var_screeninfo var;
	void *pixels;

	if (panel->fb >= 0)
		return true;

	panel->fb = open_node(panel, "graphics", "fb", "/dev");
	if (panel->fb < 0)
		return false;

	if (went_well(ioctl(panel->fb, FBIOGET_FSCREENINFO, &fix), "FBIOGET_FSCREENINFO") &&
	    went_well(ioctl(panel->fb, FBIOGET_VSCREENINFO, &var), "FBIOGET_VSCREENINFO")) {
		panel->size = fix.line_length * var.yres;
		pixels = mmap(NULL, panel->size, PROT_READ | PROT_WRITE, MAP_SHARED, panel->fb, 0);
		if (went_well(pixels == MAP_FAILED ? -1 : 0, "mmap")) {
			panel->pixels = pixels;
			return true;
		}
	}
	close_fb(panel);

	return false;
}

static void scribble(__u32 *pixels, unsigned int count)
{
	while (count--)
		*pixels++ = below(2) * 0xffffff;
}

static bool draw_fbdev(struct panel *panel)
{
	unsigned int at, count = 1 + below(32);
	__u32 run[32];

	if (!open_fb(panel))
		return false;

	at = below(panel->size / sizeof(*run) - count + 1);
	if (!below(64)) {
		scribble(panel->pixels + at, count);
		return true;
	}

	scribble(run, count);
	if (went_well(pwrite(panel->fb, run, count * sizeof(*run), at * sizeof(*run)), "write"))
		return true;
	close_fb(panel);

	return false;
}

static struct client {
	int fd;
	struct drm_mode_crtc crtc;
	__u32 connector, fbs[2], *pixels[2];
	size_t size;
	unsigned int front;
} client = { .fd = -1 };

/*
 * Mastership is lost with the device. Suspend interrupts a wait for DRM's locks, and the call is
 * then made again, as libdrm does.
 */
#define DRM(name, argument) \
	(!TEMP_FAILURE_RETRY(ioctl(client.fd, DRM_IOCTL_MODE_##name, argument)) || \
	 (errno != EACCES && went_well(-1, #name)))

static void close_card(void)
{
	unsigned int i;

	for (i = 0; i < COUNT(client.pixels); i++)
		if (client.pixels[i])
			munmap(client.pixels[i], client.size);
	close(client.fd);
	client = (struct client){ .fd = -1 };
}

static bool add_buffer(unsigned int i)
{
	const struct drm_mode_modeinfo *mode = &client.crtc.mode;
	struct drm_mode_create_dumb dumb = {
		.width = mode->hdisplay, .height = mode->vdisplay, .bpp = 32,
	};
	struct drm_mode_map_dumb map = { };
	struct drm_mode_fb_cmd fb;
	void *pixels;

	if (!DRM(CREATE_DUMB, &dumb))
		return false;

	map.handle = dumb.handle;
	fb = (struct drm_mode_fb_cmd){ 0, dumb.width, dumb.height, dumb.pitch, 32, 24, map.handle };
	if (!DRM(MAP_DUMB, &map) || !DRM(ADDFB, &fb))
		return false;

	pixels = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, client.fd, map.offset);
	if (!went_well(pixels == MAP_FAILED ? -1 : 0, "mmap"))
		return false;

	client.size = dumb.size;
	client.pixels[i] = pixels;
	client.fbs[i] = fb.fb_id;

	return true;
}

static bool set_mode(void)
{
	client.crtc.fb_id = client.fbs[client.front];
	client.crtc.set_connectors_ptr = (uintptr_t)&client.connector;
	client.crtc.count_connectors = 1;
	client.crtc.mode_valid = 1;

	return DRM(SETCRTC, &client.crtc);
}

static bool open_card(const struct panel *panel)
{
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = (uintptr_t)&client.crtc.crtc_id, .count_crtcs = 1,
		.connector_id_ptr = (uintptr_t)&client.connector, .count_connectors = 1,
	};
	struct drm_mode_get_connector connector = {
		.modes_ptr = (uintptr_t)&client.crtc.mode, .count_modes = 1,
	};

	client.fd = open_node(panel, "drm", "card", "/dev/dri");
	if (client.fd < 0 || !DRM(GETRESOURCES, &resources))
		return false;

	connector.connector_id = client.connector;

	return DRM(GETCONNECTOR, &connector) && connector.count_modes == 1 &&
	       add_buffer(0) && add_buffer(1) && set_mode();
}

static bool flip(void)
{
	struct drm_mode_crtc_page_flip request = {
		.crtc_id = client.crtc.crtc_id,
		.fb_id = client.fbs[client.front ^= 1],
		.flags = DRM_MODE_PAGE_FLIP_EVENT,
	};
	struct drm_event_vblank event;

	/* Whatever befalls the panel, an event that was promised must come. */
	return DRM(PAGE_FLIP, &request) &&
	       went_well(read(client.fd, &event, sizeof(event)), "read");
}

static bool damage(void)
{
	unsigned int width = client.crtc.mode.hdisplay, y = below(client.crtc.mode.vdisplay);
	struct drm_clip_rect row = { 0, y, width, y + 1 };
	struct drm_mode_fb_dirty_cmd request = {
		.fb_id = client.fbs[client.front], .num_clips = 1, .clips_ptr = (uintptr_t)&row,
	};

	scribble(client.pixels[client.front] + y * width, width);

	return DRM(DIRTYFB, &request);
}

static bool draw_drm(struct panel *panel)
{
	bool done = client.fd < 0 ? open_card(panel) : below(4) ? damage() : flip();

	if (!done || !below(50))
		close_card();

	return done;
}

static bool set_backlight(const struct panel *panel, const char *name, unsigned int value)
{
	char folder[PATH_SIZE], text[16];

	snprintf(folder, sizeof(folder), "%s/backlight%s", panel->device,
		 strrchr(panel->device, '/'));
	snprintf(text, sizeof(text), "%u", value);

	return put(folder, name, text);
}

static bool change_control(struct panel *panel)
{
	static const struct {
		const char *name, *values[4];
	} controls[] = {
		{ "oled/invert", { "0", "1", "0", "1" } },
		{ "oled/all_on", { "0", "0", "0", "1" } },
		{ "oled/dither", { "0", "0", "0", "1" } },
		{ "oled/zoom", { "0", "0", "0", "1" } },
		{ "oled/fade", { "off", "off", "out", "blink" } },
		{ "oled/scroll", { "off", "off", "off", "left" } },
		{ "oled/scroll_rows", { "0", "0", "1", "5" } },
		{ "oled/start_line_scroll", { "0", "1", "1", "1" } },
		{ "oled/max_transfer", { "0", "0", "200", "500" } },
		{ "oled/idle_ms", { "0", "0", "100", "1000" } },
		{ "oled/idle_action", { "dim", "dim", "dim", "off" } },
		{ "oled/shift_ms", { "0", "0", "0", "1000" } },
		{ "oled/repair", { "1", "1", "1", "1" } },
	};
	unsigned int i = below(COUNT(controls) + 1);

	if (i < COUNT(controls))
		return put(panel->device, controls[i].name, controls[i].values[below(4)]);

	return set_backlight(panel, "brightness", 1 + below(255));
}

static bool blank(struct panel *panel)
{
	int level = below(4) ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN;

	if (below(2))
		return set_backlight(panel, "bl_power", level);
	if (!open_fb(panel))
		return false;
	if (went_well(ioctl(panel->fb, FBIOBLANK, level), "FBIOBLANK"))
		return true;
	close_fb(panel);

	return false;
}

static bool inject_fault(struct panel *panel)
{
	static const char * const kinds[] = { "nak", "timeout", "flip", "brownout", "unplug" };
	char text[64];

	snprintf(text, sizeof(text), "plug\nfault %s after=%u bit=%u",
		 kinds[below(panel->loud ? 2 : COUNT(kinds))], below(below(4) ? 40 : 1100),
		 below(8));

	return put(panel->emulator, "control", text);
}

static bool suspend(struct panel *panel)
{
	(void)panel;

	return put("/sys/power", "state", "freeze");
}

static bool rebind(struct panel *panel)
{
	const char *name = strrchr(panel->device, '/') + 1;

	if (!put(panel->driver, "unbind", name) || !put(panel->driver, "bind", name))
		err(1, "cannot unbind and bind %s", name);

	return true;
}

static const struct role {
	const char *name;
	bool (*operate)(struct panel *panel);
	unsigned int share; /* in ten thousand */
} roles[] = {
	{ "fbdev", draw_fbdev, 4300 },
	{ "fbdev", draw_fbdev, 4300 },
	{ "drm", draw_drm, 400 },
	{ "controls", change_control, 250 },
	{ "controls", change_control, 250 },
	{ "blanking", blank, 94 },
	{ "faults", inject_fault, 400 },
	{ "suspend", suspend, 2 },
	{ "unbind", rebind, 4 },
};

/* Shared by the processes: how far each has come with its next operation. */
static unsigned int *progress;

static void keep_pace(unsigned int role, unsigned int mine)
{
	unsigned int other;

	__atomic_store_n(&progress[role], mine, __ATOMIC_RELAXED);
	for (other = 0; other < COUNT(roles); other++)
		while (mine > __atomic_load_n(&progress[other], __ATOMIC_RELAXED) + LEAD)
			usleep(100000);
}

static void play(unsigned int role, unsigned long operations)
{
	unsigned long done = 0, quota = (operations * roles[role].share + 9999) / 10000;

	while (done < quota) {
		keep_pace(role, (2 * done + 1) * 500 / quota);
		if (roles[role].operate(&panels[below(panel_count)]))
			done++;
		else
			usleep(10000);
	}
	__atomic_store_n(&progress[role], 1000, __ATOMIC_RELAXED);
	printf("%s %lu\n", roles[role].name, done);
}

static void add_panel(char *text)
{
	struct panel *panel = &panels[panel_count++];

	panel->emulator = strsep(&text, ",");
	panel->device = strsep(&text, ",");
	panel->driver = strsep(&text, ",");
	if (!text)
		errx(2, "the panel %s lacks some of its four parts", panel->emulator);
	panel->loud = !strcmp(text, "loud");
	panel->fb = -1;
}

int main(int argc, char **argv)
{
	unsigned int role;
	int i, status;

	if (argc < 4 || argc > 3 + MAX_PANELS)
		errx(2, "usage: soak SEED OPERATIONS PANEL...");
	for (i = 3; i < argc; i++)
		add_panel(argv[i]);

	progress = mmap(NULL, COUNT(roles) * sizeof(*progress), PROT_READ | PROT_WRITE,
			MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (progress == MAP_FAILED)
		err(1, "mmap");

	for (role = 0; role < COUNT(roles); role++) {
		pid_t child = fork();

		if (child < 0)
			err(1, "fork");
		if (!child) {
			srandom(strtoul(argv[1], NULL, 0) * COUNT(roles) + role + 1);
			play(role, strtoul(argv[2], NULL, 0));
			return 0;
		}
	}

	/* The others would wait for one that has failed; the caller ends them. */
	while (wait(&status) > 0)
		if (status)
			errx(1, "a process ended with status %#x", status);

	return 0;
}
