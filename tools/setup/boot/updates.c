// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping an overlay where a kernel update replaces the folder of overlays. Ubuntu's flash-kernel
 * fills the new folder from one in /etc too. Armbian has none, so hooks put a spare copy back.
 */
#include "lib/changes.h"
#include "lib/root.h"
#include "setup/boot/ownership.h"
#include "setup/boot/updates.h"

#define UBUNTU_SPARE	"etc/flash-kernel/dtbs/overlays/%s.dtbo"
#define ARMBIAN_SPARE	"etc/oledctl/overlays/%s.dtbo"
/* Hooks run in the order of their names, and Armbian's begin with "zzz-". */
#define HOOK_PATH	"/etc/kernel/%s.d/zzzz-oledctl-%s"
#define HOOK_TEXT								\
	"#!/bin/sh\n" BY_INSTALL						\
	"# Armbian has just replaced the overlays, so put the panel's back.\n"	\
	"cd \"$(dirname \"$0\")/../../..\" && [ -d boot/firmware/overlays ] &&\n"	\
	"\tcp " ARMBIAN_SPARE " boot/firmware/overlays/\n"			\
	"# A failure here must not stop the kernel's update.\n"			\
	"exit 0\n"

/* Armbian replaces the folder when a kernel is removed too. */
static const char *const stages[] = { "postinst", "postrm", NULL };

/* Return where a copy outlasts updates, or NULL if none is needed or this is only a card. */
const char *updates_spare_path(const struct boot *boot, const char *name)
{
	if (!boot->is_running || boot->updates == UPDATES_KEEP_OVERLAYS)
		return NULL;
	return root_path(boot->updates == UPDATES_OF_UBUNTU ? "/" UBUNTU_SPARE : "/" ARMBIAN_SPARE,
			 name);
}

bool updates_will_keep(const struct boot *boot, const char *name)
{
	const char *spare = updates_spare_path(boot, name);

	for (const char *const *stage = stages; *stage; stage++)
		if (boot->updates == UPDATES_OF_ARMBIAN &&
		    !file_exists(root_path(HOOK_PATH, *stage, name)))
			return false;
	return boot->updates == UPDATES_KEEP_OVERLAYS || (spare && file_exists(spare));
}

void updates_plan_hooks(const struct boot *boot, const char *name)
{
	g_autofree char *text = g_strdup_printf(HOOK_TEXT, name);

	for (const char *const *stage = stages; *stage; stage++)
		if (boot->updates == UPDATES_OF_ARMBIAN)
			plan_adding_file(root_path(HOOK_PATH, *stage, name), text,
					 "which keeps the overlay over kernel updates");
}

void updates_plan_removing_hooks(const struct boot *boot, const char *name)
{
	g_autofree char *text = g_strdup_printf(HOOK_TEXT, name);

	for (const char *const *stage = stages; *stage; stage++)
		if (boot->updates == UPDATES_OF_ARMBIAN)
			plan_removing_file(root_path(HOOK_PATH, *stage, name), text);
}
