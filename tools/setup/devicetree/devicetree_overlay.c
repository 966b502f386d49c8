// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading a compiled overlay, and adding it to the tree in memory as the next boot will. The
 * format is in chapter 5 of the Devicetree Specification.
 */
#include <unistd.h>

#include "lib/changes.h"
#include "lib/root.h"
#include "setup/devicetree/devicetree.h"

#define FDT_MAGIC	0xd00dfeed
#define CELL		sizeof(guint32)
#define MAX_DEPTH	16
#define MAX_PHANDLES	4096

enum { HEADER_MAGIC, HEADER_SIZE, HEADER_STRUCTURE, HEADER_STRINGS };
enum { FDT_BEGIN_NODE = 1, FDT_END_NODE, FDT_PROP, FDT_NOP };

/* The overlays' own trees. */
static GList *parsed;

/* Past the end it gives 0, which is no token. */
static guint32 cell_at(const GString *blob, size_t at)
{
	guint32 cell = 0;

	if (at < blob->len && blob->len - at >= CELL)
		memcpy(&cell, blob->str + at, CELL);
	return GUINT32_FROM_BE(cell);
}

static size_t padded(size_t size)
{
	return (size + CELL - 1) / CELL * CELL;
}

/* Read as far as the blob is sound. A GString ends with a NUL, and so does every name in it. */
static void parse(struct node *node, const GString *blob)
{
	size_t at = cell_at(blob, HEADER_STRUCTURE * CELL);
	guint64 strings = cell_at(blob, HEADER_STRINGS * CELL);

	for (int depth = 0; depth < MAX_DEPTH;) {
		guint32 token = cell_at(blob, at);
		guint64 size = cell_at(blob, at + CELL);
		guint64 name = strings + cell_at(blob, at + 2 * CELL);

		at += CELL;
		if (token == FDT_BEGIN_NODE) {
			if (depth++)
				node = node_child(node, blob->str + at);
			at += padded(strlen(blob->str + at) + 1);
		} else if (token == FDT_END_NODE && --depth > 0) {
			node = node->parent;
		} else if (token == FDT_PROP && name < blob->len &&
			   at + 2 * CELL + size <= blob->len) {
			node_set(node, blob->str + name, blob->str + at + 2 * CELL, size);
			at += 2 * CELL + padded(size);
		} else if (token != FDT_NOP) {
			return;
		}
	}
}

/* Return the overlay's own tree, or NULL if there is no such file that we may read. */
struct node *devicetree_read_overlay(const char *path)
{
	const char *resolved = root_resolve(path);
	g_autoptr(GString) blob = NULL;

	if (g_file_test(resolved, G_FILE_TEST_IS_REGULAR) && !access(resolved, R_OK))
		blob = file_load(path);
	if (!blob || cell_at(blob, HEADER_MAGIC * CELL) != FDT_MAGIC)
		return NULL;
	parsed = g_list_prepend(parsed, node_child(NULL, ""));
	parse(parsed->data, blob);
	return parsed->data;
}

/* Return the label that a cell of an overlay's own tree refers to, or NULL. */
const char *devicetree_overlay_label(const struct node *node, const char *property, int cell)
{
	g_autofree char *place = g_strdup_printf("%s:%s:%zu", node->path, property, cell * CELL);
	g_autoptr(GList) labels = NULL;

	while (node->parent)
		node = node->parent;
	node = node_find(node, "__fixups__");
	labels = node_property_names(node);
	for (const GList *label = labels; label; label = label->next) {
		g_auto(GStrv) places = node_strings(node, label->data);

		if (g_strv_contains((const char *const *)places, place))
			return label->data;
	}
	return NULL;
}

/* A place is such as "/fragment@0:target:0". */
static void fix_up(struct node *overlay, const char *place, const char *label)
{
	guint32 phandle = GUINT32_TO_BE(node_cell(devicetree_label_or_stub(label), "phandle", 0));
	g_auto(GStrv) parts = g_strsplit(place, ":", 3);
	guint64 offset;
	char *value;
	size_t size;

	if (g_strv_length(parts) != 3)
		return;
	value = (char *)node_get(node_find(overlay, parts[0]), parts[1], &size);
	if (size >= CELL && g_ascii_string_to_unsigned(parts[2], 10, 0, size - CELL, &offset, NULL))
		memcpy(value + offset, &phandle, CELL);
}

static void resolve_labels(struct node *overlay)
{
	const struct node *fixups = node_find(overlay, "__fixups__");
	g_autoptr(GList) labels = node_property_names(fixups);

	for (const GList *label = labels; label; label = label->next) {
		g_auto(GStrv) places = node_strings(fixups, label->data);

		for (char **place = places; *place; place++)
			fix_up(overlay, *place, label->data);
	}
}

static void add_to_cell(const struct node *node, const char *property, long offset, guint32 more)
{
	size_t size;
	guint32 *cells = (guint32 *)node_get(node, property, &size);

	if (offset >= 0 && offset / CELL < size / CELL)
		cells[offset / CELL] = GUINT32_TO_BE(GUINT32_FROM_BE(cells[offset / CELL]) + more);
}

/* The overlay's own phandles start at 1. fixups has its shape, and tells where they are used. */
static void move_phandles(const struct node *node, const struct node *fixups, guint32 by)
{
	g_autoptr(GList) names = node_property_names(fixups);

	add_to_cell(node, "phandle", 0, by);
	for (const GList *name = names; name; name = name->next)
		for (int i = 0; node_cell(fixups, name->data, i) >= 0; i++)
			add_to_cell(node, name->data, node_cell(fixups, name->data, i), by);
	for (const GList *link = node->children; link; link = link->next) {
		const struct node *child = link->data;

		move_phandles(child, node_find(fixups, child->name), by);
	}
}

/* A card's tree is unknown, so a path that it lacks is made. */
static struct node *find_target(const struct node *fragment)
{
	const char *path = node_get(fragment, "target-path", NULL);
	g_auto(GStrv) names = g_strsplit(path ?: "", "/", MAX_DEPTH);
	struct node *node = devicetree_by_path("/");

	if (!path)
		return devicetree_by_phandle(node_cell(fragment, "target", 0));
	for (char **name = names; *name; name++)
		if (**name && !g_str_has_prefix(*name, "__"))
			node = node_child(node, *name);
	return node;
}

static void merge(struct node *target, const struct node *source, const char *overlay)
{
	g_autoptr(GList) names = node_property_names(source);

	for (const GList *name = names; name; name = name->next) {
		size_t size;
		const void *value = node_get(source, name->data, &size);

		node_set(target, name->data, value ?: "", size);
	}
	for (const GList *link = source->children; link; link = link->next) {
		const struct node *child = link->data;
		struct node *copy = node_child(target, child->name);

		copy->overlay = overlay;
		merge(copy, child, overlay);
	}
}

void devicetree_apply(const char *path, const char *name)
{
	struct node *overlay = devicetree_read_overlay(path);

	if (!overlay)
		return;
	move_phandles(overlay, node_find(overlay, "__local_fixups__"),
		      devicetree_new_phandles(MAX_PHANDLES));
	resolve_labels(overlay);
	for (const GList *link = overlay->children; link; link = link->next) {
		const struct node *contents = node_find(link->data, "__overlay__");
		struct node *target = contents ? find_target(link->data) : NULL;

		if (target)
			merge(target, contents, g_intern_string(name));
		devicetree_changed();
	}
}
