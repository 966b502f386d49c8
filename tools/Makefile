# SPDX-License-Identifier: GPL-2.0-only

PREFIX ?= /usr/local
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
O ?= ../build/tools

# oledctl links GLib alone. It becomes oledctl-draw for a command that needs fonts or pictures,
# and oledctl-run for "run". An appliance may build fewer: make PROGRAMS=oledctl
PROGRAMS ?= oledctl oledctl-draw oledctl-run

# What each needs, by the names that pkg-config knows.
oledctl-packages := glib-2.0
oledctl-draw-packages := glib-2.0 fontconfig freetype2 raqm libunibreak libqrencode \
	libpng libjpeg libwebp libwebpdemux libdrm
oledctl-run-packages := glib-2.0 fuse3
# The makers of these ship no file for pkg-config, so a header shows that they are there.
oledctl-draw-headers := gif_lib.h netpbm/pam.h stb/stb_image.h
oledctl-draw-libraries := -lgif -lnetpbm -lstb -lm -ldl

unknown := $(filter-out oledctl oledctl-draw oledctl-run,$(PROGRAMS))
$(if $(unknown),$(error PROGRAMS has '$(unknown)': choose from oledctl oledctl-draw oledctl-run))

packages := $(sort $(foreach name,oledctl $(PROGRAMS),$($(name)-packages)))
headers := $(foreach name,$(PROGRAMS),$($(name)-headers))
version := $(shell cat ../VERSION)

includes = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(packages)))
warnings := -Wall -Wextra -Wshadow -Wmissing-prototypes -Wno-missing-field-initializers
compile = $(CC) -std=gnu11 -D_GNU_SOURCE -DOLEDCTL_VERSION='"$(version)"' -I. $(warnings) \
	$(includes) -ffunction-sections $(CPPFLAGS) $(CFLAGS) -MMD -MP -c
# libdrm gives headers only.
link = $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--gc-sections -o $@ $^ \
	$(shell $(PKG_CONFIG) --libs $(filter-out libdrm,$($(@F)-packages))) $($(@F)-libraries)

# The sources that compile with GLib alone. A program takes from them what it calls.
light_sources := $(filter-out panel/console_font.c panel/message%.c panel/screen.c, \
	$(wildcard panel/*.c setup/*.c support/*.c)) picture/bitmap.c text/charset.c \
	$(patsubst %,commands/%.c,control desktop doctor list overlay restore)

objects_of = $(patsubst %.c,$(O)/%.o,$(1))
run_objects := $(call objects_of,$(wildcard run/*.c))
draw_objects := $(filter-out $(run_objects),$(call objects_of,$(wildcard *.c */*.c)))
# The tables of commands are compiled once more, without the commands that draw.
table_objects := $(O)/light/main.o $(O)/light/commands/setup_commands.o
objects := $(draw_objects) $(run_objects) $(table_objects)
checked := $(O)/checked-$(subst $() ,-,$(sort $(PROGRAMS)))

