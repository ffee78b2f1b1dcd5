/* Lets edip_update, which knows only a plain UART, write an image through any port. */
#include "edip_internal.h"

/* The values of `expected` besides a count of bytes. */
enum { BETWEEN_PACKETS = 0, LENGTH_IS_NEXT = -1 };

typedef struct {
  edip_display* display;
  /* Bytes since the last read. */
  unsigned written;
  /* What is left of the display's packet, in which 0xFF is a byte like any other. */
  int expected;
  int was_silent;
} adapter;

static void write_through(void* context, unsigned char byte) {
  adapter* const line = (adapter*)context;
  const edip_port* const port = &line->display->port;
  /* After silence the display may have restarted, which deselects it. */
  if (line->was_silent) edip_address(line->display, 'S');
  line->was_silent = 0;
  line->expected = BETWEEN_PACKETS;
  ++line->written;
  port->write_byte(port->context, byte);
}

static void end_packet(adapter* line) {
  const edip_port* const port = &line->display->port;
  if (port->end_packet) port->end_packet(port->context);
  while (port->echoes && line->written > 0 && port->read_byte(port->context, port->timeout_ms) >= 0)
    --line->written;
  line->written = 0;
}

static int read_through(void* context, unsigned timeout_ms) {
  adapter* const line = (adapter*)context;
  const edip_port* const port = &line->display->port;
  if (line->written > 0) end_packet(line);
  int byte = 0;
  if (line->expected == BETWEEN_PACKETS) {
    byte = edip_await(line->display, timeout_ms);
    if (byte == EDIP_DC1 || byte == EDIP_DC2) line->expected = LENGTH_IS_NEXT;
  } else {
    byte = port->read_byte(port->context, timeout_ms);
    line->expected = line->expected == LENGTH_IS_NEXT ? byte + 1 : line->expected - 1;
  }
  line->was_silent = byte < 0;
  return byte;
}

edip_result edip_install(edip_display* display, const edip_image* image, const uint8_t* upload,
                         unsigned long length) {
  if (display->packet_size == 0) return EDIP_BAD_VALUE;
  adapter line = {display, 0, BETWEEN_PACKETS, 1};
  const edip_link link = {write_through, read_through, &line, display->packet_size};
  display->contact = EDIP_CONTACT_NONE;
  const edip_result result =
      edip_update(&link, upload, length, image->size, image->crc, image->upload_crc);
  edip_address(display, 'D');

  /* The update has read past whatever was waiting. */
  display->used = 0;
  display->given_out = 0;
  display->long_kind = 0;
  if (result == EDIP_OK || result == EDIP_UNVERIFIED) {
    display->has_restarted = 1;
  } else {
    display->has_lost = 1;
  }
  return result;
}
