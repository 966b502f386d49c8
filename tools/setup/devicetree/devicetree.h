/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_DEVICETREE_H
#define OLEDCTL_DEVICETREE_H

#include <glib.h>
#include <stdbool.h>

/* Nodes last as long as the program. */
struct node {
	const char *name, *path;
	struct node *parent;
	GList *children;
	GHashTable *properties;	/* of GBytes */
	const char *label;	/* one of them, or NULL */
	const char *overlay;	/* the installed overlay that brings it, or NULL */
	const char *title;	/* for messages, if it only stands for a line of config.txt */
};

const char *devicetree_root(void);
bool devicetree_runs_on_raspberry_pi(void);
long devicetree_cell(const char *folder, const char *property);

void devicetree_load(bool running, bool is_raspberry_pi);
bool devicetree_has_labels(void);
bool devicetree_is_raspberry_pi(void);
const GList *devicetree_nodes(void);
struct node *devicetree_by_label(const char *label);
struct node *devicetree_by_phandle(long phandle);
struct node *devicetree_by_path(const char *path);
struct node *devicetree_label_or_stub(const char *label);
char *devicetree_list_labels(const char *pattern);
guint32 devicetree_new_phandles(guint32 count);
void devicetree_changed(void);
struct node *devicetree_read_overlay(const char *path);
const char *devicetree_overlay_label(const struct node *node, const char *property, int cell);
void devicetree_apply(const char *path, const char *name);

struct node *node_child(struct node *parent, const char *name);
struct node *node_find(const struct node *root, const char *path);
void node_set(struct node *node, const char *property, const void *data, size_t size);
void node_set_cell(struct node *node, const char *property, guint32 value);
const void *node_get(const struct node *node, const char *property, size_t *size);
GList *node_property_names(const struct node *node);
bool node_has(const struct node *node, const char *property);
long node_cell(const struct node *node, const char *property, unsigned int index);
char **node_strings(const struct node *node, const char *property);
bool node_mentions(const struct node *node, const char *property, const char *text);
bool node_is_on(const struct node *node);
bool node_is_enabled(const struct node *node);
bool node_is_panel(const struct node *node);
const char *node_title(const struct node *node);

#endif
