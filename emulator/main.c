// SPDX-License-Identifier: GPL-2.0-only
/* Emulated SSD1306-family panels: the module and its control file. */

#include <linux/debugfs.h>
#include <linux/module.h>

#include "emu.h"

struct dentry *emu_debugfs;

/* Serialises the commands that add and remove, and guards the list of overlays. */
static DEFINE_MUTEX(emu_control_lock);

static int emu_remove(struct emu_args *args)
{
	const char *name = emu_next_word(args, "the name");
	int ret = emu_args_done(args);

	if (ret)
		return ret;

	ret = emu_overlay_remove(name);
	if (ret == -ENOENT)
		ret = emu_board_remove(name);
	if (ret == -ENOENT)
		emu_reject(args, "nothing is called \"%s\"", name);
	return ret;
}

/* Returns once every probe that has begun, asynchronous or not, has bound or failed. */
static int emu_settle(struct emu_args *args)
{
	if (emu_args_done(args))
		return args->error;

	wait_for_device_probe();
	/* An asynchronous probe, such as a regulator's, may just have restarted a deferred one. */
	wait_for_device_probe();
	return 0;
}

static int emu_control(struct emu_args *args, void *unused)
{
	const char *verb = emu_next_word(args, "the command");
	int ret;

	if (!strcmp(verb, "pin"))
		return emu_gpio_command(args);
	if (!strcmp(verb, "settle"))
		return emu_settle(args);

	if (mutex_lock_interruptible(&emu_control_lock))
		return -EINTR;

	if (!strcmp(verb, "remove"))
		ret = emu_remove(args);
	else if (!strcmp(verb, "overlay"))
		ret = emu_overlay_apply(args);
	else
		ret = emu_board_add(verb, args);

	mutex_unlock(&emu_control_lock);
	return ret;
}

static ssize_t emu_control_write(struct file *file, const char __user *text, size_t len,
				 loff_t *pos)
{
	return emu_run_lines(text, len, emu_control, NULL);
}

static int emu_control_show(struct seq_file *s, void *unused)
{
	if (mutex_lock_interruptible(&emu_control_lock))
		return -EINTR;

	emu_board_list(s);
	emu_overlay_list(s);
	mutex_unlock(&emu_control_lock);
	return 0;
}

static int emu_control_open(struct inode *inode, struct file *file)
{
	return single_open(file, emu_control_show, NULL);
}

static const struct file_operations emu_control_fops = {
	.owner = THIS_MODULE,
	.open = emu_control_open,
	.read = seq_read,
	.write = emu_control_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static int __init emu_init(void)
{
	int ret = emu_bridge_init();

	if (ret)
		return ret;

	emu_debugfs = debugfs_create_dir(KBUILD_MODNAME, NULL);
	ret = emu_board_init();
	if (ret) {
		debugfs_remove(emu_debugfs);
		emu_bridge_exit();
		return ret;
	}

	debugfs_create_file("control", 0600, emu_debugfs, NULL, &emu_control_fops);
	return 0;
}
module_init(emu_init);

static void __exit emu_exit(void)
{
	emu_overlay_remove_all();
	emu_board_exit();
	debugfs_remove(emu_debugfs);
	emu_bridge_exit();
}
module_exit(emu_exit);

MODULE_DESCRIPTION("Emulated SSD1306-family OLED panels and their buses");
MODULE_LICENSE("GPL");
