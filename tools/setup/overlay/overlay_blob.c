// SPDX-License-Identifier: GPL-2.0-only
/* Compiling an overlay, and recognising a compiled one. */
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/report.h"
#include "lib/root.h"
#include "setup/devicetree/devicetree.h"
#include "setup/overlay/overlay.h"
#include "setup/overlay/properties.h"

#define OUR_NODES		"^(fragment@|__overlay__|__fixups__|oled($|[@-])|button-)"
#define WIRING_PROPERTIES	"^(compatible|reg|spi-max-frequency|\\w+-gpios|pwms|rotation)$"

GString *overlay_compile(const char *source)
{
	static const char *const dtc[] = { "dtc", "-I", "dts", "-O", "dtb", NULL };
	GString *blob = g_string_new(NULL);
	int in, out, status = -1;
	char chunk[BUFSIZ];
	size_t got;
	GError *error = NULL;
	GPid pid;

	if (!g_spawn_async_with_pipes(NULL, (char **)dtc, NULL, G_SPAWN_SEARCH_PATH |
				      G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, &pid, &in, &out, NULL,
				      &error))
		die("%s; install the package device-tree-compiler", error->message);
	dprintf(in, "%s", source);
	close(in);
	while ((got = input_read(out, "dtc's output", chunk, sizeof(chunk))))
		g_string_append_len(blob, chunk, got);
	close(out);
	waitpid(pid, &status, 0);
	if (status)
		die("dtc could not compile the overlay");
	return blob;
}

/* Whether a compiled overlay has that name or string in it. */
bool overlay_mentions(const char *path, const char *text)
{
	g_autofree char *blob = NULL;
	gsize size;

	return !root_is_special_file(path) &&
	       g_file_get_contents(root_resolve(path), &blob, &size, NULL) &&
	       memmem(blob, size, text, strlen(text) + 1);
}

static bool has_only_our_properties(const struct node *panel)
{
	g_autoptr(GList) names = node_property_names(panel);

	for (const GList *name = names; name; name = name->next)
		if (!g_regex_match_simple(WIRING_PROPERTIES, name->data, G_REGEX_RAW, 0) &&
		    !properties_can_keep(name->data, true, true))
			return false;
	return true;
}

/* Return false if there is a node below that we never write. */
static bool find_panel(const struct node *parent, const struct node **panel)
{
	for (const GList *link = parent->children; link; link = link->next) {
		const struct node *node = link->data;

		if (!g_regex_match_simple(OUR_NODES, node->name, G_REGEX_RAW, 0) ||
		    !find_panel(node, panel))
			return false;
		if (module_by_compatible(node_get(node, "compatible", NULL)))
			*panel = node;
	}
	return true;
}

/* Return the panel's node in an overlay of ours. One that the owner has made gives NULL. */
const struct node *overlay_read_panel(const char *path)
{
	const struct node *overlay = devicetree_read_overlay(path), *panel = NULL;

	if (!overlay || g_hash_table_size(overlay->properties) || !find_panel(overlay, &panel))
		return NULL;
	return panel && has_only_our_properties(panel) ? panel : NULL;
}

bool overlay_is_ours(const char *path)
{
	return overlay_read_panel(path);
}

/* Whether a compatible, a modalias or an overlay's name speaks of one of our chips. */
bool names_our_chip(const char *text)
{
	for (const struct module *module = modules; text && module->name; module++)
		if (strstr(text, module_chip(module)))
			return true;
	return text && strstr(text, "ssd1307");
}
