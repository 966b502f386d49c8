// SPDX-License-Identifier: GPL-2.0-only
/* Property parsing: what a node means, and how a bad one is refused. */

#include "core/chip/description.h"
#include "support.h"

#define FLAG(name)		PROPERTY_ENTRY_BOOL(name)
#define NUMBER(name, value)	PROPERTY_ENTRY_U32(name, value)

#define SUGGESTION		"; a panel with 128 rows is probably a sinowealth,sh1107"

struct props_case {
	const char *name;
	const struct ssd1306_model *model;
	struct property_entry properties[6];
	const char *expected;	/* as summarise() puts it, or the error */
};

static const u8 good_table[] = { 0x1f, 0x20, 0x30, 0x3f };
static const u8 bad_table[] = { 0x1f, 0x20, 0x40, 0x3f };
static const u32 two_numbers[] = { 64, 64 };

static const struct props_case props_cases[] = {
	{ "no properties: the common module, upright", SSD1306_MODEL(SSD1306), { },
	  "128x64+0+0 com+0 remap reversed 22x11mm" },
	{ "no properties on an SH1106", SSD1306_MODEL(SH1106), { },
	  "128x64+2+0 com+0 remap reversed 29x15mm" },
	{ "our own properties leave it upright", SSD1306_MODEL(SSD1306),
	  { FLAG("solomon,external-vcc") },
	  "128x64+0+0 com+0 remap reversed 22x11mm external" },
	{ "and so do most of the kernel's", SSD1306_MODEL(SSD1305),
	  { NUMBER("solomon,prechargep1", 2) },
	  "128x32+4+0 com+0 remap reversed 55x13mm external" },
	{ "a size chooses the module", SSD1306_MODEL(SSD1306), { NUMBER("solomon,height", 32) },
	  "128x32+0+0 com+0 remap reversed sequential 22x6mm" },
	{ "also on a relative", SSD1306_MODEL(SSD1315),
	  { NUMBER("solomon,width", 64), NUMBER("solomon,height", 48) },
	  "64x48+32+0 com+0 remap reversed 11x9mm" },
	{ "another size keeps the first column", SSD1306_MODEL(SSD1305),
	  { NUMBER("solomon,height", 64) }, "128x64+4+0 com+0 remap reversed 55x26mm external" },
	{ "a page offset brings the kernel's defaults", SSD1306_MODEL(SSD1305),
	  { NUMBER("solomon,page-offset", 0) }, "132x64+0+0 com+0 remap 57x26mm external" },
	{ "and so does ssd1307fb's compatible", SSD1306_MODEL(SSD1306),
	  { PROPERTY_ENTRY_STRING("compatible", "solomon,ssd1306fb-i2c"),
	    NUMBER("solomon,height", 32) }, "128x32+0+0 com+0 remap 22x6mm" },
	{ "every flag of the wiring", SSD1306_MODEL(SSD1306),
	  { FLAG("solomon,segment-no-remap"), FLAG("solomon,com-invdir"), FLAG("solomon,com-seq"),
	    FLAG("solomon,com-lrremap") },
	  "128x64+0+0 com+0 reversed sequential swapped 22x11mm" },
	{ "sizes and offsets", SSD1306_MODEL(SSD1306),
	  { NUMBER("solomon,width", 64), NUMBER("solomon,height", 48),
	    NUMBER("solomon,col-offset", 32), NUMBER("solomon,page-offset", 1),
	    NUMBER("solomon,com-offset", 5) },
	  "64x48+32+1 com+5 remap 13x10mm" },
	{ "SH1106 glass is centred", SSD1306_MODEL(SH1106), { NUMBER("solomon,width", 128) },
	  "128x64+2+0 com+0 remap reversed 29x15mm" },
	{ "an explicit column 0 wins", SSD1306_MODEL(SH1106),
	  { NUMBER("solomon,width", 128), NUMBER("solomon,col-offset", 0) },
	  "128x64+0+0 com+0 remap reversed 29x15mm" },
	{ "turning moves the first column", SSD1306_MODEL(SSD1306_96X16),
	  { NUMBER("rotation", 180) }, "96x16+32+0 com+0 sequential 17x3mm" },
	{ "turning negates the COM offset", SSD1306_MODEL(SSD1306),
	  { NUMBER("solomon,height", 32), NUMBER("solomon,com-offset", 8), FLAG("flip-vertical") },
	  "128x32+0+0 com+56 remap sequential 22x6mm" },
	{ "a quarter turn", SSD1306_MODEL(SSD1306), { NUMBER("rotation", 90) },
	  "128x64+0+0 com+0 reversed transposed 22x11mm" },
	{ "a mirror after a quarter turn", SSD1306_MODEL(SSD1306),
	  { NUMBER("rotation", 270), FLAG("flip-horizontal") },
	  "128x64+0+0 com+0 remap reversed transposed 22x11mm" },
	{ "a physical size", SSD1306_MODEL(SSD1306),
	  { NUMBER("width-mm", 35), NUMBER("height-mm", 18) },
	  "128x64+0+0 com+0 remap reversed 35x18mm" },
	{ "fbtft is upright, and picks the COM pins by height", SSD1306_MODEL(SSD1306),
	  { NUMBER("buswidth", 8), NUMBER("solomon,height", 32) },
	  "128x32+0+0 com+0 remap reversed sequential 22x6mm" },
	{ "fbtft knows the 64x48", SSD1306_MODEL(SSD1306),
	  { NUMBER("buswidth", 8), NUMBER("width", 64), NUMBER("height", 48) },
	  "64x48+32+0 com+0 remap reversed 13x10mm" },
	{ "fbtft's 96x39 has alternating COM pins", SSD1306_MODEL(SSD1306),
	  { NUMBER("buswidth", 8), NUMBER("width", 96), NUMBER("height", 39) },
	  "96x39+0+0 com+0 remap reversed 17x7mm" },
	{ "fbtft's 64x32 is that module, also on a relative", SSD1306_MODEL(SSD1315),
	  { NUMBER("buswidth", 8), NUMBER("width", 64), NUMBER("height", 32) },
	  "64x32+32+0 com+0 remap reversed 11x6mm" },
	{ "fbtft's node may say otherwise", SSD1306_MODEL(SSD1306),
	  { NUMBER("buswidth", 8), NUMBER("width", 64), NUMBER("height", 32),
	    FLAG("solomon,com-seq"), NUMBER("solomon,col-offset", 0) },
	  "64x32+0+0 com+0 remap reversed sequential 11x6mm" },
	{ "fbtft's SH1106, turned", SSD1306_MODEL(SH1106),
	  { NUMBER("buswidth", 8), NUMBER("sinowealth,height", 48), NUMBER("rotate", 180) },
	  "128x48+2+0 com+0 29x12mm" },
	{ "a lookup table", SSD1306_MODEL(SSD1305),
	  { PROPERTY_ENTRY_U8_ARRAY("solomon,lookup-table", good_table) },
	  "128x32+4+0 com+0 remap reversed 55x13mm external widths 1f20303f" },
	{ "what the chip lacks is ignored", SSD1306_MODEL(SSD1306), { FLAG("solomon,low-power") },
	  "128x64+0+0 com+0 remap reversed 22x11mm ignoring solomon,low-power" },
	{ "72x40 gets the internal reference", SSD1306_MODEL(SSD1306),
	  { NUMBER("solomon,width", 72), NUMBER("solomon,height", 40) },
	  "72x40+28+0 com+0 remap reversed 9x5mm iref 30" },
	{ "unless it says otherwise", SSD1306_MODEL(SSD1306_72X40),
	  { NUMBER("solomon,internal-iref-microamp", 0) },
	  "72x40+28+0 com+0 remap reversed 9x5mm" },
	{ "an SH1107 is native", SSD1306_MODEL(SH1107), { },
	  "128x128+0+0 com+0 20x20mm external" },
	{ "its size chooses the module", SSD1306_MODEL(SH1107),
	  { NUMBER("solomon,width", 128), NUMBER("solomon,height", 64) },
	  "64x128+0+0 com+32 reversed transposed 15x29mm external" },
	{ "other glass is centred", SSD1306_MODEL(SH1107),
	  { NUMBER("solomon,width", 96), NUMBER("solomon,height", 96),
	    FLAG("solomon,internal-vcc") }, "96x96+0+2 com+112 15x15mm" },
	{ "a look-alike keeps all that is not named", SSD1306_MODEL(CH1116),
	  { NUMBER("solomon,col-offset", 4) }, "128x64+4+0 com+0 remap reversed 29x15mm" },
	{ "the SH1106's 72x40, turned", SSD1306_MODEL(SH1106_72X40), { NUMBER("rotation", 180) },
	  "72x40+30+0 com+52 9x5mm" },

	{ "too high", SSD1306_MODEL(SSD1306), { NUMBER("solomon,height", 200) },
	  "solomon,height is 200, but must be 16 to 64" },
	{ "too high for an SSD1307", SSD1306_MODEL(SSD1307), { NUMBER("solomon,height", 40) },
	  "solomon,height is 40, but must be 16 to 39" },
	{ "no width", SSD1306_MODEL(SSD1306), { NUMBER("solomon,width", 0) },
	  "solomon,width is 0, but must be 1 to 128" },
	{ "columns beyond the RAM", SSD1306_MODEL(SSD1306),
	  { NUMBER("solomon,width", 96), NUMBER("solomon,col-offset", 33) },
	  "solomon,col-offset is 33, but must be 0 to 32" },
	{ "the first error is the one told", SSD1306_MODEL(SSD1306),
	  { NUMBER("solomon,page-offset", 8), NUMBER("solomon,dclk-div", 0) },
	  "solomon,page-offset is 8, but must be 0 to 7" },
	{ "a list for a number", SSD1306_MODEL(SSD1306),
	  { PROPERTY_ENTRY_U32_ARRAY("solomon,height", two_numbers) },
	  "solomon,height must be one 32-bit number" },
	{ "an odd angle", SSD1306_MODEL(SSD1306), { NUMBER("rotation", 45) },
	  "rotation is 45, but must be 0, 90, 180 or 270" },
	{ "a pulse too wide", SSD1306_MODEL(SSD1305),
	  { PROPERTY_ENTRY_U8_ARRAY("solomon,lookup-table", bad_table) },
	  "solomon,lookup-table has 64, but each byte must be 31 to 63" },
	{ "another chip's pump voltage", SSD1306_MODEL(SSD1315),
	  { NUMBER("solomon,charge-pump-microvolt", 6000000) },
	  "solomon,charge-pump-microvolt is 6000000, but must be one of 7500000 8500000 9000000" },
	{ "no pump at all", SSD1306_MODEL(SSD1309),
	  { NUMBER("solomon,charge-pump-microvolt", 7500000) },
	  "solomon,charge-pump-microvolt is 7500000, but this ssd1309 runs on external VCC" },
	{ "an odd current", SSD1306_MODEL(SSD1315),
	  { NUMBER("solomon,internal-iref-microamp", 20) },
	  "solomon,internal-iref-microamp is 20, but must be 19 or 30, or 0 for none" },
	{ "128 rows suggest the SH1107", SSD1306_MODEL(SH1106), { NUMBER("solomon,height", 128) },
	  "solomon,height is 128, but must be 1 to 64" SUGGESTION },
	{ "64 by 128 may be the wrong way round", SSD1306_MODEL(SSD1306),
	  { NUMBER("solomon,width", 64), NUMBER("solomon,height", 128) },
	  "solomon,height is 128, but must be 16 to 64; width and height may be swapped"
	  SUGGESTION },
	{ "the SH1107 has whole pages", SSD1306_MODEL(SH1107), { NUMBER("solomon,height", 100) },
	  "solomon,height is 100, but must be a multiple of 8" },
	{ "the SH1107's converter has one voltage", SSD1306_MODEL(SH1107_M5STACK),
	  { NUMBER("solomon,charge-pump-microvolt", 9000000) },
	  "solomon,charge-pump-microvolt is 9000000, but the sh1107 has no choice of voltage" },
};

