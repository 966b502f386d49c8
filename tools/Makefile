# SPDX-License-Identifier: GPL-2.0-only

PREFIX ?= /usr/local
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
O ?= ../build/tools

libraries := glib-2.0 fontconfig freetype2 raqm libunibreak GraphicsMagick
# libdrm gives headers only.
includes = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(libraries) libdrm))
warnings := -Wall -Wextra -Wshadow -Wmissing-prototypes -Wno-missing-field-initializers
objects := $(patsubst %.c,$(O)/%.o,$(wildcard *.c */*.c))

root := $(DESTDIR)$(PREFIX)
program := $(root)/bin/oledctl
example := $(root)/bin/oled-status
manual := $(root)/share/man/man1/oledctl.1
example_manual := $(root)/share/man/man1/oled-status.1
completion := $(root)/share/bash-completion/completions/oledctl
unit := $(root)/lib/systemd/system/oled-status.service

.PHONY: all install uninstall clean

all: $(O)/oledctl

$(O)/oledctl: $(objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(shell $(PKG_CONFIG) --libs $(libraries))

$(O)/%.o: %.c Makefile | $(O)/checked
	@mkdir -p $(@D)
	$(CC) -std=gnu11 -D_GNU_SOURCE -I. $(warnings) $(includes) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(O)/checked:
	@$(PKG_CONFIG) --print-errors --exists $(libraries) libdrm || \
		{ echo "Install the packages that $(CURDIR)/packages.txt lists." >&2; exit 1; }
	@mkdir -p $(O) && touch $@

install: all
	install -D $(O)/oledctl "$(program)"
	install -D oled-status "$(example)"
	install -D -m 644 man/oledctl.1 "$(manual)"
	ln -sf oledctl.1 "$(example_manual)"
	install -D -m 644 oledctl.bash "$(completion)"
	install -D -m 644 oled-status.service "$(unit)"
	sed -i 's|/usr/bin/|$(PREFIX)/bin/|' "$(unit)"

uninstall:
	rm -f "$(program)" "$(example)" "$(manual)" "$(example_manual)" "$(completion)" "$(unit)"

clean:
	rm -f $(O)/oledctl $(O)/checked $(objects) $(objects:.o=.d)

-include $(objects:.o=.d)
