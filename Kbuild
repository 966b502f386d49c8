# SPDX-License-Identifier: GPL-2.0-only

# Outside a kernel tree nothing reads Kconfig, so its dependencies are checked here.
# "make clean" reads no configuration at all.
ifneq ($(and $(KBUILD_EXTMOD),$(CONFIG_MODULES)),)
ssd1306-needs := DRM DRM_KMS_HELPER DRM_GEM_SHMEM_HELPER BACKLIGHT_CLASS_DEVICE
ssd1306-lacks := $(strip $(foreach option,$(ssd1306-needs),$(if $(CONFIG_$(option)),,CONFIG_$(option))))
ifneq ($(ssd1306-lacks),)
$(error this kernel lacks $(ssd1306-lacks); see Documentation/kernels.md)
endif

ssd1306-with = $(if $(CONFIG_$(1)),m,$(warning this kernel lacks CONFIG_$(1), so $(2).ko is left out))
CONFIG_DRM_SSD1306 := m
CONFIG_DRM_SSD1306_I2C := $(call ssd1306-with,I2C,ssd1306_bus_i2c)
CONFIG_DRM_SSD1306_SPI := $(call ssd1306-with,SPI_MASTER,ssd1306_bus_spi)
CONFIG_DRM_SSD1306_PARALLEL := $(call ssd1306-with,GPIOLIB,ssd1306_bus_parallel)
endif

ssd1306-dir := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))

obj-$(CONFIG_DRM_SSD1306) += ssd1306_drm.o
obj-$(CONFIG_DRM_SSD1306_I2C) += ssd1306_bus_i2c.o
obj-$(CONFIG_DRM_SSD1306_SPI) += ssd1306_bus_spi.o
obj-$(CONFIG_DRM_SSD1306_PARALLEL) += ssd1306_bus_parallel.o
obj-$(CONFIG_DRM_SSD1306_KUNIT_TEST) += kunit/

ssd1306_drm-y := \
	drm_ssd1306.o \
	core/bus/power.o \
	core/chip/chip.o \
	core/chip/command.o \
	core/chip/glass.o \
	core/chip/model.o \
	core/chip/panel.o \
	core/chip/parser.o \
	core/chip/props.o \
	core/device/debugfs.o \
	core/device/device.o \
	core/device/fb.o \
	core/device/fbdev.o \
	core/device/plane.o \
	core/device/sysfs.o \
	core/flush/flush.o \
	core/flush/wanted.o \
	core/link/health.o \
	core/link/link.o \
	core/link/readback.o \
	core/link/repair.o \
	core/link/sequence.o \
	core/picture/convert.o \
	core/picture/place.o \
	core/plan/pointer.o \
	core/plan/ram.o \
	core/plan/stale.o \
	core/plan/start_line.o \
	core/plan/windows.o
ssd1306_drm-$(CONFIG_DRM_FBDEV_EMULATION) += core/device/fbdev_damage.o

ccflags-y += -I$(ssd1306-dir) -DSSD1306_VERSION='"$(shell cat $(ssd1306-dir)/VERSION)"'

include $(dir $(lastword $(MAKEFILE_LIST)))compat/Kbuild.include
