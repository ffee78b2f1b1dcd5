/* Turns the display's replies into events. A reply is ESC, a letter, a count and so many bytes. All
 * else came from a #SB. Fetched bytes wait in the inbox until they make a whole reply. */
#include "edip_internal.h"

enum { HEAD_BYTES = 3, ANY = 0xFF, SHORT_TOUCH_BYTES = 3 };
enum { LONGEST_WHOLE = EDIP_INBOX_BYTES - EDIP_FETCH_BYTES - HEAD_BYTES };

/* Each letter with the byte that follows it. */
static const uint8_t forms[][2] EDIP_ROM = {
    {'A', 1},   {'N', 1},   {'M', 1},   {'P', 1},   {'T', 0},   {'!', 0},  {'B', 2},
    {'F', 2},   {'X', 2},   {'G', 2},   {'Y', 2},   {'D', 3},   {'H', 5},  {'H', SHORT_TOUCH_BYTES},
    {'V', ANY}, {'J', ANY}, {'I', ANY}, {'W', ANY}, {'E', ANY}, {'U', 'L'}};

static int is_reply(unsigned letter, unsigned length) {
  for (unsigned i = 0; i < sizeof forms / sizeof forms[0]; ++i) {
    const unsigned expected = EDIP_ROM_BYTE(&forms[i][1]);
    if (EDIP_ROM_BYTE(&forms[i][0]) == letter && (expected == length || expected == ANY)) return 1;
  }
  return 0;
}

static void describe(edip_event* event, unsigned kind, const uint8_t* data, unsigned length) {
  uint8_t first[5] = {0};
  for (unsigned i = 0; i < length && i < sizeof first; ++i) first[i] = data[i];
  event->kind = (edip_event_kind)kind;
  event->data = data;
  event->length = (uint8_t)length;
  event->number = first[0];
  event->value = (uint16_t)(first[1] | (unsigned)first[2] << 8);
  event->x = event->value;
  event->y = (uint16_t)(first[3] | (unsigned)first[4] << 8);
  if (length == 1) event->value = first[0];
  if (length == SHORT_TOUCH_BYTES) {
    event->x = first[1];
    event->y = first[2];
  }
}

unsigned edip_read_reply(const uint8_t* bytes, unsigned count, edip_event* event) {
  if (count == 0 || (bytes[0] == EDIP_ESC && count < HEAD_BYTES)) return 0;
  if (bytes[0] != EDIP_ESC || !is_reply(bytes[1], bytes[2])) {
    describe(event, EDIP_EVENT_DATA, bytes, 1);
    return 1;
  }
  const unsigned length = bytes[2];
  if (length > LONGEST_WHOLE) {
    describe(event, bytes[1], 0, 0);
    event->value = (uint16_t)length;
    return HEAD_BYTES;
  }
  if (count < HEAD_BYTES + length) return 0;
  describe(event, bytes[1], bytes + HEAD_BYTES, length);
  return HEAD_BYTES + length;
}

void edip_remove(edip_display* display, unsigned at, unsigned count) {
  display->used = (uint8_t)(display->used - count);
  for (; at < display->used; ++at) display->inbox[at] = display->inbox[at + count];
}

/* The inbox's part of a long reply. A hardcopy does not state its length. */
static unsigned take_piece(edip_display* display, edip_event* event) {
  const unsigned kind = display->long_kind;
  unsigned size = display->used;
  if (kind != EDIP_EVENT_HARDCOPY) {
    if (size >= display->long_rest) {
      size = display->long_rest;
      display->long_kind = 0;
    }
    display->long_rest = (uint8_t)(display->long_rest - size);
  }
  describe(event, kind, display->inbox, size);
  return size;
}

/* Gives the count of the inbox's bytes that the event stands for, or 0 if there is none yet. */
static unsigned take_event(edip_display* display, edip_event* event) {
  if (!display->long_kind) {
    const unsigned size = edip_read_reply(display->inbox, display->used, event);
    if (size == 0 || event->data) return size;
    display->long_kind = (uint8_t)event->kind;
    display->long_rest = (uint8_t)event->value;
    edip_remove(display, 0, size);
  }
  return take_piece(display, event);
}

edip_result edip_poll(edip_display* display, edip_event* event) {
  edip_remove(display, 0, display->given_out);
  /* Each round adds to the inbox, which soon holds a whole reply. */
  for (;;) {
    /* It comes before what the display has said since. */
    if (display->has_restarted) {
      display->has_restarted = 0;
      display->given_out = 0;
      describe(event, EDIP_EVENT_RESTARTED, display->inbox, 0);
      return EDIP_OK;
    }
    display->given_out = (uint8_t)take_event(display, event);
    if (display->given_out > 0) return EDIP_OK;
    describe(event, EDIP_EVENT_NONE, display->inbox, 0);
    const uint8_t before = display->used;
    const edip_result result = edip_fetch(display);
    if (result != EDIP_OK) return result;

    if (display->has_restarted) continue;
    /* This waits until the link works, since the firmware will answer it by drawing. */
    if (display->has_lost) {
      display->has_lost = 0;
      event->kind = EDIP_EVENT_LOST;
    } else if (display->used > before) {
      continue;
    } else if (display->long_kind) {
      display->long_kind = 0;
      event->kind = EDIP_EVENT_LOST;
    } else if (display->used > 0) {
      /* Nothing has followed this ESC, so it starts no reply. */
      describe(event, EDIP_EVENT_DATA, display->inbox, 1);
      display->given_out = 1;
    }
    return EDIP_OK;
  }
}
