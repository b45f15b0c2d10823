// SPDX-License-Identifier: GPL-2.0-only
/* ASCII for the characters that a line has no shape for. The kernel's wide strings are UTF-16. */

#include <linux/array_size.h>
#include <linux/ctype.h>
#include <linux/string.h>

#include "glass/letters.h"
#include "glass/spelling.h"

#define LC758XX_CELSIUS		0x2103
#define LC758XX_FAHRENHEIT	0x2109

#define LC758XX_NO_LETTER	'_'
#define LC758XX_TABLE_ROW	64
#define LC758XX_LAST_ASCII	'~'

/* One or more characters, then their spelling, and so on */
static const u16 * const lc758xx_spellings[] = {
	/* Cyrillic */
	L"АAБBВVГҐGДDЕЭEЁYoЖZhЗZИІӀIЙЫYКҠKЛLМMНNОӨOПPРRСҪSТTУЎҮҰUФFХKhЦTs",
	L"аaбbвvгґgдdеэeёyoжzhзzиіӏiйыyкҡkлlмmнnоөoпpрrсҫsтtуўүұuфfхkhцts",
	L"ЧChШShЩShchЮYuЯYaЄѢYeЇYiЂDjЃGjЅЏDzЈҖJЉLjЊNjЋCЌKj",
	L"ӘѪAӔAEѲFҒGhҺҲHѴѶIҚQҢҤNgҘZ",
	L"чchшshщshchюyuяyaєѣyeїyiђdjѓgjѕџdzјҗjљljњnjћcќkj",
	L"әѫaӕaeѳfғghһҳhѵѷiқqңҥngҙz",
	L"ЪЬъь'",
	/* Greek */
	L"ΑAΒVΓGΔDΕEΖZΗΙIΘThΚKΛLΜMΝNΞXΟΩOΠPΡRΣSΤTΥYΦFΧChΨPs",
	L"αaβϐvγgδdεeζzηιiθϑthκkλlμmνnξxοωoπpρrσςsτtυyφϕfχchψps",
	/* Latin */
	L"ÆAEæaeŒOEœoeẞSSßssÞThþthĲIJĳijŉ'nǄǱDZǅǲDzǆǳdzǇLJǈLjǉljǊNJǋNjǌnj",
	L"ƏEəeƷZʒzﬀffﬁfiﬂflﬃffiﬄffl",
	/* Punctuation and signs */
	L"´ʹʻʼʽˈ\x0374΄‘’‚‛′‹›'«»“”„‟″¨\"‐‑‒–—―−¬¯-…...·\x0387.¸,\x037e;¡!•∙*†‡+",
	L"×x÷⁄∕/±+/-¹1²2³3¼1/4½1/2¾3/4⅓1/3⅔2/3ªaºoµuˆ^˜~¦|§S¶P♯#♭b←<-→->",
	L"©(C)®(R)℗(P)™TM№No¢c£GBP¥JPY€EUR‰o/oo",
	/* A player's signs */
	L"▶►>⏸||♪♫★*♥❤<3↑^↓v▁▂▃_▄▅▆=▇█■#",
};

/* The base letters of U+00C0 to U+024F */
static const char lc758xx_latin[][LC758XX_TABLE_ROW + 1] = {
	"AAAAAAACEEEEIIIIDNOOOOO_OUUUUYTsaaaaaaaceeeeiiiidnooooo_ouuuuyty",
	"AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlL",
	"lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs",
	"bBBb___Cc_DDd____FfG___IKkl__NnOOo__Pp_____tTtTUu_VYyZz_________",
	"_____________AaIiOoUuUuUuUuUu_AaAaAaGgGgKkOoOo__j___Gg__NnAaAaOo",
	"AaAaEeEeIiIiOoOoRrRrUuUuSsTt__Hh____ZzAaEeOoOoOoOoYylntj__ACcLTs",
	"z__BU_EeJj_qRrYy",
};

