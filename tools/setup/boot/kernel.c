// SPDX-License-Identifier: GPL-2.0-only
/* Whether the driver was built for the running kernel, and what to do if it was not. */
#include <elf.h>
#include <stdio.h>

#include "lib/files.h"
#include "lib/root.h"
#include "setup/boot/kernel.h"
#include "setup/devicetree/devicetree.h"

#define DKMS_NAME "ssd1306-drm"

static const char *running_release(void)
{
	g_autofree char *release = attribute_read(root_path("/proc/sys/kernel"), "osrelease");

	return g_intern_string(release ?: "unknown");
}

/* Return the first group of a regular expression, or NULL. The caller frees it. */
static char *extract(const char *pattern, const char *text)
{
	g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
	g_autoptr(GMatchInfo) match = NULL;

	return g_regex_match(regex, text ?: "", 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

/* Return a release without its version: rpi-v8, current-sunxi64, raspi, arm64, or NULL. */
static char *flavour_of(const char *release)
{
	return extract("-(rpi-.+)", release) ?: extract("^[^-]*(?:-[\\d.]+)*-(\\D.*)", release);
}

static bool release_has_module(const char *release, const char *module)
{
	static const char *const indexes[] = { "modules.dep", "modules.builtin" };
	static const char *const folders[] = { "updates", "updates/dkms", "extra" };
	const char *modules_folder = root_path("/lib/modules/%s", release);
	g_autofree char *file = g_strdup_printf("/%s.ko", module);

	for (size_t i = 0; i < G_N_ELEMENTS(folders); i++) {
		g_autofree char *pattern = g_strconcat(folders[i], file, "*", NULL);
		g_autofree char *found = find_name(modules_folder, pattern);

		if (found)
			return true;
	}
	for (size_t i = 0; i < G_N_ELEMENTS(indexes); i++) {
		g_autofree char *index = attribute_read(modules_folder, indexes[i]);

		if (index && strstr(index, file))
			return true;
	}
	return false;
}

/* Whether the running kernel has it installed or built in, and so will after a reboot. */
bool kernel_has_module(const char *module)
{
	return release_has_module(running_release(), module);
}

/*
 * Return the release that the next boot is likely to bring, if that has the module: a newer
 * one of the same flavour, or any if the running one is not installed, as in a chroot.
 */
char *kernel_newer_with_module(const char *module)
{
	const char *running = running_release();
	g_auto(GStrv) folders = find_paths(root_path("/lib/modules"), "*");
	bool foreign = !path_exists(root_path("/lib/modules"), running);
	g_autofree char *own_flavour = flavour_of(running);
	const char *newest = NULL;

	for (char **folder = folders; *folder; folder++) {
		const char *release = strrchr(*folder, '/') + 1;
		g_autofree char *flavour = flavour_of(release);

		if ((foreign || (!g_strcmp0(flavour, own_flavour) &&
				 strverscmp(release, running) > 0)) &&
		    release_has_module(release, module))
			newest = release;
	}
	return g_strdup(newest);
}

static bool is_32_bit_system_on_64_bit_kernel(void)
{
	g_autofree char *machine = attribute_read(root_path("/proc/sys/kernel"), "arch");
	g_autofree char *shell = NULL;
	gsize size;

	return machine && strstr(machine, "64") &&
	       g_file_get_contents(root_path("/bin/sh"), &shell, &size, NULL) && size > EI_CLASS &&
	       !memcmp(shell, ELFMAG, SELFMAG) && shell[EI_CLASS] == ELFCLASS32;
}

static char *cure_32_bit_system(void)
{
	g_autofree char *model = attribute_read(devicetree_root(), "model");
	g_autofree char *generation = extract("^Raspberry Pi (?:Compute Module )?(.)", model);
	g_autofree char *kernel = find_name(root_path("/boot/firmware"), "kernel7l.img") ?:
				  find_name(root_path("/boot"), "kernel7l.img");

	if (!generation)
		return g_strdup("boot a 32-bit kernel, or install the 64-bit system");
	if (*generation == '5' || (*generation == '4' && !kernel))
		return g_strdup("install the 64-bit system: there is no 32-bit kernel for this Pi");
	return g_strdup("put arm_64bit=0 in config.txt and reboot, or install the 64-bit system");
}

/* Return the command that installs the headers, and keeps them coming with new kernels. */
static char *cure_missing_headers(const char *release)
{
	g_autofree char *armbian = attribute_read(root_path("/etc"), "armbian-release");
	g_autofree char *branch = extract("^BRANCH=\"?([\\w-]+)", armbian);
	g_autofree char *family = extract("^LINUXFAMILY=\"?([\\w-]+)", armbian);
	g_autofree char *flavour = flavour_of(release);

	if (!path_exists(root_path("/etc"), "debian_version"))
		return g_strdup_printf("install the headers of Linux %s, then the driver", release);
	if (g_regex_match_simple("^(current|edge|legacy|vendor)-", flavour ?: "", G_REGEX_RAW, 0))
		return g_strdup_printf("sudo apt install linux-headers-%s", flavour);
	if (branch && family)
		return g_strdup_printf("sudo apt install linux-headers-%s-%s", branch, family);
	if (g_regex_match_simple("^[\\d.]+(-v\\d[\\w-]*)?\\+$", release, G_REGEX_RAW, 0))
		return g_strdup("sudo apt install raspberrypi-kernel-headers");
	return g_strdup_printf("sudo apt install linux-headers-%s%s%s", release,
			       flavour ? " linux-headers-" : "", flavour ?: "");
}

/* Return why the running kernel lacks a module. The caller frees that and the cure. */
char *kernel_explain_missing(const char *module, char **cure)
{
	g_autofree char *source = find_name(root_path("/usr/src"), DKMS_NAME "-*");
	const char *release = running_release(), *why;
	int major, minor;

	if (sscanf(release, "%d.%d", &major, &minor) == 2 && major * 1000 + minor < 6001) {
		why = "the driver needs Linux 6.1 or later";
		*cure = g_strdup("upgrade the kernel");
	} else if (is_32_bit_system_on_64_bit_kernel()) {
		why = "this 32-bit system cannot build modules for its 64-bit kernel";
		*cure = cure_32_bit_system();
	} else if (!path_exists(root_path("/lib/modules/%s", release), "build/Makefile")) {
		why = "the headers of that kernel are not installed";
		*cure = cure_missing_headers(release);
	} else if (source) {
		why = "DKMS has not built it";
		*cure = g_strdup_printf("sudo dkms install " DKMS_NAME "/%s -k %s",
					source + strlen(DKMS_NAME "-"), release);
	} else {
		why = "the driver is not installed";
		*cure = g_strdup("install the package ssd1306-drm-dkms, or run sudo make install");
	}
	return g_strdup_printf("Linux %s has no module %s: %s", release, module, why);
}
