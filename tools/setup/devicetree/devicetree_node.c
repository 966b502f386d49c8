// SPDX-License-Identifier: GPL-2.0-only
/* A devicetree node in memory. Whatever reads one takes NULL for a node that has nothing. */
#include "setup/devicetree/devicetree.h"
#include "setup/overlay/overlay.h"

static struct node *find_child(const struct node *parent, const char *name)
{
	for (const GList *link = parent->children; link; link = link->next)
		if (!strcmp(((struct node *)link->data)->name, name))
			return link->data;
	return NULL;
}

/* Return the child of that name, which is made if need be. Without a parent, make a root. */
struct node *node_child(struct node *parent, const char *name)
{
	struct node *node = parent ? find_child(parent, name) : NULL;

	if (node)
		return node;
	node = g_new0(struct node, 1);
	node->name = g_strdup(name);
	node->path = parent ? g_strconcat(parent->path, "/", name, NULL) : "";
	node->parent = parent;
	node->properties = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
						 (GDestroyNotify)g_bytes_unref);
	if (parent)
		parent->children = g_list_append(parent->children, node);
	return node;
}

struct node *node_find(const struct node *root, const char *path)
{
	g_auto(GStrv) names = g_strsplit(path, "/", 0);

	for (char **name = names; root && *name; name++)
		if (**name)
			root = find_child(root, *name);
	return (struct node *)root;
}

/* A NUL follows the value, so that any property can be read as a string. */
void node_set(struct node *node, const char *property, const void *data, size_t size)
{
	char *value = g_malloc0(size + 1);

	memcpy(value, data, size);
	g_hash_table_insert(node->properties, g_strdup(property), g_bytes_new_take(value, size));
}

void node_set_cell(struct node *node, const char *property, guint32 value)
{
	value = GUINT32_TO_BE(value);
	node_set(node, property, &value, sizeof(value));
}

/* Return the value, or NULL if there is none or it is empty. size may be NULL. */
const void *node_get(const struct node *node, const char *property, size_t *size)
{
	GBytes *value = node ? g_hash_table_lookup(node->properties, property) : NULL;
	gsize length = value ? g_bytes_get_size(value) : 0;

	if (size)
		*size = length;
	return length ? g_bytes_get_data(value, NULL) : NULL;
}

/* The caller frees the list, which is sorted. */
GList *node_property_names(const struct node *node)
{
	return node ? g_list_sort(g_hash_table_get_keys(node->properties),
				  (GCompareFunc)strverscmp) : NULL;
}

bool node_has(const struct node *node, const char *property)
{
	return node && g_hash_table_contains(node->properties, property);
}

/* Return that cell of a property, or -1. */
long node_cell(const struct node *node, const char *property, unsigned int index)
{
	size_t size;
	const guint32 *cells = node_get(node, property, &size);

	return index < size / sizeof(*cells) ? (long)GUINT32_FROM_BE(cells[index]) : -1;
}

char **node_strings(const struct node *node, const char *property)
{
	g_autoptr(GStrvBuilder) strings = g_strv_builder_new();
	size_t size;
	const char *value = node_get(node, property, &size);

	for (size_t at = 0; at < size; at += strlen(value + at) + 1)
		g_strv_builder_add(strings, value + at);
	return g_strv_builder_end(strings);
}

bool node_mentions(const struct node *node, const char *property, const char *text)
{
	size_t size;
	const char *value = node_get(node, property, &size);

	return value && memmem(value, size, text, strlen(text));
}

bool node_is_on(const struct node *node)
{
	return g_str_has_prefix(node_get(node, "status", NULL) ?: "ok", "ok");
}

/* Whether the node and all that are above it are on. */
bool node_is_enabled(const struct node *node)
{
	for (; node; node = node->parent)
		if (!node_is_on(node))
			return false;
	return true;
}

bool node_is_panel(const struct node *node)
{
	return names_our_chip(node_get(node, "compatible", NULL));
}

/* Return what to call a node in a message. */
const char *node_title(const struct node *node)
{
	const char *compatible = node_get(node, "compatible", NULL);
	g_autofree char *title = NULL;

	if (node->title)
		return node->title;
	if (node->overlay)
		title = g_strdup_printf("%s of the overlay %s", node->name, node->overlay);
	else if (node->label && strcmp(node->label, node->name))
		title = g_strdup_printf("%s (%s)", node->label, compatible ?: node->name);
	else if (compatible)
		title = g_strdup_printf("%s (%s)", node->name, compatible);
	else if (!node->label && node->parent)
		title = g_strdup(node->path);
	else
		title = g_strdup(node->name);
	return g_intern_string(title);
}
