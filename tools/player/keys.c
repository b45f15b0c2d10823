// SPDX-License-Identifier: GPL-2.0-only
/* A held key is timed here, so that it does the same with and without the kernel's autorepeat. */

#include <sys/param.h>

#include "base/waiting.h"
#include "inputs.h"
#include "requests.h"
#include "threads.h"

#define VOLUME_STEP	2
#define FIRST_REPEAT_MS	400
#define REPEAT_MS	100
#define STORE_MS	2000
#define PRESET(n)	{ { KEY_NUMERIC_##n, KEY_##n }, RECALL, n }

static const struct {
	unsigned short codes[3];
	enum action action;
	int value;
} keys[] = {
	{ { KEY_PLAYPAUSE, KEY_MODE, KEY_OK }, PLAY_PAUSE },
	{ { KEY_PLAY, KEY_PLAYCD }, PLAY },
	{ { KEY_PAUSE, KEY_PAUSECD }, PAUSE },
	{ { KEY_STOP, KEY_STOPCD }, STOP },
	{ { KEY_NEXTSONG, KEY_NEXT, KEY_CHANNELUP }, NEXT },
	{ { KEY_PREVIOUSSONG, KEY_PREVIOUS, KEY_CHANNELDOWN }, PREVIOUS },
	{ { KEY_VOLUMEUP }, VOLUME, VOLUME_STEP },
	{ { KEY_VOLUMEDOWN }, VOLUME, -VOLUME_STEP },
	{ { KEY_MUTE }, MUTE },
	{ { KEY_SHUFFLE }, SHUFFLE },
	{ { KEY_MEDIA_REPEAT }, REPEAT },
	{ { KEY_INFO, KEY_TITLE }, INFO },
	PRESET(1), PRESET(2), PRESET(3), PRESET(4), PRESET(5), PRESET(6), PRESET(7), PRESET(8),
	PRESET(9),
};

/* For each row of `keys`: the device on which it is held, and when that next counts, or 0 */
static struct {
	int device;
	long long time;
} held[ARRAY_SIZE(keys)];

static int find_key(int code)
{
	for (int key = 0; key < ARRAY_SIZE(keys) && code; key++)
		for (int i = 0; i < ARRAY_SIZE(keys[key].codes); i++)
			if (keys[key].codes[i] == code)
				return key;
	return -1;
}

static void press(int device, int key)
{
	enum action action = keys[key].action;

	if (action == VOLUME || action == RECALL) {
		held[key].device = device;
		held[key].time = now_ms() + (action == VOLUME ? FIRST_REPEAT_MS : STORE_MS);
	}
	if (action == INFO)
		sources_info(true);
	else if (action != RECALL)
		requests_add(action, keys[key].value);
}

/* After lost events it is not known how long a preset's key was down, so it does nothing. */
static void release(int device, int key, bool lost)
{
	if (!held[key].time || held[key].device != device)
		return;
	held[key].time = 0;
	if (keys[key].action == RECALL && !lost)
		requests_add(RECALL, keys[key].value);
}

static void handle(int device, const struct input_event *event)
{
	int key = event->type == EV_KEY ? find_key(event->code) : -1;
	bool down = event->type == EV_KEY && event->value == 1;
	bool lost = event->type == EV_SYN && event->code == SYN_DROPPED;
	/* A mouse's wheel sends each step twice, once in 120ths. */
	bool step = event->type == EV_REL && event->value && event->code != REL_WHEEL_HI_RES &&
		    event->code != REL_HWHEEL_HI_RES;

	/* A key that has no code sends only its MSC_SCAN. */
	if (down || step || (event->type == EV_MSC && event->code == MSC_SCAN))
		sources_wake();
	if (step)
		requests_add(VOLUME, VOLUME_STEP * MAX(-100, MIN(event->value, 100)));
	else if (key >= 0 && down)
		press(device, key);
	else if (key >= 0 && !event->value)
		release(device, key, false);
	for (key = 0; key < ARRAY_SIZE(keys) && (lost || event->type == EV_GONE); key++)
		release(device, key, lost);
}

/* Returns when a held key next counts, or a request is too old. */
static long long tick(void)
{
	long long now = now_ms(), next = NEVER, expiry;

	for (int key = 0; key < ARRAY_SIZE(keys); key++) {
		bool repeats = keys[key].action == VOLUME;

		if (held[key].time && held[key].time <= now) {
			requests_add(repeats ? VOLUME : STORE, keys[key].value);
			held[key].time = repeats ? now + REPEAT_MS : 0;
		}
		if (held[key].time)
			next = MIN(next, held[key].time);
	}
	expiry = requests_expire();
	return MIN(next, expiry);
}

void *follow_keys(void *unused)
{
	inputs_follow(handle, tick);
	return unused;
}
