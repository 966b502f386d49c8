// SPDX-License-Identifier: GPL-2.0-only
/* The names that an array cannot have in C, or in C++, in which Arduino sketches are written. */
#include <glib.h>

#include "draw/c_names.h"

static const char *const keywords[] = {
	"alignas", "alignof", "and", "and_eq", "asm", "auto", "bitand", "bitor", "bool", "break",
	"case", "catch", "char", "class", "co_await", "co_return", "co_yield", "compl", "concept",
	"const", "const_cast", "consteval", "constexpr", "constinit", "continue", "decltype",
	"default", "delete", "do", "double", "dynamic_cast", "else", "enum", "explicit", "export",
	"extern", "false", "float", "for", "friend", "goto", "if", "inline", "int", "long",
	"main", "mutable", "namespace", "new", "noexcept", "not", "not_eq", "NULL", "nullptr",
	"operator", "or", "or_eq", "private", "protected", "public", "register",
	"reinterpret_cast", "requires", "restrict", "return", "short", "signed", "sizeof",
	"static", "static_assert", "static_cast", "struct", "switch", "template", "this",
	"thread_local", "throw", "true", "try", "typedef", "typeid", "typename", "typeof",
	"typeof_unqual", "union", "unsigned", "using", "virtual", "void", "volatile", "while",
	"xor", "xor_eq", NULL
};

/* The compiler's own, and the types and macros of <stdint.h>. */
static const char *const patterns[] = {
	"^_[A-Z_]",
	"^(u?int.*|w?char[0-9]*|size)_t$",
	"^(U?INT.*|SIZE|PTRDIFF|WCHAR|WINT|SIG_ATOMIC)_(MIN|MAX|WIDTH)$",
};

bool is_reserved_in_c(const char *name)
{
	for (size_t i = 0; i < G_N_ELEMENTS(patterns); i++)
		if (g_regex_match_simple(patterns[i], name, G_REGEX_RAW, 0))
			return true;
	return g_strv_contains(keywords, name);
}
