// SPDX-License-Identifier: GPL-2.0-only
/* Devicetree overlays at run time, for which mainline has no user interface. */

#include <linux/kernel_read_file.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "../compat/emulator.h"
#include "emu.h"

struct emu_overlay {
	struct list_head node;
	char name[EMU_NAME_LEN];
	int id;
};

static LIST_HEAD(emu_overlays);	/* newest first */

static struct emu_overlay *emu_overlay_find(const char *name)
{
	struct emu_overlay *overlay;

	list_for_each_entry(overlay, &emu_overlays, node)
		if (!strcmp(overlay->name, name))
			return overlay;
	return NULL;
}

static int emu_overlay_load(const char *path, int *id)
{
	void *blob = NULL;
	ssize_t size;
	int ret;

	size = kernel_read_file_from_path(path, 0, &blob, SZ_1M, NULL, READING_FIRMWARE);
	if (size < 0)
		return size;

	ret = emu_overlay_fdt_apply(blob, size, id);
	if (ret && *id)
		of_overlay_remove(id);
	vfree(blob);
	return ret;
}

int emu_overlay_apply(struct emu_args *args)
{
	const char *name = emu_next_word(args, "the name");
	const char *path = emu_next_word(args, "the path of the .dtbo");
	struct emu_overlay *overlay;
	int ret = emu_args_done(args);

	if (ret)
		return ret;
	if (!IS_ENABLED(CONFIG_OF_OVERLAY)) {
		emu_reject(args, "this kernel lacks CONFIG_OF_OVERLAY");
		return -EOPNOTSUPP;
	}
	if (strlen(name) >= EMU_NAME_LEN || emu_overlay_find(name))
		return emu_reject(args, "the name \"%s\" is taken or too long", name);

	overlay = kzalloc(sizeof(*overlay), GFP_KERNEL);
	if (!overlay)
		return -ENOMEM;

	ret = emu_overlay_load(path, &overlay->id);
	if (ret) {
		emu_reject(args, "cannot apply %s: error %d", path, ret);
		kfree(overlay);
		return ret;
	}

	strscpy(overlay->name, name, sizeof(overlay->name));
	list_add(&overlay->node, &emu_overlays);
	return 0;
}

static void emu_overlay_free(struct emu_overlay *overlay)
{
	list_del(&overlay->node);
	kfree(overlay);
}

int emu_overlay_remove(const char *name)
{
	struct emu_overlay *overlay = emu_overlay_find(name);
	int ret;

	if (!overlay)
		return -ENOENT;

	/* The id is cleared once the overlay is gone, even if a notifier failed. */
	ret = of_overlay_remove(&overlay->id);
	if (!overlay->id)
		emu_overlay_free(overlay);
	return ret;
}

void emu_overlay_remove_all(void)
{
	struct emu_overlay *overlay, *next;

	list_for_each_entry_safe(overlay, next, &emu_overlays, node) {
		of_overlay_remove(&overlay->id);
		emu_overlay_free(overlay);
	}
}

void emu_overlay_list(struct seq_file *s)
{
	struct emu_overlay *overlay;

	list_for_each_entry_reverse(overlay, &emu_overlays, node)
		seq_printf(s, "overlay %s -\n", overlay->name);
}
