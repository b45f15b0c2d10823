# SPDX-License-Identifier: GPL-2.0-only

O ?= ../build/tools
CFLAGS ?= -O2 -g
flags := -std=gnu11 -D_GNU_SOURCE -I. -Wall -Wextra -Wno-missing-field-initializers

model: $(O)/libmodel.so

$(O)/libmodel.so: binding.c $(wildcard model/*.[ch] glass/*.[ch])
	@mkdir -p $(@D)
	$(CC) $(flags) $(CPPFLAGS) $(CFLAGS) -shared -fPIC -o $@.$$$$ $(filter %.c,$^) && mv $@.$$$$ $@

.PHONY: model
