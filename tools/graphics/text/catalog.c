// SPDX-License-Identifier: GPL-2.0-only
/* The installed faces that have a size, with the crispest first. */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "graphics/text/builtin.h"
#include "graphics/text/catalog.h"
#include "graphics/text/font_file.h"
#include "graphics/text/sizes.h"
#include "lib/report.h"

#define LARGEST_OWN_SIZE	512
/* Some builds of FreeType, as that of Debian 13, put this before the family of a PCF font. */
#define FOUNDRY			"Misc "

/*
 * Faces that were drawn pixel by pixel come first. Bitmap faces serve only at
 * their own sizes, and an outline that traces pixels at multiples of its grid.
 */
static const struct {
	const char *family;
	int grid, largest;
} preferred[] = {
	{ "Unifont", 16, FONT_LARGEST_SMALL },
	{ "Unifont Upper", 16, FONT_LARGEST_SMALL },
	{ "Terminus", 1, FONT_LARGEST_SMALL },
	{ "Spleen", 8, 8 },
	{ FOUNDRY "Spleen", 8, 8 },
	{ "Fixed", 1, FONT_LARGEST_SMALL },
	{ FOUNDRY "Fixed", 1, FONT_LARGEST_SMALL },
	{ "MisakiGothic", 8, 8 },
	{ LARGE_FAMILY, 1, FONT_MAX_SIZE },
	{ "WenQuanYi Zen Hei Sharp", 1, FONT_MAX_SIZE },
};

/* Distributions hide bitmap fonts from desktops, but here they are the best. */
static const char accept_bitmaps[] =
	"<fontconfig><selectfont><acceptfont><pattern>\n"
	"<patelt name='scalable'><bool>false</bool></patelt>\n"
	"</pattern></acceptfont></selectfont></fontconfig>";

/*
 * Fontconfig prints errors if it has no configuration, or nowhere to write its cache. It
 * works all the same, and has no switch for them, so standard error is shut meanwhile.
 */
static FcConfig *load_quietly(void)
{
	int saved = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
	int null = open("/dev/null", O_WRONLY | O_CLOEXEC);
	FcConfig *config;

	flockfile(stderr);
	dup2(null, STDERR_FILENO);
	config = FcInitLoadConfig();
	if (config) {
		FcConfigParseAndLoadFromMemory(config, (const FcChar8 *)accept_bitmaps, FcTrue);
		FcConfigBuildFonts(config);
	}
	dup2(saved, STDERR_FILENO);
	funlockfile(stderr);
	close(null);
	close(saved);
	return config;
}

static FcConfig *configuration(void)
{
	static FcConfig *config;

	config = config ?: load_quietly();
	if (!config)
		die("cannot start Fontconfig");
	return config;
}

static bool has_size(FcPattern *face, int size)
{
	FcBool scalable = FcFalse, colour = FcFalse;
	double pixels;

	FcPatternGetBool(face, FC_SCALABLE, 0, &scalable);
	FcPatternGetBool(face, FC_COLOR, 0, &colour);
	for (int i = 0; !FcPatternGetDouble(face, FC_PIXEL_SIZE, i, &pixels); i++)
		if ((int)(pixels + 0.5) == size)
			return !colour;
	return scalable && !colour;
}

bool catalog_has_family(FcPattern *face, const char *wanted)
{
	size_t skipped = strlen(FOUNDRY);
	FcChar8 *family;

	for (int i = 0; !FcPatternGetString(face, FC_FAMILY, i, &family); i++)
		if (!FcStrCmpIgnoreCase(family, (const FcChar8 *)wanted) ||
		    (!g_ascii_strncasecmp((char *)family, FOUNDRY, skipped) &&
		     !FcStrCmpIgnoreCase(family + skipped, (const FcChar8 *)wanted)))
			return true;
	return false;
}

static void add_face(GPtrArray *faces, FcPattern *face)
{
	FcPatternReference(face);
	g_ptr_array_add(faces, face);
}

/* Add the faces of a family, or all if it is NULL, the nearest to the request first. */
static bool add_matches(GPtrArray *faces, FcPattern *request, const char *family, int size)
{
	bool installed = false;
	FcFontSet *sorted;
	FcResult result;

	FcPatternAddDouble(request, FC_PIXEL_SIZE, size);
	FcConfigSubstitute(configuration(), request, FcMatchPattern);
	FcDefaultSubstitute(request);
	sorted = FcFontSort(configuration(), request, FcFalse, NULL, &result);
	for (int i = 0; sorted && i < sorted->nfont; i++) {
		if (family && !catalog_has_family(sorted->fonts[i], family))
			continue;
		installed = true;
		add_face(faces, sorted->fonts[i]);
	}
	if (sorted)
		FcFontSetDestroy(sorted);
	return installed;
}

