/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_BOOT_H
#define OLEDCTL_BOOT_H

#include <glib.h>
#include <stdbool.h>

struct boot;

/* One way of having overlays applied at boot. The caller frees what these return. */
struct boot_loader {
	/* Fill in config and user_config, if the folder is of this kind. */
	bool (*recognise)(struct boot *boot);
	/* Where the overlay of that name goes: one path, or more if that varies or for a spare. */
	char **(*overlay_paths)(const struct boot *boot, const char *name);
	char **(*enabled_overlays)(const struct boot *boot);
	/* Where the owner has set the clock of that I2C bus, or NULL. */
	char *(*find_clock)(const struct boot *boot, const char *controller);
	/* Add the owner's devices to the devicetree, but not the panel's bus. It is optional. */
	void (*add_devices)(const struct boot *boot, const char *controller);
	/* These plan changes. last tells that no other overlay of ours remains. */
	void (*enable)(const struct boot *boot, const char *name);
	void (*disable)(const struct boot *boot, const char *name, bool last);
};

/* How a kernel update treats the folder of overlays. */
enum updates { UPDATES_KEEP_OVERLAYS, UPDATES_OF_UBUNTU, UPDATES_OF_ARMBIAN };

struct boot {
	const struct boot_loader *loader;
	const char *folder;
	const char *config;	/* the path of the file that lists the overlays */
	const char *user_config;	/* where lines go if updates replace config, or NULL */
	enum updates updates;
	bool is_debians;	/* Debian's own image for a Pi, with the kernel's devicetree */
	bool is_running;	/* or else it is another machine's card */
};

extern const struct boot_loader raspberry_pi_loader, armbian_loader;

bool boot_find(struct boot *boot, const char *folder);
const char *boot_file(const struct boot *boot, const char *name);
GString *boot_load_text(const char *path);
bool boot_has_our_overlay(const struct boot *boot, const char *name);

#endif
