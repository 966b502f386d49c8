// SPDX-License-Identifier: GPL-2.0-only
/* Parsing of commands: lines of words, most of them key=value. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "emu.h"

int emu_reject(struct emu_args *args, const char *fmt, ...)
{
	va_list list;
	struct va_format message = { .fmt = fmt, .va = &list };

	if (!args->error) {
		va_start(list, fmt);
		pr_err("%pV\n", &message);
		va_end(list);
		args->error = -EINVAL;
	}
	return args->error;
}

/* Appends the words of @line, which must outlive @args. */
int emu_split(struct emu_args *args, char *line)
{
	char *word;

	while ((word = strsep(&line, " \t"))) {
		if (!*word)
			continue;
		if (args->count == EMU_MAX_WORDS)
			return emu_reject(args, "more than %d words in a command", EMU_MAX_WORDS);
		args->words[args->count++] = word;
	}
	return 0;
}

/* The word is optional if @what is NULL. */
char *emu_next_word(struct emu_args *args, const char *what)
{
	unsigned int i;

	for (i = 0; i < args->count; i++) {
		char *word = args->words[i];

		args->words[i] = NULL;
		if (word)
			return word;
	}
	if (what)
		emu_reject(args, "%s is missing", what);
	return NULL;
}

char *emu_string(struct emu_args *args, const char *key)
{
	size_t len = strlen(key);
	unsigned int i;

	for (i = 0; i < args->count; i++) {
		char *word = args->words[i];

		if (word && !strncmp(word, key, len) && word[len] == '=') {
			args->words[i] = NULL;
			return word + len + 1;
		}
	}
	return NULL;
}

int emu_parse_number(struct emu_args *args, const char *what, const char *text, int min, int max)
{
	int value;

	if (text && !kstrtoint(text, 0, &value) && value >= min && value <= max)
		return value;

	emu_reject(args, "%s is \"%s\", not a number from %d to %d", what, text ?: "", min, max);
	return min;
}

int emu_number(struct emu_args *args, const char *key, int fallback, int min, int max)
{
	const char *text = emu_string(args, key);

	return text ? emu_parse_number(args, key, text, min, max) : fallback;
}

/* Returns an index into @names, whose first is the default. */
int emu_choice(struct emu_args *args, const char *key, const char *const *names, size_t count)
{
	const char *text = emu_string(args, key);
	int index = text ? match_string(names, count, text) : 0;

	if (index >= 0)
		return index;

	emu_reject(args, "unknown %s \"%s\"", key, text);
	return 0;
}

int emu_args_done(struct emu_args *args)
{
	const char *word = emu_next_word(args, NULL);

	return word ? emu_reject(args, "unexpected \"%s\"", word) : args->error;
}

/* Runs each line of a write as a command, and stops at the first that fails. */
ssize_t emu_run_lines(const char __user *text, size_t len,
		      int (*run)(struct emu_args *args, void *context), void *context)
{
	char *copy, *rest, *line;
	int ret = 0;

	if (len > SZ_64K)
		return -E2BIG;

	copy = memdup_user_nul(text, len);
	if (IS_ERR(copy))
		return PTR_ERR(copy);

	rest = copy;
	while (!ret && (line = strsep(&rest, "\n"))) {
		struct emu_args args = {};

		ret = emu_split(&args, line);
		if (!ret && args.count)
			ret = run(&args, context);
	}

	kfree(copy);
	return ret ?: (ssize_t)len;
}
