# SPDX-License-Identifier: GPL-2.0-only
# The lc758xx command. Other targets: model, lint, fuzz and install.

O ?= ../build/tools
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g
FUZZ_SECONDS ?= 30
version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' ../dkms.conf)
LDLIBS := -lfdt -lmpdclient -lsystemd

flags := -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I. -Wall -Wextra \
	-Wno-missing-field-initializers -DLC758XX_VERSION='"$(version)"'
headers := $(wildcard */*.h)
shared := $(wildcard model/*.c glass/*.c) $(addprefix base/,command.c dtb.c node.c utf8.c)
sources := main.c $(filter-out fuzz/% libmodel/%,$(wildcard */*.c))
objects := $(sources:%.c=$(O)/objects/%.o)
fuzzers := $(basename $(notdir $(wildcard fuzz/*.c)))
sanitize := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: model lint fuzz $(fuzzers:%=fuzz-%) install FORCE
.DELETE_ON_ERROR:

$(O)/lc758xx: $(objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(O)/objects/%.o: %.c $(O)/objects/flags
	@mkdir -p $(@D)
	$(CC) $(flags) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

-include $(objects:.o=.d)

# Changes with the compiler or its flags, so that objects of two builds are never mixed.
$(O)/objects/flags: export now = $(CC) -MMD $(flags) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)
$(O)/objects/flags: FORCE
	@mkdir -p $(@D)
	@[ "$$(cat $@ 2>/dev/null)" = "$$now" ] || printf '%s\n' "$$now" >$@

# For scripts/emu. It is renamed into place because another test may have it loaded.
model: $(O)/libmodel.so
$(O)/libmodel.so: libmodel/binding.c $(shared) $(wildcard base/*.h model/*.h glass/*.h)
	@mkdir -p $(@D)
	$(CC) $(flags) $(CPPFLAGS) $(CFLAGS) -shared -fPIC -o $@.$$$$ $(filter %.c,$^) -lfdt && \
		mv $@.$$$$ $@

lint: $(patsubst %.c,$(O)/lint/%.tidy,$(wildcard *.c */*.c))
	$(MAKE) O=$(O)/lint CFLAGS="-O2 -Werror" $(O)/lint/lc758xx model

# One file at a time: given several, clang-tidy loses track of va_start().
$(O)/lint/%.tidy: %.c $(headers) .clang-tidy
	clang-tidy --quiet $< -- $(flags) -Werror
	@mkdir -p $(@D) && touch $@

# Each target starts from its seeds, and keeps what it learns and finds under $(O)/fuzz.
fuzz: $(fuzzers:%=fuzz-%)
$(fuzzers:%=fuzz-%): fuzz-%: $(O)/fuzz/%
	@mkdir -p $<-corpus
	$< -max_total_time=$(FUZZ_SECONDS) -max_len=8192 -timeout=20 -close_fd_mask=3 -verbosity=0 \
		-print_funcs=0 -print_final_stats=1 -artifact_prefix=$<- \
		$<-corpus $(wildcard fuzz/$*-seeds)

$(O)/fuzz/all.a: $(sources) $(headers)
	$(MAKE) O=$(@D) CC=clang CFLAGS="$(sanitize) -fsanitize=fuzzer-no-link" $(@D)/library.a
	cp $(@D)/library.a $@

$(O)/library.a: $(filter-out %/main.o,$(objects))
	$(RM) $@
	$(AR) qcs $@ $^

$(fuzzers:%=$(O)/fuzz/%): $(O)/fuzz/%: fuzz/%.c $(O)/fuzz/all.a
	clang $(flags) $(sanitize) -fsanitize=fuzzer -o $@ $^ $(LDLIBS)

install: $(O)/lc758xx
	install -D -m 755 $< "$(DESTDIR)$(PREFIX)/bin/lc758xx"
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/man/man1" $(wildcard *.1 */*.1)
	install -D -m 644 completion.bash "$(DESTDIR)$(PREFIX)/share/bash-completion/completions/lc758xx"
