/* The small protocol. A packet is DC1 (commands) or DC2 (a request), a count, the bytes and their
 * sum. The display answers ACK or NAK, and after some requests a packet of its own.
 *
 * Packets have no sequence number. So commands are sent again only after a NAK that stands alone.
 * After anything else they may have run, and the caller is told so. */
#include "edip_internal.h"

enum { ACK = 0x06, NAK = 0x15, CR = 0x0D, IDLE_BUS = 0xFF };
/* A little more than the time after which a display, as it starts, drops half a packet. */
enum { USUAL_TIMEOUT_MS = 2100, USUAL_TIMEOUT_HUNDREDTHS = 200 };
enum { REQUEST_TRIES = 4, MOST_NOISE = 300, ALWAYS_SELECTED = 7 };

void edip_init(edip_display* display, const edip_port* port, uint8_t packet_size) {
  uint8_t* const bytes = (uint8_t*)display;
  for (size_t i = 0; i < offsetof(edip_display, port); ++i) bytes[i] = 0;
  display->port = *port;
  display->address = EDIP_NO_ADDRESS;
  display->packet_size = packet_size < port->packet_limit ? packet_size : port->packet_limit;
}

/* For the inside of a packet. */
static int read_byte(edip_display* display) {
  return display->port.read_byte(display->port.context, display->port.timeout_ms);
}

int edip_await(edip_display* display, unsigned milliseconds) {
  if (!display->port.wait) return display->port.read_byte(display->port.context, milliseconds);
  /* On a bus nothing comes unasked, so without a wait there is nothing to look for. */
  for (; milliseconds > 0; --milliseconds) {
    const int byte = read_byte(display);
    if (byte >= 0 && byte != IDLE_BUS) return byte;
    display->port.wait(display->port.context, 1);
  }
  return -1;
}

/* In short slices, so that a line that never falls silent cannot stretch it much. */
unsigned edip_discard(edip_display* display, unsigned milliseconds) {
  unsigned count = 0;
  while (count < MOST_NOISE) {
    const unsigned slice = milliseconds < EDIP_PAUSE_MS ? milliseconds : (unsigned)EDIP_PAUSE_MS;
    if (edip_await(display, slice) >= 0) {
      ++count;
      continue;
    }
    milliseconds -= slice;
    if (milliseconds == 0) break;
  }
  return count;
}

void edip_put(edip_display* display, unsigned byte) {
  const size_t at = display->at++;
  if (at < display->from || at >= display->to) return;
  display->sum = (uint8_t)(display->sum + byte);
  display->port.write_byte(display->port.context, (unsigned char)byte);
}

/* Goes on the wire, wherever the producer stands. */
static void send_byte(edip_display* display, unsigned byte) {
  display->at = display->from;
  edip_put(display, byte);
}

/* Writes the bytes from `from` to `to` as a packet, or bare if `start` is 0. */
static void write_packet(edip_display* display, unsigned start) {
  size_t length = display->to - display->from;
  display->sum = 0;
  if (start) {
    send_byte(display, start);
    send_byte(display, (unsigned)length);
  }
  display->at = 0;
  display->produce(display);
  if (start) {
    send_byte(display, display->sum);
    length += 3;
  }
  if (display->port.end_packet) display->port.end_packet(display->port.context);
  if (!display->port.echoes) return;
  while (length > 0 && read_byte(display) >= 0) --length;
}

/* How long to wait for an answer. It is also long enough for the display to drop half a packet. A
 * display that stays silent may have restarted, and then has its usual timeout again. */
static unsigned patience(const edip_display* display) {
  const int is_ours = display->contact == EDIP_CONTACT_WATCHED && !display->was_silent;
  if (is_ours || display->port.timeout_ms > USUAL_TIMEOUT_MS) return display->port.timeout_ms;
  return USUAL_TIMEOUT_MS;
}

