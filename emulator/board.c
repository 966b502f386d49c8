// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board: the parent of every bus, so that it suspends and shuts down
 * after the drivers under test. It comes from the devicetree, or else from
 * the first command that needs it.
 */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include "emu.h"

#define EMU_DRIVER_NAME "oled-emu"

/* In the order of creation: a driver may probe as soon as its bus exists. */
static const struct emu_kind *const emu_kinds[] = {
	&emu_panel_kind, &emu_i2c_kind, &emu_spi_kind, &emu_client_kind,
};

static DEFINE_MUTEX(emu_board_lock);	/* guards emu_board and emu_objects */
static struct device *emu_board;
static LIST_HEAD(emu_objects);		/* newest first */

static struct platform_device *emu_own_board;

struct emu_object *emu_board_find(const char *name)
{
	struct emu_object *object;

	lockdep_assert_held(&emu_board_lock);
	list_for_each_entry(object, &emu_objects, node)
		if (!strcmp(object->name, name))
			return object;
	return NULL;
}

/* The caller puts the node. */
struct device_node *emu_board_node(struct device *board, const char *label)
{
	struct device_node *child;

	for_each_child_of_node(board->of_node, child)
		if (!of_property_match_string(child, "label", label))
			return child;
	return NULL;
}

static int emu_create(const struct emu_kind *kind, const char *name, struct emu_args *args)
{
	struct emu_object *object;
	int ret;

	if (strlen(name) >= EMU_NAME_LEN || strpbrk(name, "/=.") || !strcmp(name, "control"))
		return emu_reject(args, "\"%s\" cannot be a name", name);
	if (emu_board_find(name))
		return emu_reject(args, "the name \"%s\" is taken", name);

	object = kzalloc(kind->size, GFP_KERNEL);
	if (!object)
		return -ENOMEM;

	object->kind = kind;
	strscpy(object->name, name, sizeof(object->name));
	ret = kind->create(object, emu_board, args);
	if (ret) {
		kfree(object);
		return ret;
	}

	list_add(&object->node, &emu_objects);
	return 0;
}

static void emu_destroy(struct emu_object *object)
{
	list_del(&object->node);
	object->kind->destroy(object);
	kfree(object);
}

int emu_board_add(const char *kind, struct emu_args *args)
{
	const char *name;
	unsigned int i;
	int ret;

	for (i = 0; strcmp(emu_kinds[i]->name, kind); i++)
		if (i == ARRAY_SIZE(emu_kinds) - 1)
			return emu_reject(args, "unknown command \"%s\"", kind);

	name = emu_next_word(args, "the name");
	if (!name)
		return args->error;

	if (!READ_ONCE(emu_board) && !emu_own_board) {
		struct platform_device *pdev;

		pdev = platform_device_register_simple(EMU_DRIVER_NAME, PLATFORM_DEVID_NONE,
						       NULL, 0);
		if (IS_ERR(pdev))
			return PTR_ERR(pdev);
		emu_own_board = pdev;
	}

	mutex_lock(&emu_board_lock);
	ret = emu_board ? emu_create(emu_kinds[i], name, args) : -ENODEV;
	mutex_unlock(&emu_board_lock);
	return ret;
}

int emu_board_remove(const char *name)
{
	struct emu_object *object;
	int ret = -ENOENT;

	mutex_lock(&emu_board_lock);
	object = emu_board_find(name);
	if (object) {
		emu_destroy(object);
		ret = 0;
	}
	mutex_unlock(&emu_board_lock);
	return ret;
}

void emu_board_list(struct seq_file *s)
{
	struct emu_object *object;

	mutex_lock(&emu_board_lock);
	list_for_each_entry_reverse(object, &emu_objects, node)
		seq_printf(s, "%s %s %s\n", object->kind->name, object->name,
			   object->dev ? dev_name(object->dev) : "-");
	mutex_unlock(&emu_board_lock);
}

static int emu_create_from_node(const struct emu_kind *kind, struct device_node *node)
{
	const char *label, *options = "";
	struct emu_args args = {};
	char compatible[32], *line;
	int ret;

	snprintf(compatible, sizeof(compatible), "oled-emu,%s", kind->name);
	if (!of_device_is_compatible(node, compatible))
		return 0;
	if (of_property_read_string(node, "label", &label))
		return emu_reject(&args, "%pOF has no label", node);

	of_property_read_string(node, "oled-emu,options", &options);
	line = kstrdup(options, GFP_KERNEL);
	if (!line)
		return -ENOMEM;

	ret = emu_split(&args, line) ?: emu_create(kind, label, &args);
	kfree(line);
	return ret;
}

static int emu_populate(struct device *dev)
{
	struct device_node *child;
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(emu_kinds); i++) {
		for_each_available_child_of_node(dev->of_node, child) {
			ret = emu_create_from_node(emu_kinds[i], child);
			if (ret) {
				of_node_put(child);
				return ret;
			}
		}
	}
	return 0;
}

static void emu_depopulate(void *unused)
{
	struct emu_object *object, *next;
	int i;

	mutex_lock(&emu_board_lock);
	for (i = ARRAY_SIZE(emu_kinds) - 1; i >= 0; i--)
		list_for_each_entry_safe(object, next, &emu_objects, node)
			if (object->kind == emu_kinds[i])
				emu_destroy(object);
	emu_board = NULL;
	mutex_unlock(&emu_board_lock);
}

static int emu_board_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	int ret;

	if (READ_ONCE(emu_board))
		return dev_err_probe(dev, -EBUSY, "there is a board already\n");

	ret = emu_gpio_add(dev) ?: emu_pwm_add(dev) ?: devm_add_action(dev, emu_depopulate, NULL);
	if (ret)
		return ret;

	mutex_lock(&emu_board_lock);
	emu_board = dev;
	ret = emu_populate(dev);
	mutex_unlock(&emu_board_lock);
	return ret;
}

static void emu_board_shutdown(struct platform_device *pdev)
{
	emu_panels_shut_down();
}

static int emu_board_suspend(struct device *dev)
{
	emu_panels_suspend(true);
	return 0;
}

static int emu_board_resume(struct device *dev)
{
	emu_panels_suspend(false);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(emu_board_pm, emu_board_suspend, emu_board_resume);

static const struct of_device_id emu_board_ids[] = {
	{ .compatible = "oled-emu,board" },
	{ }
};
MODULE_DEVICE_TABLE(of, emu_board_ids);

static struct platform_driver emu_board_driver = {
	.driver = {
		.name = EMU_DRIVER_NAME,
		.of_match_table = emu_board_ids,
		.pm = pm_sleep_ptr(&emu_board_pm),
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
	.probe = emu_board_probe,
	.shutdown = emu_board_shutdown,
};

int emu_board_init(void)
{
	return platform_driver_register(&emu_board_driver);
}

void emu_board_exit(void)
{
	platform_device_unregister(emu_own_board);
	platform_driver_unregister(&emu_board_driver);
}
