// SPDX-License-Identifier: GPL-2.0-only
/* Packing 9-bit words for SPI controllers that have only 8-bit ones. */

#include "core/bus/nine_bit.h"
#include "support.h"

struct pack_case {
	const char *name;
	struct ssd1306_write write;
	unsigned int length;
	const char *bytes;
};

static const struct pack_case pack_cases[] = {
	{ "nothing", { }, 0, "" },
	{ "eight commands", { "\xff\xff\xff\xff\xff\xff\xff\xff", 8 },
	  9, "\x7f\xbf\xdf\xef\xf7\xfb\xfd\xfe\xff" },
	{ "eight bytes of data", { NULL, 0, "\0\0\0\0\0\0\0\0", 8 },
	  9, "\x80\x40\x20\x10\x08\x04\x02\x01\x00" },
	{ "one command is padded with no-ops", { "\xaf", 1 },
	  9, "\x57\xb8\xdc\x6e\x37\x1b\x8d\xc6\xe3" },
	{ "a command and data", { "\xb0", 1, "\x55", 1 },
	  9, "\x58\x55\x5c\x6e\x37\x1b\x8d\xc6\xe3" },
};

KUNIT_ARRAY_PARAM_DESC(pack_cases, pack_cases, name);

static void packs(struct kunit *test)
{
	const struct pack_case *c = test->param_value;
	u8 out[SSD1306_GROUP_BYTES];

	KUNIT_ASSERT_EQ(test, ssd1306_nine_bit_pack(out, &c->write), c->length);
	KUNIT_EXPECT_MEMEQ(test, out, c->bytes, c->length);
}

static unsigned int read_word(const u8 *packed, unsigned int index)
{
	unsigned int bit, word = 0;

	for (bit = index * 9; bit < index * 9 + 9; bit++)
		word = word << 1 | (packed[bit / 8] >> (7 - bit % 8) & 1);

	return word;
}

static void every_length_unpacks_again(struct kunit *test)
{
	u8 bytes[32], out[36];
	struct rnd_state random;
	unsigned int total, i;

	prandom_seed_state(&random, 9);
	for (total = 1; total <= sizeof(bytes); total++) {
		unsigned int commands = random_in(&random, 0, total);
		struct ssd1306_write write = {
			bytes, commands, bytes + commands, total - commands
		};

		prandom_bytes_state(&random, bytes, sizeof(bytes));
		KUNIT_ASSERT_EQ(test, ssd1306_nine_bit_pack(out, &write), (total + 7) / 8 * 9);

		for (i = 0; i < round_up(total, 8); i++)
			KUNIT_ASSERT_EQ(test, read_word(out, i),
					i < total ? (i >= commands) << 8 | bytes[i] : 0x0e3);
	}
}

static struct kunit_case nine_bit_tests[] = {
	KUNIT_CASE_PARAM(packs, pack_cases_gen_params),
	KUNIT_CASE(every_length_unpacks_again),
	{ }
};

static struct kunit_suite nine_bit_suite = {
	.name = "ssd1306_nine_bit",
	.test_cases = nine_bit_tests,
};

kunit_test_suite(nine_bit_suite);