KUNIT_ARRAY_PARAM_DESC(props_cases, props_cases, name);

static void summarise(const struct ssd1306_description *d, char *text, size_t size)
{
	const struct ssd1306_panel *p = &d->panel;
	size_t n;

	n = scnprintf(text, size, "%ux%u+%u+%u com+%u%s%s%s%s%s %ux%umm%s", p->width, p->height,
		      p->first_column, p->first_page, p->com_offset,
		      p->segment_remap ? " remap" : "", p->com_reversed ? " reversed" : "",
		      p->com_sequential ? " sequential" : "", p->com_swapped ? " swapped" : "",
		      p->transposed ? " transposed" : "", p->width_mm, p->height_mm,
		      p->external_vcc ? " external" : "");
	if (p->pulse_widths[0] != 0x31)
		n += scnprintf(text + n, size - n, " widths %4phN", p->pulse_widths);
	if (p->iref_microamp)
		n += scnprintf(text + n, size - n, " iref %u", p->iref_microamp);
	if (d->ignored)
		scnprintf(text + n, size - n, " ignoring %s", d->ignored);
}

static int describe(struct kunit *test, struct ssd1306_description *description,
		    const struct ssd1306_model *model, const struct property_entry *properties)
{
	struct fwnode_handle *node = fwnode_create_software_node(properties, NULL);
	int err;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, node);
	err = ssd1306_describe(description, node, model, 0);
	fwnode_remove_software_node(node);

	return err;
}

