# SPDX-License-Identifier: GPL-2.0-only

PREFIX ?= /usr/local
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
O ?= ../build/tools

libraries := glib-2.0 fontconfig freetype2 raqm libunibreak libqrencode \
	libpng libjpeg libgif libwebp libwebpdemux netpbm stb
# libdrm gives headers only.
includes = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(libraries) libdrm))
warnings := -Wall -Wextra -Wshadow -Wmissing-prototypes -Wno-missing-field-initializers
compile = $(CC) -std=gnu11 -D_GNU_SOURCE -I. $(warnings) $(includes) -ffunction-sections \
	$(CPPFLAGS) $(CFLAGS) -MMD -MP -c
link = $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--gc-sections

# There are two programs. oledctl links GLib alone, and becomes oledctl-draw for a command
# that needs fonts or pictures. The tables of commands are compiled once for each.
objects := $(patsubst %.c,$(O)/%.o,$(wildcard *.c */*.c))
light_objects := $(O)/light/main.o $(O)/light/commands/setup_commands.o

root := $(DESTDIR)$(PREFIX)
program := $(root)/bin/oledctl
private := $(root)/libexec/oledctl
example := $(root)/bin/oled-status
pages := $(notdir $(wildcard man/*))
manual := $(root)/share/man/man1
completion := $(root)/share/bash-completion/completions/oledctl
unit := $(root)/lib/systemd/system/oled-status.service

# The files of Debian's font packages that oledctl uses. Its own package carries them, since
# those packages are over three times as large.
font_packages := fonts-misaki fonts-spleen fonts-terminus-otb fonts-unifont xfonts-base
fixed_sizes := 4x6 5x7 5x8 6x9 6x10 6x12 6x13 6x13B 7x13 7x13B 7x14 7x14B 8x13 8x13B 9x15 9x15B \
	9x18 9x18B 10x20
fonts := opentype/unifont/unifont.otf opentype/unifont/unifont_upper.otf \
	opentype/terminus/terminus-normal.otb opentype/terminus/terminus-bold.otb \
	truetype/misaki/misaki_gothic.ttf $(patsubst %,X11/misc/%.pcf.gz,spleen-5x8 $(fixed_sizes))

.PHONY: all install install-fonts font-sources uninstall clean

all: $(O)/oledctl $(O)/oledctl-draw

$(O)/oledctl: $(light_objects) $(O)/all.a
	$(link) -o $@ $^ $(shell $(PKG_CONFIG) --libs glib-2.0)

$(O)/oledctl-draw: $(objects)
	$(link) -o $@ $^ $(shell $(PKG_CONFIG) --libs $(libraries)) -lm -ldl

$(O)/all.a: $(objects)
	@rm -f $@
	$(AR) qcs $@ $^

$(O)/light/%.o: %.c Makefile | $(O)/checked
	@mkdir -p $(@D)
	$(compile) -DWITHOUT_DRAWING -o $@ $<

$(O)/%.o: %.c Makefile | $(O)/checked
	@mkdir -p $(@D)
	$(compile) -o $@ $<

$(O)/checked:
	@$(PKG_CONFIG) --print-errors --exists $(libraries) libdrm || \
		{ echo "Install the packages that $(CURDIR)/packages.txt lists." >&2; exit 1; }
	@mkdir -p $(O) && touch $@

install: all
	install -D $(O)/oledctl "$(program)"
	install -D $(O)/oledctl-draw "$(private)/oledctl-draw"
	install -D oled-status "$(example)"
	install -d "$(manual)"
	install -m 644 $(pages:%=man/%) "$(manual)"
	ln -sf oledctl-status.1 "$(manual)/oled-status.1"
	install -D -m 644 oledctl.bash "$(completion)"
	install -D -m 644 oled-status.service "$(unit)"
	sed -i 's|/usr/bin/|$(PREFIX)/bin/|' "$(unit)"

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
	rm -f "$(program)" "$(example)" "$(completion)" "$(unit)"
	rm -f $(pages:%="$(manual)/%") "$(manual)/oled-status.1"
	rm -rf "$(private)"

clean:
	rm -f $(O)/oledctl $(O)/oledctl-draw $(O)/all.a $(O)/checked
	rm -f $(foreach object,$(objects) $(light_objects),$(object) $(object:.o=.d))

-include $(objects:.o=.d) $(light_objects:.o=.d)