/* Gives EDIP_OK, EDIP_REFUSED or EDIP_NO_ANSWER. */
static edip_result transmit(edip_display* display, unsigned start) {
  unsigned rest_ms = display->port.busy_ms;
  if (start == EDIP_DC2) rest_ms = REQUEST_TRIES * EDIP_PAUSE_MS;
  for (;;) {
    /* If an answer comes only now, then what was taken for it was noise. */
    if (edip_discard(display, 0) > 0 && display->contact != EDIP_CONTACT_NONE)
      display->has_lost = 1;
    write_packet(display, start);
    const unsigned wait_ms = patience(display);
    const int answer = edip_await(display, wait_ms);
    display->was_silent = answer < 0;
    if (answer == ACK) return EDIP_OK;
    if (answer < 0) return EDIP_NO_ANSWER;
    /* The pause also gives a display with a full buffer time. */
    if (answer != NAK || edip_discard(display, EDIP_PAUSE_MS) > 0) {
      edip_discard(display, wait_ms);
      return EDIP_NO_ANSWER;
    }
    if (rest_ms <= EDIP_PAUSE_MS) return EDIP_REFUSED;
    rest_ms -= EDIP_PAUSE_MS;
  }
}

static void set_source(edip_display* display, edip_producer* produce, const void* source) {
  display->produce = produce;
  display->source = source;
  display->from = 0;
}

/* Without a source it gives filler: CR, which ends a text and is not printed by the terminal. */
static void produce_bytes(edip_display* display) {
  const uint8_t* const bytes = (const uint8_t*)display->source;
  for (size_t at = display->from; at < display->to; ++at)
    send_byte(display, bytes ? bytes[at] : (unsigned)CR);
}

/* Only the requests A and D have the two values. */
static edip_result request(edip_display* display, unsigned letter, unsigned first,
                           unsigned second) {
  const uint8_t bytes[] = {(uint8_t)letter, (uint8_t)first, (uint8_t)second};
  set_source(display, produce_bytes, bytes);
  display->to = first ? 3 : 1;
  return transmit(display, EDIP_DC2);
}

edip_result edip_address(edip_display* display, uint8_t action) {
  if (display->address < 0) return EDIP_OK;
  if (action == 'D' && display->address == ALWAYS_SELECTED) return EDIP_OK;
  return request(display, 'A', action, (unsigned)display->address);
}

/* Gives the display a timeout below ours, and a packet size by which its restart will show. */
static edip_result make_contact(edip_display* display) {
  unsigned hundredths = display->port.timeout_ms / 16U + 1;
  if (hundredths > USUAL_TIMEOUT_HUNDREDTHS) hundredths = USUAL_TIMEOUT_HUNDREDTHS;
  const edip_result result = request(display, 'D', EDIP_FETCH_BYTES, hundredths);
  if (result == EDIP_OK) display->contact = EDIP_CONTACT_WATCHED;
  if (result != EDIP_REFUSED || !display->may_lack_settings) return result;
  display->contact = EDIP_CONTACT_UNWATCHED;
  return EDIP_OK;
}

/* Sends the source's `length` bytes as packets. If a series of them breaks off, the display may be
 * waiting for the rest, and would take the next command for it. That rest is then owed. */
static edip_result send_packets(edip_display* display, size_t length) {
  while (display->from < length) {
    const size_t rest = length - display->from;
    display->to = rest > display->packet_size ? display->from + display->packet_size : length;
    const edip_result result = transmit(display, EDIP_DC1);
    if (result == EDIP_REFUSED && display->from == 0) return result;
    if (result != EDIP_OK) {
      if (length > display->packet_size) display->owed = rest;
      return EDIP_UNCERTAIN;
    }
    display->from = display->to;
  }
  display->owed = 0;
  return EDIP_OK;
}

/* Selects the display, and brings it to where it takes a new command. */
static edip_result begin_call(edip_display* display) {
  edip_result result = edip_address(display, 'S');
  if (result == EDIP_OK && display->contact == EDIP_CONTACT_NONE) result = make_contact(display);
  if (result != EDIP_OK) return result;
  set_source(display, produce_bytes, 0);
  return send_packets(display, display->owed) == EDIP_OK ? EDIP_OK : EDIP_NO_ANSWER;
}