static void parses(struct kunit *test)
{
	const struct props_case *c = test->param_value;
	struct ssd1306_description description;
	char text[sizeof(description.error)];

	if (describe(test, &description, c->model, c->properties))
		strscpy(text, description.error, sizeof(text));
	else
		summarise(&description, text, sizeof(text));

	KUNIT_EXPECT_STREQ(test, text, c->expected);
}

static void accepted_numbers_fit_the_chip(struct kunit *test)
{
	static const char * const names[] = {
		"solomon,width", "solomon,height", "solomon,col-offset", "solomon,page-offset",
		"solomon,com-offset", "solomon,dclk-div", "width", "height", "sinowealth,width",
		"buswidth", "rotation",
	};
	struct property_entry *entries = test_alloc(test, 5 * sizeof(*entries));
	struct ssd1306_description d;
	const struct ssd1306_panel *panel = &d.panel;
	unsigned int round, i, accepted = 0;
	struct rnd_state random;

	prandom_seed_state(&random, 7);
	for (round = 0; round < 1000; round++) {
		const struct ssd1306_model *model = &ssd1306_models[round % SSD1306_MODEL_COUNT];
		const struct ssd1306_geometry *ram = &model->chip->geometry;

		for (i = 0; i < 4; i++) {
			const char *name = names[random_in(&random, 0, ARRAY_SIZE(names) - 1)];
			u32 value = prandom_u32_state(&random);

			value >>= random_in(&random, 0, 9) ? random_in(&random, 24, 28) : 0;
			entries[i] = NUMBER(i <= round % 4 ? name : "other", value);
		}

		if (describe(test, &d, model, entries)) {
			KUNIT_ASSERT_NOT_NULL(test, strstr(d.error, ", but must be "));
			continue;
		}

		accepted++;
		KUNIT_ASSERT_GE(test, panel->width, 1);
		KUNIT_ASSERT_LE(test, panel->first_column, ram->columns - panel->width);
		KUNIT_ASSERT_GE(test, panel->height, model->chip->min_rows);
		KUNIT_ASSERT_LE(test, panel->height, ram->rows);
		KUNIT_ASSERT_LE(test, panel->scanned_lines, ssd1306_ram_lines(ram));
		KUNIT_ASSERT_LT(test, panel->first_page, ssd1306_ram_pages(ram));
		KUNIT_ASSERT_GT(test, ssd1306_refresh_millihz(panel, &d.controls.chip), 0);
	}

	KUNIT_EXPECT_GT(test, accepted, 100);
}

static struct kunit_case props_tests[] = {
	KUNIT_CASE_PARAM(parses, props_cases_gen_params),
	KUNIT_CASE(accepted_numbers_fit_the_chip),
	{ }
};

static struct kunit_suite props_suite = {
	.name = "ssd1306_props",
	.test_cases = props_tests,
};

kunit_test_suite(props_suite);
