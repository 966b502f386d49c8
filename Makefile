# SPDX-License-Identifier: GPL-2.0-only
# "make help" lists the targets. Kbuild, beside this file, lists the modules.

KVER ?= $(shell uname -r)
# Yocto's name for it is KERNEL_SRC.
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(KVER)/build)
PREFIX ?= /usr/local
DTC ?= dtc

# A KDIR that was named belongs to no kernel that DKMS knows of.
ifneq ($(origin KDIR)$(KERNEL_SRC),file)
DKMS ?= no
endif

kbuild = $(MAKE) -C "$(KDIR)"
installer = KDIR="$(KDIR)" KVER="$(KVER)" DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" \
	DKMS="$(DKMS)" DTC="$(DTC)" MAKE="$(MAKE)" packaging/install
overlays := $(patsubst %.dts,%.dtbo,$(wildcard dts/*.dts))

.PHONY: modules modules_install emulator dtbs headers clean install uninstall load unload deb \
	demo test check lint test-slow test-kernels bench help

modules: headers ## the driver, for the running kernel or KVER or KDIR (the default)
	+$(kbuild) M="$(CURDIR)" modules

modules_install: headers ## Kbuild's own installation of the modules, as Yocto calls it
	+$(kbuild) M="$(CURDIR)" modules_install

emulator: headers ## the emulated panel, emulator/oled_emu.ko
	+$(kbuild) M="$(CURDIR)/emulator" modules

headers:
	@test -f "$(KDIR)/Makefile" || { \
		echo "There are no kernel headers in $(KDIR)."; \
		echo "Install them (apt install linux-headers-$(KVER)), or set KDIR."; \
		exit 1; } >&2

dtbs: $(overlays) ## the overlays, dts/*.dtbo

dts/%.dtbo: dts/%.dts $(wildcard dts/*.dtsi)
	$(DTC) -@ -I dts -O dtb -o $@ $<

clean: ## remove what was built in this folder
	rm -rf build .tmp_* .detected */.detected
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name '.*.d' -o -name '*.dtbo' \
		-o -name Module.symvers -o -name modules.order -o -name detected.h \) \
		-exec rm -f {} +

install: ## modules, overlays, udev rules and manual (DESTDIR, PREFIX, DKMS=no)
	+@$(installer) install

uninstall: ## undo that
	+@$(installer) uninstall

load: modules ## insmod the modules from here (PARAMS="heal_ms=0")
	@scripts/load $(PARAMS)

unload: ## rmmod them
	@scripts/load --unload

deb: ## Debian packages of the driver and of oledctl, in build/ (DEB_HOST_ARCH=armhf)
	@scripts/deb

demo: ## a console on an emulated panel under QEMU (BUS=spi, SHARE=folder)
	@scripts/check-host amd64 arm64
	@scripts/install-packages demo/packages.txt tools/packages.txt
	@/usr/bin/python3 -m demo $(if $(BUS),--bus $(BUS)) --share "$(or $(SHARE),$(PWD),$(CURDIR))"

test: ## lint, KUnit and end-to-end tests (TEST=name, KERNEL=6.1-amd64, JOBS=1)
	@scripts/test

check: ## the quick part: lint of the changed files, KUnit and the main path
	@scripts/test --check

lint: ## only the lint
	@TEST=lint scripts/test

test-slow: ## the tests that are too slow for "make test"
	@scripts/test --slow

test-kernels: ## the end-to-end tests on each of Debian's kernels
	@scripts/test --kernels

bench: ## bus traffic and CPU cost beside other drivers (SCENES=folder, OPTIONS=--help)
	@scripts/check-host amd64
	@scripts/install-packages demo/packages.txt tests/packages.txt tools/packages.txt \
		bench/packages.txt
	@/usr/bin/python3 -m bench $(OPTIONS)
	@$(if $(OPTIONS)$(SCENES),,/usr/bin/python3 -m bench.status)

help: ## this list
	@awk -F ':.* ## ' '/^[a-z-]+:.* ## / { printf "%-16s %s\n", $$1, $$2 }' Makefile
