# SPDX-License-Identifier: GPL-2.0-only

# The second is for line-display.h.
ccflags-y += -I$(src) -I$(src)/..

obj-$(CONFIG_LC758XX)		+= lc758xx.o

lc758xx-y			+= main.o firmware-property.o

lc758xx-y			+= front/class.o front/linedisp.o front/ports.o
lc758xx-y			+= front/sysfs-content.o front/sysfs-parse.o front/sysfs-settings.o
lc758xx-$(CONFIG_LC758XX_FB)	+= front/fb.o
lc758xx-$(CONFIG_LC758XX_KEYS)	+= front/keys.o
lc758xx-$(CONFIG_LC758XX_LEDS)	+= front/leds.o

lc758xx-y			+= glass/font.o glass/letters.o glass/spelling.o glass/text.o
lc758xx-y			+= glass/cursor.o glass/firmware.o
lc758xx-y			+= glass/paint-digits.o glass/paint-dots.o glass/view.o

lc758xx-y			+= core/children.o core/firmware.o core/flush.o core/line.o core/power.o

lc758xx-y			+= chip/cgram.o chip/chip.o chip/table.o
lc758xx-y			+= chip/lc7571x.o chip/lc75810.o chip/lc75810-window.o chip/segments.o

lc758xx-y			+= ccb/clock.o ccb/gpio.o
lc758xx-$(CONFIG_SPI_MASTER)	+= ccb/spi.o

obj-$(CONFIG_LC758XX_KUNIT_TEST) += tests/