static char *add_family(GPtrArray *faces, const char *name, int size)
{
	static const char *const generic[] = { "sans", "sans-serif", "serif", "monospace", NULL };
	char **parts = g_strsplit(name, "-", 0);
	/* Fontconfig would take what follows a dash for a size. */
	g_autofree char *escaped = g_strjoinv("\\-", parts);
	FcPattern *request = FcNameParse((const FcChar8 *)escaped);
	bool installed = false;
	FcChar8 *family = NULL;

	g_strfreev(parts);
	if (request) {
		FcPatternGetString(request, FC_FAMILY, 0, &family);
		if (family && g_strv_contains(generic, (char *)family))
			family = NULL;
		installed = add_matches(faces, request, (char *)family, size);
		FcPatternDestroy(request);
	}
	if (installed)
		return NULL;
	return g_strdup_printf("no font '%s' is installed; fc-list : family lists the fonts", name);
}

/* Add the faces of a file or a family, of all sizes. Return NULL, or an error. */
static char *add_named(GPtrArray *faces, const char *name, int size)
{
	char *error = NULL;
	FcPattern *face;

	if (!strchr(name, '/') && !g_file_test(name, G_FILE_TEST_IS_REGULAR))
		return add_family(faces, name, size);
	face = font_file_query(name, &error);
	if (face)
		add_face(faces, face);
	return error;
}

static bool any_has_size(const GPtrArray *faces, int size)
{
	for (unsigned int i = 0; i < faces->len; i++)
		if (has_size(faces->pdata[i], size))
			return true;
	return false;
}

static char *lack_of_size(const GPtrArray *faces, const char *name, int size)
{
	g_autoptr(GString) sizes = g_string_new(NULL);

	for (int other = 1; other <= LARGEST_OWN_SIZE; other++)
		if (any_has_size(faces, other))
			g_string_append_printf(sizes, "%s%d", sizes->len ? ", " : "", other);
	if (!sizes->len)
		return g_strdup_printf("font '%s' has no black-and-white glyphs", name);
	return g_strdup_printf("font '%s' has no glyphs of %d pixels, only of %s; %s", name, size,
			       sizes->str, "without a size it takes its own");
}

static bool is_preferred(size_t index, int size)
{
	return size % preferred[index].grid == 0 && size <= preferred[index].largest;
}

static void add_fallbacks(GPtrArray *faces, int size)
{
	FcPattern *request = FcPatternCreate();

	for (size_t i = 0; i < G_N_ELEMENTS(preferred); i++)
		if (is_preferred(i, size))
			FcPatternAddString(request, FC_FAMILY, (FcChar8 *)preferred[i].family);
	/* Large Latin bitmaps look frail beside Chinese unless they are bold. */
	if (size > FONT_LARGEST_REGULAR)
		FcPatternAddInteger(request, FC_WEIGHT, FC_WEIGHT_BOLD);
	add_matches(faces, request, NULL, size);
	FcPatternDestroy(request);
}

static void free_face(void *face)
{
	FcPatternDestroy(face);
}

/* Return that size if the font has it or is unusable; or else its next smaller, or smallest. */
int catalog_nearest_size(const char *name, int size)
{
	g_autoptr(GPtrArray) faces = g_ptr_array_new_with_free_func(free_face);

	g_free(add_named(faces, name, size));
	for (int other = size; other > 0; other--)
		if (any_has_size(faces, other))
			return other;
	for (int other = size; other <= LARGEST_OWN_SIZE; other++)
		if (any_has_size(faces, other))
			return other;
	return size;
}

static void keep_size(GPtrArray *faces, int size)
{
	for (int i = faces->len - 1; i >= 0; i--)
		if (!has_size(faces->pdata[i], size))
			g_ptr_array_remove_index(faces, i);
}

/* Whether an installed face is a better first choice for Latin text than the built-in one. */
static bool beats_builtin(FcPattern *face, int size)
{
	FcBool scalable = FcFalse;

	FcPatternGetBool(face, FC_SCALABLE, 0, &scalable);
	if (scalable && builtin_font_fills(size))
		return false;
	for (size_t i = 0; i < G_N_ELEMENTS(preferred); i++)
		if (is_preferred(i, size) && catalog_has_family(face, preferred[i].family))
			return true;
	return false;
}

static void insert_builtin(GPtrArray *faces, unsigned int index, int size)
{
	g_autofree char *text = builtin_font(size);
	FcPattern *face = font_file_from_bdf(text, "builtin");

	if (face)
		g_ptr_array_insert(faces, index, face);
}

/*
 * Return the patterns of the named font, if any, and then of all others, and
 * how many are the named font's; or NULL and an error.
 */
GPtrArray *catalog_faces(const char *name, int size, unsigned int *named, char **error)
{
	g_autoptr(GPtrArray) faces = g_ptr_array_new_with_free_func(free_face);

	*error = name ? add_named(faces, name, size) : NULL;
	if (name && !*error && !any_has_size(faces, size))
		*error = lack_of_size(faces, name, size);
	if (*error)
		return NULL;
	keep_size(faces, size);
	*named = faces->len;
	add_fallbacks(faces, size);
	keep_size(faces, size);
	if (faces->len == *named || !beats_builtin(faces->pdata[*named], size))
		insert_builtin(faces, *named, size);
	return g_steal_pointer(&faces);
}
