// SPDX-License-Identifier: GPL-2.0-only
/* From the codes of an X font to Unicode. Those of an unknown set are taken as they are. */
#include "graphics/text/registry.h"

/* The sets that iconv knows by another name. */
static const struct {
	const char *start, *name;
	bool high_bits;
} sets[] = {
	{ "GB2312", "EUC-CN", true },
	{ "JISX0208", "EUC-JP", true },
	{ "KSC5601", "EUC-KR", true },
	{ "KSX1001", "EUC-KR", true },
	{ "JISX0201", "SHIFT_JIS" },
	{ "BIG5", "BIG5" },
	{ "GBK", "GBK" },
	{ "TIS620", "TIS-620" },
};

static bool try_set(struct registry *registry, const char *name)
{
	registry->converter = iconv_open("UTF-32BE", name);
	registry->converts = registry->converter != (iconv_t)-1;
	return registry->converts;
}

void registry_open(struct registry *registry, const char *name, const char *encoding)
{
	g_autofree char *whole = g_strdup_printf("%s-%s", name, encoding);
	g_autofree char *code_page = NULL;

	*registry = (struct registry){};
	if (!*name || !g_ascii_strncasecmp(name, "ISO10646", 8) ||
	    !g_ascii_strncasecmp(name, "Unicode", 7))
		return;
	for (size_t i = 0; i < G_N_ELEMENTS(sets); i++) {
		if (!g_ascii_strncasecmp(name, sets[i].start, strlen(sets[i].start))) {
			registry->high_bits = sets[i].high_bits;
			try_set(registry, sets[i].name);
			return;
		}
	}
	/* As in ISO8859-2 and KOI8-R, or in microsoft-cp1251 and IBM-437. */
	code_page = g_strconcat(g_ascii_isdigit(*encoding) ? "CP" : "", encoding, NULL);
	if (!try_set(registry, whole) && !g_ascii_strncasecmp(code_page, "CP", 2))
		try_set(registry, code_page);
}

/* Return 0 if the code stands for no character. */
gunichar registry_character(const struct registry *registry, unsigned int code)
{
	unsigned int marked = registry->high_bits && code > 0xff ? code | 0x8080 : code;
	char bytes[] = { marked >> 8, marked };
	size_t length = code > 0xff ? 2 : 1;
	char *in = bytes + sizeof(bytes) - length;
	guint32 character = 0;
	char *out = (char *)&character;
	size_t room = sizeof(character);

	if (registry->converts && code >= 0x80 && code <= 0xffff) {
		iconv(registry->converter, NULL, NULL, NULL, NULL);
		iconv(registry->converter, &in, &length, &out, &room);
		/* Some sets hold a letter back in case an accent follows. */
		iconv(registry->converter, NULL, NULL, &out, &room);
		if (!length)
			return GUINT32_FROM_BE(character);
		/* A set of single bytes may have been extended in Unicode. */
		if (registry->high_bits || code <= 0xff)
			return 0;
	}
	return g_unichar_validate(code) ? code : 0;
}

void registry_close(struct registry *registry)
{
	if (registry->converts)
		iconv_close(registry->converter);
}
