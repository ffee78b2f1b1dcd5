/* What the library's files share. Firmware has no use for it. */
#ifndef EDIP_INTERNAL_H
#define EDIP_INTERNAL_H

#include "edip.h"

#ifdef __AVR__
#define EDIP_ROM_BYTE(address) pgm_read_byte(address)
#define EDIP_ROM_WORD(address) pgm_read_word(address)
#define EDIP_ROM_POINTER(address) ((const uint8_t*)pgm_read_word(address))
#else
#define EDIP_ROM_BYTE(address) (*(address))
#define EDIP_ROM_WORD(address) (*(address))
#define EDIP_ROM_POINTER(address) (*(address))
#endif

#ifdef __cplusplus
extern "C" {
#endif

enum { EDIP_ESC = 0x1B, EDIP_DC1 = 0x11, EDIP_DC2 = 0x12 };
/* The size that we ask for the display's packets, and so the room that a fetch needs in the inbox.
 * No display starts with it. */
enum { EDIP_FETCH_BYTES = 32 };
/* Longer than a USB adapter holds a byte back. */
enum { EDIP_PAUSE_MS = 25 };

/* The values of edip_display.contact. */
enum {
  /* The display's protocol settings are not ours. */
  EDIP_CONTACT_NONE,
  /* They are, so that a restart shows by their change. */
  EDIP_CONTACT_WATCHED,
  /* Its firmware is too old to have any. */
  EDIP_CONTACT_UNWATCHED
};

/* There is no buffer for commands. A *producer* puts out all the bytes of the display's `source`
 * each time that it is run: once to count and check them, and once for each packet. `at` counts
 * them, and those from `from` to `to` go on the wire. It may set `refusal` to a result. */
typedef void edip_producer(edip_display* display);

void edip_put(edip_display* display, unsigned byte);
/* Sends what the producer puts out as commands. */
edip_result edip_deliver(edip_display* display, edip_producer* produce, const void* source);

/* Adds to the inbox what waits in the display's send buffer, or a part of it. */
edip_result edip_fetch(edip_display* display);
/* 'S' selects the display and 'D' deselects it, if it has an address. */
edip_result edip_address(edip_display* display, uint8_t action);
/* The next byte that the display has to give, or -1. Not for the inside of a packet. */
int edip_await(edip_display* display, unsigned milliseconds);
/* Waits at least so long, and gives the count of bytes that came meanwhile. */
unsigned edip_discard(edip_display* display, unsigned milliseconds);

/* Reads the reply at the start of `bytes`, and gives its size, or 0 if it is not whole yet. Of a
 * long one it reads only the head: `data` is then null, and `value` the length. */
unsigned edip_read_reply(const uint8_t* bytes, unsigned count, edip_event* event);
/* Takes bytes out of the inbox. */
void edip_remove(edip_display* display, unsigned at, unsigned count);

#ifdef __cplusplus
}
#endif

#endif