edip_result edip_deliver(edip_display* display, edip_producer* produce, const void* source) {
  set_source(display, produce, source);
  display->at = 0;
  display->to = 0;
  display->refusal = EDIP_OK;
  produce(display);
  if (display->refusal != EDIP_OK) return (edip_result)display->refusal;
  const size_t length = display->at;
  if (display->packet_size == 0) {
    display->to = length;
    write_packet(display, 0);
    return EDIP_OK;
  }
  edip_result result = begin_call(display);
  if (result == EDIP_OK) {
    set_source(display, produce, source);
    result = send_packets(display, length);
  }
  if (result != EDIP_OK) display->has_lost = 1;
  /* Even after silence it may be selected, and would run what is meant for another display. */
  edip_address(display, 'D');
  return result;
}

/* Reads the display's packet into the inbox's free end. Gives its length, or -1 if it is damaged.
 * `start` gets its first byte. */
static int read_packet(edip_display* display, int* start) {
  *start = edip_await(display, display->port.timeout_ms);
  if (*start != EDIP_DC1 && *start != EDIP_DC2) return -1;
  const int length = read_byte(display);
  if (length < 0 || length > EDIP_INBOX_BYTES - display->used) return -1;
  int sum = *start + length;
  for (int i = 0; i < length; ++i) {
    const int byte = read_byte(display);
    if (byte < 0) return -1;
    display->inbox[display->used + i] = (uint8_t)byte;
    sum += byte;
  }
  return read_byte(display) == (sum & 0xFF) ? length : -1;
}

/* Makes a request that a packet answers. Bytes of the send buffer stay in the inbox. */
static edip_result ask(edip_display* display, unsigned letter) {
  const edip_result result = request(display, letter, 0, 0);
  if (result != EDIP_OK) return result;
  int start = 0;
  const int length = read_packet(display, &start);
  if (length < 0) {
    edip_discard(display, patience(display));
    return EDIP_NO_ANSWER;
  }
  if (start == EDIP_DC1) display->used = (uint8_t)(display->used + length);
  return EDIP_OK;
}

static void empty_inbox(edip_display* display) {
  display->used = 0;
  display->long_kind = 0;
}

/* Asks for the protocol settings, which show a restart, or else for the buffers' state. */
static edip_result look_for_restart(edip_display* display) {
  if (display->contact == EDIP_CONTACT_UNWATCHED) return ask(display, 'I');
  const edip_result result = ask(display, 'P');
  if (result == EDIP_REFUSED && display->may_lack_settings)
    display->contact = EDIP_CONTACT_UNWATCHED;
  if (result != EDIP_OK || display->inbox[display->used + 1] == EDIP_FETCH_BYTES) return result;
  display->has_restarted = 1;
  display->contact = EDIP_CONTACT_NONE;
  empty_inbox(display);
  return make_contact(display);
}

/* Without the protocol, replies come by themselves. Only the rest of one is waited for. */
static void take_bare_bytes(edip_display* display) {
  unsigned wait_ms = display->used > 0 || display->long_kind ? display->port.timeout_ms : 0;
  while (display->used < EDIP_INBOX_BYTES) {
    const int byte = edip_await(display, wait_ms);
    if (byte < 0) return;
    display->inbox[display->used++] = (uint8_t)byte;
    wait_ms = 0;
  }
}

/* S empties the send buffer, and R repeats the display's last packet. Since another request has
 * just been answered, R gives either the bytes that S took, or that answer if S never arrived. So
 * no touch is lost or comes twice. */
static edip_result take_send_buffer(edip_display* display) {
  const uint8_t before = display->used;
  if (ask(display, 'S') == EDIP_OK) return EDIP_OK;
  for (int tries = 1; tries < REQUEST_TRIES; ++tries) {
    if (ask(display, 'R') != EDIP_OK) continue;
    /* With nothing new, the caller must not conclude that the send buffer is empty. */
    return display->used > before ? EDIP_OK : EDIP_NO_ANSWER;
  }
  display->has_lost = 1;
  empty_inbox(display);
  return EDIP_NO_ANSWER;
}

edip_result edip_fetch(edip_display* display) {
  if (display->packet_size == 0) {
    take_bare_bytes(display);
    return EDIP_OK;
  }
  edip_result result = begin_call(display);
  if (result == EDIP_OK) result = look_for_restart(display);
  if (result == EDIP_OK) result = take_send_buffer(display);
  edip_address(display, 'D');
  return result;
}
