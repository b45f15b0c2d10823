# SPDX-License-Identifier: GPL-2.0-only

ccflags-y += -I$(src)/..

obj-$(CONFIG_LC758XX_KUNIT_TEST) += lc758xx-kunit.o

lc758xx-kunit-y += fake-board.o fake-chip.o support.o
lc758xx-kunit-y += segments_kunit.o lc7571x_kunit.o lc75810_kunit.o firmware_kunit.o
lc758xx-kunit-y += characters_kunit.o text_kunit.o sysfs_kunit.o
lc758xx-kunit-y += bus_kunit.o gpio-faults_kunit.o keys_kunit.o