/* and of U+1E00 to U+1EFF. */
static const char lc758xx_latin_additional[][LC758XX_TABLE_ROW + 1] = {
	"AaBbBbBbCcDdDdDdDdDdEeEeEeEeEeFfGgHhHhHhHhHhIiIiKkKkKkLlLlLlLlMm",
	"MmMmNnNnNnNnOoOoOoOoPpPpRrRrRrRrSsSsSsSsSsTtTtTtTtUuUuUuUuUuVvVv",
	"WwWwWwWwWwXxXxYyZzZzZzhtwyasssSdAaAaAaAaAaAaAaAaAaAaAaAaEeEeEeEe",
	"EeEeEeEeIiIiOoOoOoOoOoOoOoOoOoOoOoOoUuUuUuUuUuUuUuYyYyYyYy______",
};

static char lc758xx_base_letter(const char table[][LC758XX_TABLE_ROW + 1], unsigned int index)
{
	char letter = table[index / LC758XX_TABLE_ROW][index % LC758XX_TABLE_ROW];

	return letter == LC758XX_NO_LETTER ? '?' : letter;
}

static char lc758xx_stand_in(u32 c)
{
	switch (c) {
	case ' ' ... LC758XX_LAST_ASCII:
		return c;
	case 0x00c0 ... 0x024f:
		return lc758xx_base_letter(lc758xx_latin, c - 0x00c0);
	case 0x1e00 ... 0x1eff:
		return lc758xx_base_letter(lc758xx_latin_additional, c - 0x1e00);
	case '\t':
	case 0x00a0:
	case 0x2000 ... 0x200a:
	case 0x2028 ... 0x2029:
	case 0x202f:
	case 0x205f:
	case 0x3000:
		return ' ';
	default:
		return '?';
	}
}

static bool lc758xx_look_up(const u16 *at, u32 c, char *ascii)
{
	while (*at && *at != c)
		at++;
	if (!*at)
		return false;

	while (*at > LC758XX_LAST_ASCII)
		at++;
	while (*at && *at <= LC758XX_LAST_ASCII)
		*ascii++ = *at++;

	return true;
}

/* A letter with no spelling of its own loses its marks. */
static void lc758xx_spell_alone(u32 c, char *ascii)
{
	struct lc758xx_letter letter;

	memset(ascii, 0, LC758XX_SPELLING_SIZE);
	for (; c > LC758XX_LAST_ASCII; c = letter.base) {
		for (unsigned int i = 0; i < ARRAY_SIZE(lc758xx_spellings); i++)
			if (lc758xx_look_up(lc758xx_spellings[i], c, ascii))
				return;

		if (!lc758xx_letter_split(c, &letter))
			break;
	}

	ascii[0] = lc758xx_stand_in(c);
}

/* Upsilon ends the Greek ou, av and ev, unless it has a diaeresis. */
static bool lc758xx_is_upsilon(u32 c)
{
	return c == 0x038e || c == 0x03a5 || c == 0x03c5 || c == 0x03cd;
}

/* Spell @c between the ASCII character @before, or 0, and the character @after. */
void lc758xx_spell(u32 c, char before, u32 after, char ascii[LC758XX_SPELLING_SIZE])
{
	char next[LC758XX_SPELLING_SIZE];

	lc758xx_spell_alone(c, ascii);

	if (lc758xx_is_upsilon(c) && tolower(before) == 'o')
		ascii[0] += 'u' - 'y';
	else if (lc758xx_is_upsilon(c) && (tolower(before) == 'a' || tolower(before) == 'e'))
		ascii[0] += 'v' - 'y';

	/* Every line has a shape for the degree sign. */
	if (c == LC758XX_CELSIUS || c == LC758XX_FAHRENHEIT)
		strscpy(ascii, c == LC758XX_CELSIUS ? "\260C" : "\260F", LC758XX_SPELLING_SIZE);

	/* Nine and a half is not 91/2. */
	if (isdigit(before) && isdigit(ascii[0]) && ascii[1] == '/') {
		memmove(ascii + 1, ascii, LC758XX_SPELLING_SIZE - 2);
		ascii[0] = LC758XX_FIXED_BLANK;
	}

	if (!isupper(ascii[0]) || !islower(ascii[1]))
		return;

	/* In a word of capitals, Zh is ZH. */
	lc758xx_spell_alone(after, next);
	if (isupper(next[0]) || (isupper(before) && !islower(next[0])))
		for (; *ascii; ascii++)
			*ascii = toupper(*ascii);
}
