// SPDX-License-Identifier: GPL-2.0-only
/* The options that say how a picture is read and made black and white. */
#include <stdio.h>

#include "graphics/picture/picture_options.h"
#include "lib/options.h"

static void add_common_options(struct picture_options *options)
{
	const struct option_spec specs[] = {
		{ "fit", 0, FIT_CHOICES, "how to scale it (contain, or whole for pixel art)",
		  OPTION_CHOICE(&options->fit) },
		{ "dither", 'd', NULL, "show greys by error diffusion, for photographs",
		  OPTION_FLAG(&options->dither) },
		{ "threshold", 't', "LEVEL", "the darkest grey that is lit, 1 to 255 (128)",
		  OPTION_NUMBER(&options->threshold, 1, 255) },
		{ "invert", 'i', NULL, "light what is black, not what is white",
		  OPTION_FLAG(&options->invert) },
		{ "background", 'b', "dark|lit|keep", "what shows where it is transparent (dark)",
		  OPTION_CHOICE(&options->background) },
		{ "frame", 0, "N", "only that frame of an animation, from 1",
		  OPTION_NUMBER(&options->frame, 1, G_MAXINT) },
		{}
	};

	*options = (struct picture_options)DEFAULT_PICTURE_OPTIONS;
	options_add(specs);
}

static void add_array_options(struct picture_options *options, const char *const *names)
{
	const struct option_spec specs[] = {
		{ names[0], 0, ORDER_CHOICES, "how a C array holds its pixels (a guess)",
		  OPTION_CHOICE(&options->array.order) },
		{ names[1], 0, "WxH", "the size of its picture (as the file says, or the panel's)",
		  OPTION_TEXT(&options->array_size) },
		{ names[2], 0, "NAME", "which of the file's arrays (the first picture)",
		  OPTION_TEXT(&options->array.name) },
		{}
	};

	options_add(specs);
}

void picture_add_options(struct picture_options *options)
{
	add_common_options(options);
	add_array_options(options, (const char *[]){ "order", "size", "name" });
	options->array.prefix = "--";
}

/* For a command that writes an array too, to which the plain names belong. */
void picture_add_source_options(struct picture_options *options)
{
	add_common_options(options);
	add_array_options(options, (const char *[]){ "from-order", "from-size", "from-name" });
	options->array.prefix = "--from-";
}

/* Return false if the size that the user wrote is none. */
bool picture_parse_array_size(struct picture_options *options)
{
	const char *text = options->array_size;

	if (!text)
		return true;
	if (!g_regex_match_simple("^[1-9]\\d{0,3}[xX*,][1-9]\\d{0,3}\\z", text, G_REGEX_RAW, 0))
		return false;
	return sscanf(text, "%d%*c%d", &options->array.width, &options->array.height) == 2;
}
