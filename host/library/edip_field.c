/* Writes into a field. edipc has worked out the commands, and left them in two tables.
 *
 * `parts` has the parts in the order below, each a count and so many bytes. Last come the verdicts
 * on the stored strings: pairs of the last number of a run and its result, up to number 255.
 *
 * `glyphs` is a list of runs of characters whose codes follow each other, and ends with 0. A run is
 * a count, the first character in three bytes, the first code, and a width for each. */
#include "edip_internal.h"

enum {
  /* The commands up to the text, and those after it. */
  PART_OPENING,
  PART_CLOSING,
  /* What the sample has before and after its number. */
  PART_PREFIX,
  PART_SUFFIX,
  /* In place of the first two for a stored string. */
  PART_STRING_OPENING,
  PART_STRING_CLOSING,
  PART_VERDICTS
};

/* Added to a run's count if the display would act on its codes without a backslash. */
enum { ESCAPED = 0x80, RUN_HEAD_BYTES = 5 };
enum { MOST_DECIMALS = 9, LONGEST_NUMBER = sizeof "-2147483648." };

/* The display's `option` while a text is produced. */
enum { WITHOUT_UNIT, WITH_UNIT };

static const uint8_t* find_part(const edip_field* field, int part) {
  const uint8_t* at = EDIP_ROM_POINTER(&field->parts);
  for (; part > 0; --part) at += 1 + EDIP_ROM_BYTE(at);
  return at;
}

static void put_part(edip_display* display, int part) {
  const uint8_t* at = find_part((const edip_field*)display->source, part);
  for (unsigned count = EDIP_ROM_BYTE(at); count > 0; --count) {
    ++at;
    edip_put(display, EDIP_ROM_BYTE(at));
  }
}

/* Reads one character and steps past it. Gives 0 for bytes that are not UTF-8. */
static uint32_t next_character(const uint8_t** text) {
  uint32_t character = **text;
  ++*text;
  if (character < 0x80) return character;
  if (character < 0xC2) return 0;
  /* This bit says that another byte follows, and moves up with each one. */
  uint32_t more = 0x40;
  for (; character & more; more <<= 5) {
    const unsigned bits = **text ^ 0x80U;
    if (bits > 0x3F) return 0;
    character = character << 6 | bits;
    ++*text;
  }
  character &= more - 1;
  /* A shorter form would have held it. */
  return character < more >> 5 ? 0 : character;
}

/* Gives the glyph's width. */
static unsigned put_character(edip_display* display, const uint8_t* run, uint32_t character) {
  while (EDIP_ROM_BYTE(run) != 0) {
    const unsigned count = EDIP_ROM_BYTE(run) % ESCAPED;
    uint32_t first = 0;
    for (int i = 3; i > 0; --i) first = first << 8 | EDIP_ROM_BYTE(run + i);
    if (character - first < count) {
      const unsigned index = (unsigned)(character - first);
      if (EDIP_ROM_BYTE(run) >= ESCAPED) edip_put(display, '\\');
      edip_put(display, EDIP_ROM_BYTE(run + 4) + index);
      return EDIP_ROM_BYTE(run + RUN_HEAD_BYTES + index);
    }
    run += RUN_HEAD_BYTES + count;
  }
  display->refusal = character == 0 ? EDIP_BAD_VALUE : EDIP_NO_GLYPH;
  return 0;
}

static void produce_text(edip_display* display) {
  const edip_field* const field = (const edip_field*)display->source;
  const uint8_t* text = (const uint8_t*)display->text;
  unsigned width = 0;
  unsigned lines = 1;
  put_part(display, PART_OPENING);
  if (display->option == WITH_UNIT) {
    put_part(display, PART_PREFIX);
    width = EDIP_ROM_WORD(&field->unit_width);
  }
  while (*text && display->refusal == EDIP_OK) {
    const uint32_t character = next_character(&text);
    if (character == '\n') {
      edip_put(display, '|');
      width = 0;
      ++lines;
    } else {
      width += put_character(display, EDIP_ROM_POINTER(&field->glyphs), character);
    }
    if (width > EDIP_ROM_WORD(&field->width) || lines > EDIP_ROM_BYTE(&field->lines))
      display->refusal = EDIP_TOO_LONG;
  }
  if (display->option == WITH_UNIT) put_part(display, PART_SUFFIX);
  put_part(display, PART_CLOSING);
}

edip_result edip_set_text(edip_display* display, const edip_field* field, const char* text) {
  display->text = text;
  display->option = WITHOUT_UNIT;
  return edip_deliver(display, produce_text, field);
}

/* Divides by ten and gives the remainder. Small processors have no instruction for that, and the
 * compiler's routine is several times this size. */
static unsigned take_digit(uint32_t* value) {
  unsigned remainder = 0;
  for (int bit = 0; bit < 32; ++bit) {
    remainder = remainder << 1 | (unsigned)(*value >> 31);
    *value <<= 1;
    if (remainder < 10) continue;
    remainder -= 10;
    *value |= 1;
  }
  return remainder;
}

edip_result edip_set_number(edip_display* display, const edip_field* field, int32_t value,
                            uint8_t decimals) {
  if (decimals > MOST_DECIMALS) return EDIP_BAD_VALUE;
  char mark = display->decimal_mark;
  if (!mark) mark = (char)EDIP_ROM_BYTE(&field->decimal_mark);
  uint32_t rest = value < 0 ? 0 - (uint32_t)value : (uint32_t)value;
  char text[LONGEST_NUMBER];
  char* start = text + sizeof text;
  *--start = 0;
  for (unsigned place = 0; rest > 0 || place <= decimals; ++place) {
    if (place > 0 && place == decimals) *--start = mark;
    *--start = (char)('0' + take_digit(&rest));
  }
  if (value < 0) *--start = '-';
  display->text = start;
  display->option = WITH_UNIT;
  return edip_deliver(display, produce_text, field);
}

/* The display's `option` is the string's number. */
static void produce_string(edip_display* display) {
  put_part(display, PART_STRING_OPENING);
  edip_put(display, display->option);
  put_part(display, PART_STRING_CLOSING);
}

edip_result edip_set_string(edip_display* display, const edip_field* field, uint8_t string) {
  const uint8_t* run = find_part(field, PART_VERDICTS);
  while (EDIP_ROM_BYTE(run) < string) run += 2;
  const edip_result verdict = (edip_result)EDIP_ROM_BYTE(run + 1);
  if (verdict != EDIP_OK) return verdict;
  display->option = string;
  return edip_deliver(display, produce_string, field);
}
