// SPDX-License-Identifier: GPL-2.0-only
/* Any bytes as a map file up to the first ~, and after that as the user's answers */

#include <string.h>

#include "fuzz.h"
#include "map/overlay.h"
#include "map/session.h"

static void read_map(struct map *map, const uint8_t *data, size_t size)
{
	AUTO_FILE FILE *file = fmemopen((void *)data, size, "r");
	AUTO_FREE struct reader *reader = reader_new(file, "input");
	AUTO_MAP_FILE struct map_file stored = { 0 };

	if (file)
		map_read(map, &stored, reader);
}

static void answer_all(struct session *session, char *answers)
{
	AUTO_FREE struct question *question = allocate(sizeof(*question));
	char note[WHY_SIZE];

	session_begin(session, NULL, (struct viewport) { 45, 21 });
	while (answers) {
		session_ask(session, question);
		if (question->kind == ASK_NO_MORE)
			break;
		session_answer(session, question, trim(strsep(&answers, "\n")), note);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct display display;
	const uint8_t *end = memchr(data, '~', size);
	size_t length = end ? (size_t)(end - data) : size;
	AUTO_FREE struct session *session = allocate(sizeof(*session));
	AUTO_FREE char *answers = allocate(size + 1);
	AUTO_FREE struct text source = { 0 };

	map_init(&session->map, spec_find("lc75823"), 3, 0, 6);
	read_map(&session->map, data, length);
	if (length < size)
		memcpy(answers, data + length + 1, size - length - 1);
	answer_all(session, answers);
	overlay_write(&session->map,
		      &(struct writer) { .out = text_open(&source), .display = &display });
	text_close(&source);
	return 0;
}
