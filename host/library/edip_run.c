/* Puts a command together from its fixed values and its tail. */
#include "edip_internal.h"

/* Skips what lies outside the packet at hand, since a picture may fill hundreds. */
static void put_bytes(edip_display* display, const uint8_t* bytes, size_t count) {
  const size_t start = display->at;
  if (display->from > start) display->at = display->from;
  while (display->at < display->to && display->at - start < count)
    edip_put(display, bytes[display->at - start]);
  display->at = start + count;
}

static void put_words(edip_display* display, const uint16_t* words, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    edip_put(display, words[i] & 0xFFU);
    edip_put(display, words[i] >> 8);
  }
}

/* What follows a CR or LF would run as commands, so such a text is refused. */
static void put_text(edip_display* display, const uint8_t* text, edip_tail kind) {
  for (; *text; ++text) {
    if (kind == EDIP_TAIL_LINE && (*text == '\r' || *text == '\n'))
      display->refusal = EDIP_BAD_VALUE;
    edip_put(display, *text);
  }
  edip_put(display, 0);
}

/* On the terminal ESC and # start a command, and ## stands for #. */
static void put_terminal_text(edip_display* display, const uint8_t* text) {
  int is_open = 0;
  for (; *text; ++text) {
    if (*text == EDIP_ESC || (is_open && *text != '#')) display->refusal = EDIP_BAD_VALUE;
    is_open = !is_open && *text == '#';
    edip_put(display, *text);
  }
  if (is_open) display->refusal = EDIP_BAD_VALUE;
}

static void produce_command(edip_display* display) {
  const edip_command* const command = (const edip_command*)display->source;
  const uint8_t* const tail = (const uint8_t*)command->tail;
  put_bytes(display, command->head, command->head_length);
  if (command->kind == EDIP_TAIL_BYTES) {
    put_bytes(display, tail, command->count);
  } else if (command->kind == EDIP_TAIL_WORDS) {
    put_words(display, (const uint16_t*)command->tail, command->count);
  } else if (command->kind == EDIP_TAIL_TERMINAL) {
    put_terminal_text(display, tail);
  } else {
    put_text(display, tail, command->kind);
  }
}

edip_result edip_run(edip_display* display, const edip_command* command) {
  return edip_deliver(display, produce_command, command);
}

edip_result edip_write(edip_display* display, const uint8_t* bytes, size_t length) {
  const edip_command command = {bytes, length, EDIP_TAIL_BYTES, bytes, 0};
  return edip_run(display, &command);
}
