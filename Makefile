# SPDX-License-Identifier: GPL-2.0-only
# `make help` lists the targets.

KDIR ?= /lib/modules/$(shell uname -r)/build
MODULE_DIR ?= build/module
OVERLAY_DIR ?= build/overlays
CHIP ?= lc75848
PREFIX ?= /usr/local

driver := drivers/auxdisplay/lc758xx
version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
python := PYTHONPATH=scripts /usr/bin/python3
pytest := $(python) -m pytest --dist=loadgroup
sources := dt-bindings/overlays
names := $(basename $(notdir $(wildcard $(sources)/chips/* $(sources)/faceplates/*)))
overlays := $(foreach name,$(sort $(names)),$(OVERLAY_DIR)/$(name) $(OVERLAY_DIR)/$(name)-spi)

.PHONY: module overlays tools install uninstall deb demo test kunit prepare-full test-full lint \
	bench clean help
.DELETE_ON_ERROR:

# kbuild writes beside its sources, so it is given links to them. It does not
# notice another KDIR, so objects made for a different one are removed.
module: ## build/module/lc758xx.ko, for KDIR (the default target)
	@scripts/check-kernel "$(KDIR)"
	@mkdir -p "$(MODULE_DIR)/tests"
	@find "$(MODULE_DIR)" -xtype l -delete
	@cp -rsf "$(CURDIR)/$(driver)/." "$(MODULE_DIR)"
	$(if $(KUNIT),@cp -rsf "$(CURDIR)/kunit/." "$(MODULE_DIR)/tests")
	$(if $(KUNIT),@ln -sf ../compat/Kbuild.tests "$(MODULE_DIR)/tests/Kbuild")
	@cd "$(MODULE_DIR)" && kdir="$(realpath $(KDIR))" && \
		{ [ "$$(cat .kdir 2>/dev/null)" = "$$kdir" ] || find . -name '*.o' -delete; } && \
		echo "$$kdir" >.kdir
	$(MAKE) -C "$(KDIR)" M="$(abspath $(MODULE_DIR))" LC758XX_VERSION=$(version) modules

overlays: $(overlays:=.dtbo) $(OVERLAY_DIR)/README ## build/overlays/*.dtbo, and their README

$(overlays:=.dts): $(OVERLAY_DIR)/%.dts: $(sources)/overlay.dts $(wildcard $(sources)/*/*)
	@mkdir -p $(@D)
	@name=$(*:-spi=); case $$name in *-*) folder=faceplates;; *) folder=chips plain=-DPLAIN;; esac; \
	cpp -C -nostdinc -undef -x assembler-with-cpp -I$(sources) -idirafter /usr/include $$plain \
		-DBUS='"parts/bus-$(if $(filter %-spi,$*),spi,gpio).dtsi"' \
		-DSOURCE="\"$$folder/$$name.dtsi\"" -o $@ $<

# The Pi's parameters and dormant fragments are not what two of dtc's checks expect.
$(OVERLAY_DIR)/%.dtbo: $(OVERLAY_DIR)/%.dts
	dtc -@ -Wno-label_is_string -Wno-unit_address_vs_reg -I dts -O dtb -o $@ $<

$(OVERLAY_DIR)/README: scripts/overlay-readme $(overlays:=.dts)
	@$^ >$@

tools: overlays ## build/tools/lc758xx
	$(MAKE) -C tools

install: ## the module through DKMS, the overlays, the udev rule and the command
	@scripts/install install "$(DESTDIR)" "$(PREFIX)"

uninstall: ## remove all that
	@scripts/install uninstall "$(DESTDIR)" "$(PREFIX)"

deb: ## the same as a Debian package, in build/deb/
	@scripts/setup deb
	@scripts/make-deb build/deb

demo: ## boot an emulated Pi and draw its display; CHIP=lc75847 picks another overlay
	@scripts/setup demo
	@$(python) -m emu.demo "$(CHIP)"

test: ## KUnit and the system tests, on 6.12; TESTS=scripts/tests/test_text.py runs one file
	@scripts/setup test
	@$(python) -m emu.prepare test
	$(pytest) --numprocesses=2 -m 'not full' $(TESTS)

kunit: ## KUnit alone; SUITE=keys runs one suite
	@scripts/setup test
	@$(python) -m emu.kunit $(SUITE)

prepare-full:
	@scripts/setup all
	@$(python) -m emu.prepare full

# The third worker uses a core while another waits for a player or a download.
test-full: prepare-full ## after that: the newest kernel, stress, packaging, the export and coverage
	@rm -rf build/coverage
	$(pytest) --numprocesses=3 -m full
	@$(python) -m emu.coverage

lint: ## checkpatch, sparse, W=1, clang-tidy, shellcheck, flake8 and mypy
	@scripts/setup all
	@$(python) -m emu.lint

bench: ## clocks, pin writes, time and memory, on the emulated Pi
	@scripts/setup test
	@$(python) -m emu.bench $(SECONDS)

clean: ## remove build/
	rm -rf build

help:
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 12
