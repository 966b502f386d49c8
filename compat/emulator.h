/* SPDX-License-Identifier: GPL-2.0-only */
/* The differences between kernels that the emulator meets. */
#ifndef COMPAT_EMULATOR_H
#define COMPAT_EMULATOR_H

#include <linux/of.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>

#include "detected.h"

#ifdef HAVE_EMU_GPIO_SET_RESULT
#define EMU_GPIO_SET_RESULT int
#else
#define EMU_GPIO_SET_RESULT void
#endif

static inline int emu_overlay_fdt_apply(void *blob, u32 size, int *id)
{
#if !defined(CONFIG_OF_OVERLAY)
	return -EOPNOTSUPP;
#elif defined(HAVE_EMU_OVERLAY_BASE)
	return of_overlay_fdt_apply(blob, size, id, NULL);
#else
	return of_overlay_fdt_apply(blob, size, id);
#endif
}

static inline unsigned int emu_spi_chip_select(struct spi_device *spi)
{
#ifdef HAVE_EMU_SPI_GET_CHIPSELECT
	return spi_get_chipselect(spi, 0);
#else
	return spi->chip_select;
#endif
}

/* Kernels that track devm_allocated drop the last reference themselves. */
static inline void emu_spi_unregister_and_put(struct spi_controller *controller)
{
	spi_unregister_controller(controller);
#ifndef HAVE_EMU_SPI_DEVM_ALLOCATED
	spi_controller_put(controller);
#endif
}

static inline struct pwm_chip *emu_pwmchip_alloc(struct device *parent, unsigned int channels)
{
#ifdef HAVE_EMU_PWMCHIP_ALLOC
	return devm_pwmchip_alloc(parent, channels, 0);
#else
	struct pwm_chip *chip = devm_kzalloc(parent, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = parent;
	chip->npwm = channels;
	return chip;
#endif
}

#endif
