// SPDX-License-Identifier: GPL-2.0-only
/* What each key does in a menu, so that it can be worked with whichever keys there are. */
#include "draw/menu/bindings.h"

#define ROLE(name) (1U << ROLE_##name)

static unsigned int take(unsigned int *spare, unsigned int wanted)
{
	wanted &= *spare;
	*spare &= ~wanted;
	return wanted;
}

static unsigned int take_first(unsigned int *spare)
{
	return take(spare, *spare & -*spare);
}

struct bindings bindings_for(unsigned int roles)
{
	const unsigned int sideways = ROLE(LEFT) | ROLE(RIGHT);
	struct bindings bindings = {};
	unsigned int spare = roles;

	bindings.up = take(&spare, ROLE(UP));
	bindings.down = take(&spare, ROLE(DOWN));
	if (!bindings.up && !bindings.down && (roles & sideways) == sideways) {
		bindings.up = take(&spare, ROLE(LEFT));
		bindings.down = take(&spare, ROLE(RIGHT));
	}
	if (!bindings.up && !bindings.down)
		bindings.down = take_first(&spare);
	bindings.choose = take(&spare, ROLE(PRESS) | ROLE(RIGHT) | ROLE(A)) ?: take_first(&spare);
	bindings.back = take(&spare, ROLE(BACK) | ROLE(LEFT) | ROLE(B)) ?: take_first(&spare);
	if (!bindings.choose)
		bindings.long_choose = bindings.up | bindings.down;
	else if (!bindings.back)
		bindings.long_back = bindings.choose;
	return bindings;
}

enum action bindings_action(const struct bindings *bindings, const struct key_press *press)
{
	unsigned int role = 1U << press->role;

	if (role & (press->is_long ? bindings->long_choose : bindings->choose))
		return ACTION_CHOOSE;
	if (role & (press->is_long ? bindings->long_back : bindings->back))
		return ACTION_BACK;
	return role & bindings->up ? ACTION_UP : role & bindings->down ? ACTION_DOWN : ACTION_NONE;
}
