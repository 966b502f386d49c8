# SPDX-License-Identifier: GPL-2.0-only
# A program is all the C files of its folder. The needs.mk in a folder says what else it takes:
#   FOLDER.uses   our own libraries, which are folders too
#   FOLDER.needs  other libraries, by the names that pkg-config knows
#   FOLDER.wants  those that it can do without; the code finds HAVE_RAQM and the like defined

PREFIX ?= /usr/local
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
O ?= ../build/tools
# An appliance may build less: make PROGRAMS=oledctl, or make WITHOUT='gif jpeg'
PROGRAMS ?= oledctl oledctl-draw $(if $(call have,fuse3),oledctl-run)
WITHOUT ?=

include $(wildcard */needs.mk)

# have LIBRARY: its name, if it is there and not to be left out. Each is looked for once.
have = $(if $(filter undefined,$(origin $1.found)),$(eval $1.found := $(call look_for,$1)))$($1.found)
look_for = $(if $(filter $(WITHOUT),$1 $(1:lib%=%)),,$(shell $(if $($1.header),\
	$(CC) $(CPPFLAGS) $(CFLAGS) -w -E -include $($1.header) -x c /dev/null,\
	$(PKG_CONFIG) --exists '$1 $($1.version)') >/dev/null 2>&1 && echo $1))
# Each of these takes a list of folders, or of libraries.
with_uses = $1 $(foreach name,$1,$($(name).uses))
needs = $(sort $(foreach name,$1,$($(name).needs)))
wants = $(sort $(foreach name,$1,$($(name).wants)))
found = $(strip $(foreach name,$1,$(call have,$(name))))
libraries_of = $(call needs,$1) $(call found,$(call wants,$1))
packages = $(foreach name,$1,$(if $($(name).header),,$(name)))
objects = $(patsubst %.c,$(O)/objects/%.o,$(sort $(wildcard $(1:=/*.c) $(1:=/*/*.c))))

all_programs := oledctl oledctl-setup oledctl-run oledctl-draw oledctl-status
$(if $(filter-out $(all_programs),$(PROGRAMS)),$(error PROGRAMS may have only: $(all_programs)))
# These two need no library that the program beside them does not.
programs := $(sort oledctl oledctl-setup $(PROGRAMS) \
	$(if $(filter oledctl-draw,$(PROGRAMS)),oledctl-status))
folders := $(sort $(call with_uses,$(programs:oledctl-%=%)))
libraries := $(sort $(call libraries_of,$(folders)))
left_out := $(filter-out $(libraries),$(call wants,$(folders)))
lacking := $(shell for tool in $(firstword $(CC)) $(firstword $(foreach word,$(PKG_CONFIG),\
	$(if $(findstring =,$(word)),,$(word)))); do command -v $$tool >/dev/null || echo $$tool; done)
lacking := $(or $(lacking),$(filter-out $(call found,$(libraries)),$(libraries)))

warnings := -Wall -Wextra -Wshadow -Wmissing-prototypes -Wno-missing-field-initializers
defines := -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64 \
	-DOLEDCTL_VERSION=\"$(shell cat ../VERSION)\" \
	$(shell for name in $(patsubst lib%,%,$(filter $(libraries),$(call wants,$(folders)))); do \
		echo -DHAVE_$$(echo $$name | tr a-z.- A-Z__); done)
includes := $(patsubst -I%,-isystem %,$(if $(lacking),,\
	$(shell $(PKG_CONFIG) --cflags $(call packages,$(libraries)))))
compile = $(CC) -std=gnu11 $(defines) -I. $(warnings) $(includes) -ffunction-sections \
	$(CPPFLAGS) $(CFLAGS) -MMD -MP -c
link_flags = $(shell $(PKG_CONFIG) --libs $(call packages,$1)) \
	$(addprefix -l,$(filter-out $(call packages,$1),$1))

root := $(DESTDIR)$(PREFIX)
program := $(root)/bin/oledctl
private := $(root)/libexec/oledctl
example := $(root)/bin/oled-status
pages := $(notdir $(wildcard man/*))
manual := $(root)/share/man/man1
completion := $(root)/share/bash-completion/completions/oledctl
units := $(notdir $(wildcard data/*.service))
unit_folder := $(root)/lib/systemd/system

# The files of Debian's font packages that oledctl uses. Its own package carries them, since
# those packages are over three times as large.
font_packages := fonts-misaki fonts-spleen fonts-terminus-otb fonts-unifont xfonts-base
fixed_sizes := 4x6 5x7 5x8 6x9 6x10 6x12 6x13 6x13B 7x13 7x13B 7x14 7x14B 8x13 8x13B 9x15 9x15B \
	9x18 9x18B 10x20
fonts := opentype/unifont/unifont.otf opentype/unifont/unifont_upper.otf \
	opentype/terminus/terminus-normal.otb opentype/terminus/terminus-bold.otb \
	truetype/misaki/misaki_gothic.ttf $(patsubst %,X11/misc/%.pcf.gz,spleen-5x8 $(fixed_sizes))

.PHONY: all install install-fonts font-sources uninstall clean FORCE
.SECONDEXPANSION:
.SECONDARY:

all: $(addprefix $(O)/,$(programs))

$(addprefix $(O)/,$(programs)): folder = $(@F:oledctl-%=%)
$(addprefix $(O)/,$(programs)): $$(call objects,$$(folder)) $$(patsubst %,$(O)/%.a,$$($$(folder).uses))
	$(CC) $(CFLAGS) -Wl,--gc-sections,--as-needed $(LDFLAGS) -o $@ $^ \
		$(call link_flags,$(call libraries_of,$(call with_uses,$(folder))))

$(O)/%.a: $$(call objects,$$*)
	@rm -f $@
	$(AR) qcs $@ $^

$(O)/objects/%.o: %.c $(O)/configuration
	@mkdir -p $(@D)
	$(compile) -o $@ $<

# It changes, and so all is compiled again, when a library has come or gone.
$(O)/configuration: FORCE
	@[ ! "$(lacking)" ] || { \
		echo "To build $(programs), this system lacks: $(lacking)"; \
		echo "On Debian and Ubuntu: sudo apt build-dep $(abspath ..)"; \
		echo "The commands that do not draw need GLib alone: make PROGRAMS=oledctl"; \
		exit 1; } >&2
	@mkdir -p $(@D)
	@echo '$(defines)' | cmp -s - $@ || { echo '$(defines)' >$@; \
		echo "Building $(programs)$(if $(left_out), without $(left_out))"; }

install: all
	install -D $(O)/oledctl "$(program)"
	install -d "$(private)" "$(manual)" "$(unit_folder)"
	install $(addprefix $(O)/,$(filter-out oledctl,$(programs))) "$(private)"
	install -D data/oled-status "$(example)"
	install -m 644 $(pages:%=man/%) "$(manual)"
	ln -sf oledctl-status.1 "$(manual)/oled-status.1"
	install -D -m 644 data/oledctl.bash "$(completion)"
	install -m 644 $(units:%=data/%) "$(unit_folder)"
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
	rm -rf $(O)/objects
	rm -f $(addprefix $(O)/,$(all_programs) graphics.a lib.a configuration)

-include $(patsubst %.o,%.d,$(call objects,$(folders)))
