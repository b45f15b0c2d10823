# SPDX-License-Identifier: GPL-2.0-only
"""The emulated Raspberry Pi: its kernels, its pins and the chip on them."""
