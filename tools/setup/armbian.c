// SPDX-License-Identifier: GPL-2.0-only
/* Having Armbian's boot script apply an overlay. */
#include "setup/boot.h"
#include "setup/changes.h"
#include "setup/overlay.h"
#include "support/files.h"
#include "support/report.h"

#define KEY	"user_overlays="
#define BLANKS	" \t\r"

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
	g_autofree char *script = attribute_read(boot->folder, "boot.cmd");

	if (script && !strstr(script, "user_overlays"))
		die("%s/boot.cmd does not read user_overlays, so this board applies no overlay",
		    boot->folder);
	if (strchr(text->str, '\r'))
		die("%s has Windows line ends, which U-Boot takes as part of each value; %s %s",
		    boot->config, "mend it with: sudo sed -i 's/\\r$//'", boot->config);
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
	boot_plan_backup(boot, text);
	change_write(boot->config, text->str, text->len, "Added %s to user_overlays in %s.",
		     name, boot->config);
}

static void armbian_disable(const struct boot *boot, const char *name, bool last G_GNUC_UNUSED)
{
	g_autoptr(GString) text = boot_load_text(boot->config);
	const char *list = find_list(text), *start = find_word(list, name), *end;

	if (!start)
		return;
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
	.config = "armbianEnv.txt",
	.overlay_paths = armbian_overlay_paths,
	.enabled_overlays = armbian_enabled_overlays,
	.find_clock = armbian_find_clock,
	.enable = armbian_enable,
	.disable = armbian_disable,
};
