// SPDX-License-Identifier: GPL-2.0-only
/* What oledctl check shows and asks, and the cure for each "no". */
#include <stdio.h>

#include "draw/check/ask.h"
#include "draw/check/takeover.h"
#include "draw/check/trials.h"
#include "graphics/canvas/test_card.h"
#include "lib/panel/symptoms.h"

#define SAVE	"sudo oledctl set --save "
#define SQUARE	4

static const struct panel *panel;
static struct bitmap *card;
static GString *answers;
static bool all_well = true;

static bool control_is(const char *control, const char *value)
{
	g_autofree char *now = takeover_get(control);

	return !g_strcmp0(now, value);
}

static void record(const char *name, const char *result)
{
	g_string_append_printf(answers, "%-18s %s\n", name, result);
}

/* Something that is off by default may fail without the panel being at fault. */
static enum answer ask_optional(const char *name, const char *question, animation animate)
{
	static const char * const words[] = { "yes", "no", "skipped" };
	enum answer answer;

	putchar('\n');
	answer = ask_yes_no(question, animate);
	record(name, words[answer]);
	return answer;
}

static enum answer ask(const char *name, const char *question, animation animate, const char *cure)
{
	enum answer answer = ask_optional(name, question, animate);

	if (answer == ANSWER_NO && cure)
		printf("  Cure: %s\n", cure);
	all_well &= answer != ANSWER_NO;
	return answer;
}

/* The owner's own choices would confuse every question. */
static void show_plainly(void)
{
	static const char * const settings[][2] = {
		{ "idle_ms", "0" }, { "shift_ms", "0" }, { "scroll", "off" }, { "fade", "off" },
		{ "zoom", "0" }, { "invert", "0" }, { "all_on", "0" }, { "brightness", "127" },
		{ "bl_power", "0" },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(settings); i++)
		takeover_set(settings[i][0], settings[i][1]);
	takeover_draw(card);
}

static void name_the_symptom(void)
{
	int count = 0, chosen;

	for (; symptoms[count].sight; count++)
		printf("  %2d  %s\n", count + 1, symptoms[count].sight);
	puts("   0  Nothing at all, or none of these");
	chosen = ask_number("Which is nearest to what you see?", count);
	record("symptom", chosen ? symptoms[chosen - 1].sight : "dark, or another");

	if (!chosen) {
		puts("  Cure: run sudo oledctl doctor, and then try " SAVE "plain_mode 1");
		return;
	}
	printf("  Likely cause: %s\n  Cure: %s\n", symptoms[chosen - 1].cause,
	       symptoms[chosen - 1].cure);
	puts("  To install a module, run sudo oledctl overlay MODULE --install and reboot.");
}

static void try_edges(void)
{
	if (ask("edges", "Is there a line along all four edges, and a solid wedge at the top left?",
		NULL, NULL) == ANSWER_NO)
		name_the_symptom();
}

static void hop_square(int n)
{
	g_autofree struct bitmap *frame = bitmap_new(panel->width, panel->height, DARK);
	g_autofree struct bitmap *square = bitmap_new(SQUARE, SQUARE, LIT);

	/* Strides that cross pages and groups of sixteen columns in every way. */
	bitmap_paste(frame, square, n * 13 % MAX(panel->width - SQUARE, 1),
		     n * 5 % MAX(panel->height - SQUARE, 1));
	takeover_draw(frame);
}

static void try_small_updates(void)
{
	ask("small_updates", "Does one small square hop about, leaving nothing behind?",
	    hop_square, SAVE "plain_mode 1");
}

/* It moves along both axes by turns, since the start line's depends on the chip and rotation. */
static void roll_card(int n)
{
	g_autofree struct bitmap *frame = bitmap_new(panel->width, panel->height, DARK);
	int down = (n / 40 * 20 + MIN(n % 40, 20)) * 3 % panel->height;
	int right = (n / 40 * 20 + MAX(n % 40 - 20, 0)) * 3 % panel->width;

	for (int copy = 0; copy < 4; copy++)
		bitmap_paste(frame, card, right - copy % 2 * panel->width,
			     down - copy / 2 * panel->height);
	takeover_draw(frame);
}

static void try_start_line(void)
{
	static const char question[] = "Does the card roll down and then sideways, staying whole?";
	bool in_use = control_is("start_line_scroll", "1");

	if (control_is("plain_mode", "1") || !takeover_set("start_line_scroll", "1")) {
		record("start_line", "not used");
		return;
	}
	if (in_use)
		ask("start_line", question, roll_card, SAVE "start_line_scroll 0");
	else if (ask_optional("start_line", question, roll_card) == ANSWER_YES)
		puts("  Then scrolling can be made faster: " SAVE "start_line_scroll 1");
	else
		puts("  Then leave start_line_scroll at 0, as it is.");

	/* If it has failed, it must not spoil the questions that follow. */
	takeover_set("start_line_scroll", "0");
}

/* heal_ms is left alone: it is every panel's, and once set it is no longer the default. */
static void try_repair(void)
{
	takeover_draw(card);
	if (control_is("plain_mode", "1") || control_is("heal_ms", "0"))
		record("still", "repair is off");
	else
		ask("still", "Watch for 20 seconds. Does the card stay quite still, with no blink?",
		    NULL, control_is("blinking_repair", "1") ? SAVE "blinking_repair 0" :
							       SAVE "heal_ms 0");
}

static void try_dimming(void)
{
	static const char question[] = "This is dimmer still. Can you see the card, in the shade?";
	bool in_use = control_is("deep_dim", "1");

	takeover_set("deep_dim", "0");
	takeover_set("brightness", "1");
	ask("dim", "This is the lowest brightness. Is the card dim, but whole?", NULL,
	    "keep brightness at 32 or more, and " SAVE "idle_action off");

	if (control_is("plain_mode", "1") || !takeover_set("deep_dim", "1"))
		record("deep_dim", "not used");
	else if (in_use)
		ask("deep_dim", question, NULL, SAVE "deep_dim 0");
	else if (ask_optional("deep_dim", question, NULL) == ANSWER_YES)
		puts("  Then it can be made that dim: " SAVE "deep_dim 1");
	else
		puts("  Then leave deep_dim at 0, as it is.");
	takeover_set("brightness", "127");
}

static void try_blanking(void)
{
	takeover_set("bl_power", "4");
	ask("blank", "Is the panel wholly dark now?", NULL,
	    "try " SAVE "plain_mode 1; if it stays lit, wire RES and install with --reset");
	takeover_set("bl_power", "0");
	ask("unblank", "Is the card back, just as it was?", NULL,
	    "wire RES and install with --reset; or install with --property write-only");
}

static void try_hardware_scroll(void)
{
	/* An SH1106 that was described as an SSD1306 has the control, but not the feature. */
	if (control_is("chip", "sh1106") || !takeover_set("scroll", "left")) {
		record("hardware_scroll", "not on this chip");
		return;
	}
	ask("hardware_scroll", "Does the card slide sideways, going round?", NULL,
	    "leave scroll at off. The chip may be a relative, such as ssd1315 or ssd1309.");
	takeover_set("scroll", "off");
}

/* Ask every question, adding the answers to the report. Return whether all is well. */
bool trials_run(const struct panel *chosen, GString *report)
{
	panel = chosen;
	answers = report;
	card = test_card_new(panel->width, panel->height);

	show_plainly();
	try_edges();
	try_small_updates();
	try_start_line();
	try_repair();
	try_dimming();
	try_blanking();
	try_hardware_scroll();

	g_clear_pointer(&card, g_free);
	return all_well;
}
