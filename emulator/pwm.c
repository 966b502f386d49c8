// SPDX-License-Identifier: GPL-2.0-only
/* The board's PWM channels, which run the VCC converter of an SSD1307 module. */

#include <linux/pwm.h>

#include "../compat/emulator.h"
#include "emu.h"

static void emu_pwm_feed(struct emu_panel *panel, const struct pwm_state *state)
{
	unsigned int percent = pwm_get_relative_duty_cycle(state, 100);
	bool running = state->enabled && percent;
	struct model *m = &panel->model;

	emu_panel_sync_time(panel);
	if (running && percent != 50)
		model_complain(m, MODEL_BAD_POWER, "PWM duty of %u%%, not 50%%", percent);
	if (running != m->pwm_running)
		emu_traffic_event(panel, "pwm", running ? "on" : "off");
	model_set_pwm(m, running);
}

static int emu_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			 const struct pwm_state *state)
{
	struct emu_panel *panel;

	spin_lock_irq(&emu_lock);
	list_for_each_entry(panel, &emu_panels, node)
		if (panel->pwm == pwm->hwpwm)
			emu_pwm_feed(panel, state);
	spin_unlock_irq(&emu_lock);
	return 0;
}

static const struct pwm_ops emu_pwm_ops = {
	.apply = emu_pwm_apply,
};

/* Only a devicetree can lead a driver to a PWM. */
int emu_pwm_add(struct device *board)
{
	struct pwm_chip *chip;

	if (!IS_ENABLED(CONFIG_PWM) || !board->of_node)
		return 0;

	chip = emu_pwmchip_alloc(board, EMU_PWM_CHANNELS);
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = &emu_pwm_ops;
	return devm_pwmchip_add(board, chip);
}