root := $(DESTDIR)$(PREFIX)
program := $(root)/bin/oledctl
private := $(root)/libexec/oledctl
example := $(root)/bin/oled-status
pages := $(notdir $(wildcard man/*))
manual := $(root)/share/man/man1
completion := $(root)/share/bash-completion/completions/oledctl
units := $(wildcard *.service)
unit_folder := $(root)/lib/systemd/system

# The files of Debian's font packages that oledctl uses. Its own package carries them, since
# those packages are over three times as large.
font_packages := fonts-misaki fonts-spleen fonts-terminus-otb fonts-unifont xfonts-base
fixed_sizes := 4x6 5x7 5x8 6x9 6x10 6x12 6x13 6x13B 7x13 7x13B 7x14 7x14B 8x13 8x13B 9x15 9x15B \
	9x18 9x18B 10x20
fonts := opentype/unifont/unifont.otf opentype/unifont/unifont_upper.otf \
	opentype/terminus/terminus-normal.otb opentype/terminus/terminus-bold.otb \
	truetype/misaki/misaki_gothic.ttf $(patsubst %,X11/misc/%.pcf.gz,spleen-5x8 $(fixed_sizes))

.PHONY: all install install-fonts font-sources uninstall clean

all: $(addprefix $(O)/,oledctl $(PROGRAMS))

$(O)/oledctl: $(table_objects) $(O)/light.a
	$(link)

$(O)/oledctl-draw: $(draw_objects)
	$(link)

$(O)/oledctl-run: $(run_objects) $(O)/light.a
	$(link)

$(O)/light.a: $(call objects_of,$(light_sources))
$(O)/all.a: $(draw_objects) $(run_objects)
$(O)/light.a $(O)/all.a:
	@rm -f $@
	$(AR) qcs $@ $^

$(O)/light/%.o: %.c Makefile ../VERSION | $(checked)
	@mkdir -p $(@D)
	$(compile) -DWITHOUT_DRAWING -o $@ $<

$(O)/%.o: %.c Makefile ../VERSION | $(checked)
	@mkdir -p $(@D)
	$(compile) -o $@ $<

$(checked): Makefile
	@lacks=; \
	for tool in $(firstword $(CC)) $(firstword $(foreach word,$(PKG_CONFIG),\
			$(if $(findstring =,$(word)),,$(word)))); do \
		command -v $$tool >/dev/null || lacks="$$lacks $$tool"; \
	done; \
	[ "$$lacks" ] || { \
		for package in $(packages); do \
			$(PKG_CONFIG) --exists $$package || lacks="$$lacks $$package"; \
		done; \
		flags=$$($(PKG_CONFIG) --cflags $(packages) 2>/dev/null); \
		for header in $(headers); do \
			$(CC) $$flags $(CPPFLAGS) $(CFLAGS) -w -E -include $$header -x c /dev/null \
				>/dev/null 2>&1 || lacks="$$lacks $$header"; \
		done; }; \
	[ ! "$$lacks" ] || { \
		echo "To build $(strip $(PROGRAMS)), this system lacks:$$lacks"; \
		echo "On Debian and Ubuntu: sudo apt build-dep $(abspath ..)"; \
		echo "The commands that do not draw need GLib alone: make PROGRAMS=oledctl"; \
		exit 1; } >&2
	@mkdir -p $(O) && touch $@

install: all
	install -D $(O)/oledctl "$(program)"
	for name in $(filter-out oledctl,$(PROGRAMS)); do \
		install -D $(O)/$$name "$(private)/$$name" || exit; \
	done
	install -D oled-status "$(example)"
	install -d "$(manual)"
	install -m 644 $(pages:%=man/%) "$(manual)"
	ln -sf oledctl-status.1 "$(manual)/oled-status.1"
	install -D -m 644 oledctl.bash "$(completion)"
	install -D -m 644 -t "$(unit_folder)" $(units)
	sed -i 's|/usr/bin/oled|$(PREFIX)/bin/oled|' $(units:%="$(unit_folder)/%")

install-fonts:
	install -d "$(root)/share/fonts/oledctl"
	install -m 644 $(fonts:%=/usr/share/fonts/%) "$(root)/share/fonts/oledctl"
	for package in $(font_packages); do \
		install -D -m 644 /usr/share/doc/$$package/copyright \
			"$(root)/share/doc/oledctl/copyright.$$package" || exit; \
	done

font-sources:
	@dpkg-query -W -f '$${source:Package} (= $${source:Version}), ' $(font_packages)

uninstall:
	rm -f "$(program)" "$(example)" "$(completion)" $(units:%="$(unit_folder)/%")
	rm -f $(pages:%="$(manual)/%") "$(manual)/oled-status.1"
	rm -rf "$(private)"

clean:
	rm -f $(addprefix $(O)/,oledctl oledctl-draw oledctl-run all.a light.a checked-*)
	rm -f $(objects) $(objects:.o=.d)

-include $(objects:.o=.d)
