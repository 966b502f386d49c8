// SPDX-License-Identifier: GPL-2.0-only
/* What each writing system needs of a font, and the packages that have such fonts. */
#include "graphics/text/scripts.h"
#include "lib/report.h"

#define MAX_WARNINGS 8

/* Their letters join or change places, by rules that a font lists under these OpenType tags. */
static const struct shaped_script {
	GUnicodeScript script;
	const char *name, *tag, *newer_tag, *package;
} shaped[] = {
	{ G_UNICODE_SCRIPT_ARABIC, "Arabic", "arab", NULL, "fonts-noto-core" },
	{ G_UNICODE_SCRIPT_BENGALI, "Bengali", "beng", "bng2", "fonts-lohit-beng-bengali" },
	{ G_UNICODE_SCRIPT_DEVANAGARI, "Devanagari", "deva", "dev2", "fonts-lohit-deva" },
	{ G_UNICODE_SCRIPT_GUJARATI, "Gujarati", "gujr", "gjr2", "fonts-lohit-gujr" },
	{ G_UNICODE_SCRIPT_GURMUKHI, "Gurmukhi", "guru", "gur2", "fonts-lohit-guru" },
	{ G_UNICODE_SCRIPT_KANNADA, "Kannada", "knda", "knd2", "fonts-lohit-knda" },
	{ G_UNICODE_SCRIPT_KHMER, "Khmer", "khmr", NULL, "fonts-noto-core" },
	{ G_UNICODE_SCRIPT_MALAYALAM, "Malayalam", "mlym", "mlm2", "fonts-lohit-mlym" },
	{ G_UNICODE_SCRIPT_MONGOLIAN, "Mongolian", "mong", NULL, "fonts-noto-core" },
	{ G_UNICODE_SCRIPT_MYANMAR, "Myanmar", "mymr", "mym2", "fonts-noto-core" },
	{ G_UNICODE_SCRIPT_NKO, "N'Ko", "nko", NULL, "fonts-noto-core" },
	{ G_UNICODE_SCRIPT_ORIYA, "Odia", "orya", "ory2", "fonts-lohit-orya" },
	{ G_UNICODE_SCRIPT_SINHALA, "Sinhala", "sinh", NULL, "fonts-noto-core" },
	{ G_UNICODE_SCRIPT_SYRIAC, "Syriac", "syrc", NULL, "fonts-noto-core" },
	{ G_UNICODE_SCRIPT_TAMIL, "Tamil", "taml", "tml2", "fonts-lohit-taml" },
	{ G_UNICODE_SCRIPT_TELUGU, "Telugu", "telu", "tel2", "fonts-lohit-telu" },
	{ G_UNICODE_SCRIPT_TIBETAN, "Tibetan", "tibt", NULL, "fonts-noto-core" },
};

/* Icon fonts put their pictures in Unicode's areas for private use. */
static const struct {
	gunichar first, last;
	const char *package;
} icon_fonts[] = {
	{ 0xe0a0, 0xe0b3, "fonts-powerline" },
	{ 0xe000, 0xeb4c, "fonts-material-design-icons-iconfont" },
	{ 0xf000, 0xf2e0, "fonts-font-awesome" },
};

static const struct shaped_script *find_shaped(GUnicodeScript script)
{
	for (size_t i = 0; i < G_N_ELEMENTS(shaped); i++)
		if (shaped[i].script == script)
			return &shaped[i];
	return NULL;
}

bool script_needs_rules(GUnicodeScript script)
{
	return find_shaped(script);
}

/* Also those that only run from right to left, or only stack their marks. */
bool script_needs_shaper(GUnicodeScript script)
{
	return find_shaped(script) || script == G_UNICODE_SCRIPT_HEBREW ||
	       script == G_UNICODE_SCRIPT_THAANA || script == G_UNICODE_SCRIPT_THAI ||
	       script == G_UNICODE_SCRIPT_LAO;
}

/* Fontconfig gives a face's capabilities as "otlayout:arab otlayout:latn". */
bool script_has_rules_in(GUnicodeScript script, const char *capabilities)
{
	const struct shaped_script *needs = find_shaped(script);

	return !needs || strstr(capabilities, needs->tag) ||
	       (needs->newer_tag && strstr(capabilities, needs->newer_tag));
}

void script_warn_unshaped(GUnicodeScript script)
{
	const struct shaped_script *needs = find_shaped(script);
	static bool warned[G_N_ELEMENTS(shaped)];

	if (!warned[needs - shaped])
		note("no installed font joins these %s letters; try the package %s",
		     needs->name, needs->package);
	warned[needs - shaped] = true;
}

/* Return NULL if none is known to have it. */
static const char *package_for(gunichar character, bool has_unifont)
{
	GUnicodeScript script = g_unichar_get_script(character);

	for (size_t i = 0; i < G_N_ELEMENTS(icon_fonts); i++)
		if (character >= icon_fonts[i].first && character <= icon_fonts[i].last)
			return icon_fonts[i].package;
	if (script == G_UNICODE_SCRIPT_UNKNOWN)
		return NULL;
	if (script == G_UNICODE_SCRIPT_HAN)
		return character > 0xffff ? "fonts-hanazono" : "fonts-wqy-zenhei";
	if (find_shaped(script))
		return find_shaped(script)->package;
	return has_unifont ? "fonts-noto-core" : "fonts-unifont";
}

void script_warn_missing(gunichar character, bool has_unifont)
{
	const char *package = package_for(character, has_unifont);
	static gunichar warned[MAX_WARNINGS];
	static int count;

	for (int i = 0; i < count; i++)
		if (warned[i] == character)
			return;
	if (count == MAX_WARNINGS)
		return;
	warned[count++] = character;
	if (package)
		note("no installed font has U+%04X; try the package %s", character, package);
	else
		note("no installed font has U+%04X; install the font that it was chosen from",
		     character);
}
