// SPDX-License-Identifier: GPL-2.0-only
/* Having Armbian's boot script, or one like it such as DietPi's, apply an overlay. */
#include "lib/changes.h"
#include "lib/report.h"
#include "lib/root.h"
#include "setup/boot/ownership.h"
#include "setup/overlay/overlay.h"

#define KEY	"user_overlays="
#define BLANKS	" \t\r"

/* U-Boot runs boot.scr, which is boot.cmd behind a binary header. Return the path or NULL. */
static const char *find_script(const struct boot *boot)
{
	return boot_file(boot, "boot.scr") ?: boot_file(boot, "boot.cmd");
}

/* Return the script's commands, or NULL if there is no script that we may read. */
static char *load_commands(const struct boot *boot)
{
	g_autoptr(GRegex) comment = g_regex_new("^\\h*#.*", G_REGEX_RAW | G_REGEX_MULTILINE, 0,
						NULL);
	const char *script = find_script(boot);
	g_autofree char *text = NULL;
	gsize size;

	if (!script || !g_file_get_contents(root_resolve(script), &text, &size, NULL))
		return NULL;
	for (gsize i = 0; i < size; i++)
		text[i] = text[i] ?: '\n';
	return g_regex_replace_literal(comment, text, -1, 0, "", 0, NULL);
}

/* Of the settings files that the script loads, the last one has the last word. */
static bool armbian_recognise(struct boot *boot)
{
	g_autoptr(GRegex) load = g_regex_new("load\\b[^;\\n]*?([\\w-]+\\.txt)\\b", G_REGEX_RAW, 0,
					     NULL);
	g_autofree char *commands = load_commands(boot);
	g_autoptr(GMatchInfo) match = NULL;

	if (commands && strstr(commands, "user_overlays"))
		g_regex_match(load, commands, 0, &match);
	if (!match || !g_match_info_matches(match))
		boot->config = boot_file(boot, "armbianEnv.txt") ?:
			       boot_file(boot, "dietpiEnv.txt");
	for (; match && g_match_info_matches(match); g_match_info_next(match, NULL)) {
		g_autofree char *name = g_match_info_fetch(match, 1);

		boot->config = boot_file(boot, name) ?: boot->config;
	}
	return boot->config;
}

/* Return the value of the last line that lists overlays, which is the one that counts. */
static const char *find_list(const GString *text)
{
	const char *line = g_strrstr(text->str, "\n" KEY);

	if (line)
		return line + strlen("\n" KEY);
	return g_str_has_prefix(text->str, KEY) ? text->str + strlen(KEY) : NULL;
}

static const char *find_word(const char *list, const char *name)
{
	while (list && *list && *list != '\n') {
		size_t length = strcspn(list, BLANKS "\n");

		if (length == strlen(name) && g_str_has_prefix(list, name))
			return list;
		list += length + strspn(list + length, BLANKS);
	}
	return NULL;
}

static char **armbian_overlay_paths(const struct boot *boot, const char *name)
{
	char **paths = g_new0(char *, 2);

	paths[0] = g_strdup_printf("%s/overlay-user/%s.dtbo", boot->folder, name);
	return paths;
}

static char **armbian_enabled_overlays(const struct boot *boot)
{
	g_autoptr(GString) text = boot_load_text(boot->config);
	const char *list = find_list(text) ?: "";
	g_autofree char *names = g_strndup(list, strcspn(list, "\n"));

	return g_regex_split_simple("\\s+", g_strstrip(names), G_REGEX_RAW, 0);
}

static char *armbian_find_clock(const struct boot *boot, const char *controller)
{
	g_auto(GStrv) names = armbian_enabled_overlays(boot);

	for (char **name = names; *name; name++) {
		g_auto(GStrv) paths = armbian_overlay_paths(boot, *name);

		if (!overlay_is_ours(*paths) && overlay_mentions(*paths, controller) &&
		    overlay_mentions(*paths, "clock-frequency"))
			return g_strdup_printf("%s sets it", *paths);
	}
	return NULL;
}

static void check_boot_script(const struct boot *boot, const GString *text)
{
	g_autofree char *commands = load_commands(boot);

	if (commands && !strstr(commands, "user_overlays"))
		die("%s does not read user_overlays, so this board applies no overlay",
		    find_script(boot));
	if (strchr(text->str, '\r'))
		die("%s has Windows line ends, which U-Boot takes as part of each value; %s %s",
		    boot->config, "fix it with: sudo sed -i 's/\\r$//'", boot->config);
}

/* A name that is added to a list always follows a space; one in a new list does not. */
static void armbian_enable(const struct boot *boot, const char *name)
{
	g_autoptr(GString) text = boot_load_text(boot->config);
	g_autofree char *word = g_strconcat(" ", name, NULL);
	const char *list = find_list(text);

	check_boot_script(boot, text);
	if (find_word(list, name))
		return;
	if (list)
		g_string_insert(text, list + strcspn(list, "\n") - text->str, word);
	else if (!text->len || g_str_has_suffix(text->str, "\n"))
		g_string_append_printf(text, KEY "%s\n", name);
	else
		g_string_append_printf(text, "\n" KEY "%s", name);
	plan_backup(boot->config);
	change_write(boot->config, text->str, text->len, "Added %s to user_overlays in %s.",
		     name, boot->config);
}

static void armbian_disable(const struct boot *boot, const char *name, bool last G_GNUC_UNUSED)
{
	g_autoptr(GString) text = boot_load_text(boot->config);
	const char *list = find_list(text), *start = find_word(list, name), *end;

	if (!start)
		return;
	if (!line_is_ours(boot, name)) {
		note("keeping your own %s in user_overlays in %s", name, boot->config);
		return;
	}
	end = start + strlen(name);
	if (start > list) {
		start--;
	} else if (*end && *end != '\n') {
		end++;
	} else {
		start -= strlen(KEY);
		if (*end)
			end++;
		else if (start > text->str)
			start--;
	}
	g_string_erase(text, start - text->str, end - start);
	change_write(boot->config, text->str, text->len, "Took %s out of user_overlays in %s.",
		     name, boot->config);
}

const struct boot_loader armbian_loader = {
	.recognise = armbian_recognise,
	.overlay_paths = armbian_overlay_paths,
	.enabled_overlays = armbian_enabled_overlays,
	.find_clock = armbian_find_clock,
	.enable = armbian_enable,
	.disable = armbian_disable,
};
