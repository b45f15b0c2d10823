# SPDX-License-Identifier: GPL-2.0-only

# For line-display.h
ccflags-y += -I$(src)/..

obj-$(CONFIG_LC758XX)		+= lc758xx.o

lc758xx-y			+= ccb.o ccb-gpio.o
lc758xx-y			+= chip.o encode-lc75810.o encode-segments.o lc75810-window.o
lc758xx-y			+= class.o flush.o main.o power.o
lc758xx-y			+= config.o glass.o property.o
lc758xx-y			+= font.o paint-digits.o paint-dots.o text.o view.o
lc758xx-y			+= line.o parse.o ports.o sysfs-content.o sysfs-settings.o
lc758xx-$(CONFIG_SPI_MASTER)	+= ccb-spi.o
lc758xx-$(CONFIG_LC758XX_FB)	+= fb.o
lc758xx-$(CONFIG_LC758XX_KEYS)	+= keys.o
lc758xx-$(CONFIG_LC758XX_LEDS)	+= leds.o

obj-$(CONFIG_LC758XX_KUNIT_TEST) += tests/
