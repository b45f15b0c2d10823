// SPDX-License-Identifier: GPL-2.0-only
/* Reads the keys off DO, and finds DO by its answers */

#include <string.h>

#include "keys.h"

/* KDn comes out at the nth fall of CL, wherever CL rests, and is read as CL next rises. */
void keys_watch(struct keys *keys, const struct channels *channels, uint64_t before, uint64_t now)
{
	uint64_t ce = 1ULL << channels->of[CE], cl = 1ULL << channels->of[CL];

	if (!(before & ce)) {
		keys->high[0] |= before;
		if (now & ~before & cl) {
			memmove(keys->high + 1, keys->high, (ADDRESS_BITS - 1) * sizeof(uint64_t));
			keys->high[0] = 0;
		}
		keys->asked = ~before;
		keys->moved = before ^ now;
		keys->falls = 0;
		return;
	}
	keys->moved |= before ^ now;
	if (before & ~now & cl && keys->falls <= KEY_COUNT + 1)
		keys->falls++;
	else if (now & ~before & cl && keys->falls && keys->falls <= KEY_COUNT + 1)
		keys->bits[keys->falls - 1] = now;
}

/* DO asks by staying low through the address, and then answers. */
static void find_do(const struct keys *keys, struct channels *channels)
{
	uint64_t found = keys->moved & ~channels_taken(channels);

	for (int i = 0; i < ADDRESS_BITS; i++)
		found &= ~keys->high[i];
	if (__builtin_popcountll(found) != 1)
		return;
	channels->of[DO] = __builtin_ctzll(found);
	channels_print(channels);
}

void keys_read(struct keys *keys, struct channels *channels, char *text)
{
	text[0] = '\0';
	if (keys->falls <= KEY_COUNT)
		return;
	if (channels->of[DO] < 0)
		find_do(keys, channels);
	keys->missed |= channels->of[DO] < 0;
	if (channels->of[DO] < 0)
		return;
	if (!(keys->asked >> channels->of[DO] & 1)) {
		snprintf(text, KEYS_SIZE, ": void, as DO is high before it");
		return;
	}

	for (int key = 1; key <= KEY_COUNT; key++) {
		if (!(keys->bits[key - 1] >> channels->of[DO] & 1))
			continue;
		append(text, KEYS_SIZE, "", "%s KD%d", *text ? "," : ":", key);
		if (!memchr(keys->seen, key, KEY_COUNT))
			keys->seen[strlen((char *)keys->seen)] = key;
	}
	append(text, KEYS_SIZE, "", "%s%s", *text ? "" : ": no key",
	       keys->bits[KEY_COUNT] >> channels->of[DO] & 1 ? " SA=1" : "");
}

void keys_print_seen(const struct keys *keys, const struct channels *channels)
{
	for (const uint8_t *key = keys->seen; *key; key++)
		printf("%s KD%d%s", key == keys->seen ? "keys:" : ",", *key, key[1] ? "" : "\n");
	if (keys->missed && channels->of[DO] < 0)
		puts("The keys are not known: capture DO too, or name its channel with --do.");
}
