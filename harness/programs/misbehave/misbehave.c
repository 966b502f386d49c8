// SPDX-License-Identifier: GPL-2.0-only
/* Commits one real fault on loading, to prove that the tests notice each kind. */
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/string.h>

static char *fault = "";
module_param(fault, charp, 0);
MODULE_PARM_DESC(fault, "warning, lockdep, kasan, ubsan, atomic, hang, leak or oops");

static DEFINE_MUTEX(first);
static DEFINE_MUTEX(second);
static int too_far = 40;
static int *nowhere;
static void *forgotten;

static void lock_both(struct mutex *outer, struct mutex *inner)
{
	mutex_lock(outer);
	mutex_lock(inner);
	mutex_unlock(inner);
	mutex_unlock(outer);
}

static void read_past_the_end(void)
{
	char *bytes = kzalloc(READ_ONCE(too_far), GFP_KERNEL);

	if (bytes)
		pr_info("%d\n", bytes[READ_ONCE(too_far)]);
	kfree(bytes);
}

/* Several, because a stale pointer to the last may stay on the stack. */
static void leak(void)
{
	int i;

	for (i = 0; i < 8; i++)
		WRITE_ONCE(forgotten, kzalloc(READ_ONCE(too_far), GFP_KERNEL));
}

static int __init misbehave_init(void)
{
	if (!strcmp(fault, "warning")) {
		WARN_ON(1);
	} else if (!strcmp(fault, "lockdep")) {
		lock_both(&first, &second);
		lock_both(&second, &first);
	} else if (!strcmp(fault, "kasan")) {
		read_past_the_end();
	} else if (!strcmp(fault, "ubsan")) {
		pr_info("%d\n", 1 << READ_ONCE(too_far));
	} else if (!strcmp(fault, "atomic")) {
		preempt_disable();
		might_sleep();
		preempt_enable();
	} else if (!strcmp(fault, "hang")) {
		ssleep(5);
	} else if (!strcmp(fault, "leak")) {
		leak();
	} else if (!strcmp(fault, "oops")) {
		*READ_ONCE(nowhere) = 1;
	}
	return 0;
}
module_init(misbehave_init);

MODULE_DESCRIPTION("Deliberate faults, for testing the test harness");
MODULE_LICENSE("GPL");
