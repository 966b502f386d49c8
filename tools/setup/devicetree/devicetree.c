// SPDX-License-Identifier: GPL-2.0-only
/* The board's devicetree, as far as it can be known from here. */
#include "lib/files.h"
#include "lib/root.h"
#include "setup/devicetree/devicetree.h"

#define FIRST_OWN_PHANDLE 0x70000000

static struct node *root;
/* What an overlay refers to, where the tree is unknown or lacks it. */
static struct node *stubs;
static GList *nodes;
static bool is_pi;

const char *devicetree_root(void)
{
	return root_path("/sys/firmware/devicetree/base");
}

bool devicetree_runs_on_raspberry_pi(void)
{
	g_autofree char *model = attribute_read(devicetree_root(), "model");

	return model && g_str_has_prefix(model, "Raspberry Pi");
}

/* Return the first cell of a property in sysfs, or -1. */
long devicetree_cell(const char *folder, const char *property)
{
	g_autofree char *path = g_build_filename(folder, property, NULL);
	g_autofree guint32 *cells = NULL;
	gsize size;

	if (!g_file_get_contents(path, (char **)&cells, &size, NULL) || size < sizeof(*cells))
		return -1;
	return GUINT32_FROM_BE(*cells);
}

static void read_folder(struct node *node, const char *folder)
{
	g_auto(GStrv) paths = find_paths(folder, "*");

	for (char **path = paths; *path; path++) {
		const char *name = strrchr(*path, '/') + 1;
		g_autofree char *value = NULL;
		gsize size;

		if (g_file_test(*path, G_FILE_TEST_IS_DIR))
			read_folder(node_child(node, name), *path);
		else if (g_file_get_contents(*path, &value, &size, NULL))
			node_set(node, name, value, size);
	}
}

/* Call this first. Unless it is the running one, the tree has nothing but stubs. */
void devicetree_load(bool running, bool is_raspberry_pi)
{
	g_autoptr(GList) labels = NULL;

	root = node_child(NULL, "");
	stubs = node_child(NULL, "");
	if (running)
		read_folder(root, devicetree_root());
	is_pi = is_raspberry_pi || (running && devicetree_runs_on_raspberry_pi());
	labels = node_property_names(devicetree_by_path("/__symbols__"));
	for (const GList *label = labels; label; label = label->next) {
		struct node *node = devicetree_by_label(label->data);

		if (node && (!node->label || strlen(label->data) < strlen(node->label)))
			node->label = label->data;
	}
}

bool devicetree_has_labels(void)
{
	return devicetree_by_path("/__symbols__");
}

bool devicetree_is_raspberry_pi(void)
{
	return is_pi;
}

static void list_below(const struct node *parent)
{
	for (const GList *link = parent->children; link; link = link->next) {
		struct node *node = link->data;

		if (g_str_has_prefix(node->name, "__"))
			continue;
		nodes = g_list_prepend(nodes, node);
		list_below(node);
	}
}

/* Return every node below the root. The list holds until a stub or an overlay is added. */
const GList *devicetree_nodes(void)
{
	if (!nodes) {
		list_below(root);
		list_below(stubs);
		nodes = g_list_reverse(nodes);
	}
	return nodes;
}

struct node *devicetree_by_path(const char *path)
{
	return node_find(root, path);
}

struct node *devicetree_by_label(const char *label)
{
	const char *path = node_get(devicetree_by_path("/__symbols__"), label, NULL);

	return path && *path == '/' ? devicetree_by_path(path) : NULL;
}

struct node *devicetree_by_phandle(long phandle)
{
	for (const GList *link = devicetree_nodes(); link && phandle > 0; link = link->next)
		if (node_cell(link->data, "phandle", 0) == phandle)
			return link->data;
	return NULL;
}

/* Return the first of so many phandles that no node has. */
guint32 devicetree_new_phandles(guint32 count)
{
	static guint32 next = FIRST_OWN_PHANDLE;

	next += count;
	return next - count;
}

/* These are two names for one bus on a Raspberry Pi, and must not give two stubs. */
static const char *usual_label(const char *label)
{
	return !strcmp(label, "i2c_arm") ? "i2c1" : !strcmp(label, "i2c_vc") ? "i2c0" : label;
}

/* A stub is off, and if it is used as a GPIO controller, it is one of the usual kind. */
struct node *devicetree_label_or_stub(const char *label)
{
	struct node *node = devicetree_by_label(label) ?: node_find(stubs, usual_label(label));

	if (node)
		return node;
	node = node_child(stubs, usual_label(label));
	node->label = node->name;
	node_set(node, "status", "disabled", sizeof("disabled"));
	node_set_cell(node, "phandle", devicetree_new_phandles(1));
	node_set_cell(node, "#gpio-cells", strcmp(label, "pio") && strcmp(label, "r_pio") ? 2 : 3);
	devicetree_changed();
	return node;
}

void devicetree_changed(void)
{
	g_clear_list(&nodes, NULL);
}

/* Return the labels that match a regular expression, with commas, or NULL. */
char *devicetree_list_labels(const char *pattern)
{
	g_autoptr(GList) labels = node_property_names(devicetree_by_path("/__symbols__"));
	GString *list = g_string_new(NULL);

	for (const GList *label = labels; label; label = label->next)
		if (g_regex_match_simple(pattern, label->data, G_REGEX_RAW, 0))
			g_string_append_printf(list, "%s%s", list->len ? ", " : "",
					       (char *)label->data);
	return g_string_free(list, !list->len);
}
