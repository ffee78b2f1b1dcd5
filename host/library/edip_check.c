/* Asks the display which image it holds. Other replies stay in the inbox for the next poll. */
#include "edip_internal.h"

/* Offsets into the answer to #SI. Older firmware ends it before the CRC. */
enum { INFO_WIDTH = 0, INFO_HEIGHT = 2, INFO_CRC = 14, INFO_EXPECTED_CRC = 16, INFO_SIZE = 18 };
enum { INFO_BYTES = 21, ATTEMPTS = 4 };

static unsigned info_word(const edip_event* info, int offset) {
  return info->data[offset] | (unsigned)info->data[offset + 1] << 8;
}

static edip_result judge(const edip_event* info, const edip_image* image) {
  const unsigned width = info_word(info, INFO_WIDTH);
  const unsigned height = info_word(info, INFO_HEIGHT);
  const int is_upright = width == image->width && height == image->height;
  const int is_turned = width == image->height && height == image->width;
  if (!is_upright && !is_turned) return EDIP_WRONG_MODEL;
  if (info->length < INFO_BYTES) return EDIP_UNVERIFIED;

  const unsigned crc = info_word(info, INFO_CRC);
  const uint32_t size = info_word(info, INFO_SIZE) | (uint32_t)info->data[INFO_SIZE + 2] << 16;
  if (size != image->size || crc != info_word(info, INFO_EXPECTED_CRC)) return EDIP_MISMATCH;
  if (crc == image->upload_crc) return image->upload_crc_proves ? EDIP_OK : EDIP_UNVERIFIED;
  return crc == image->crc ? EDIP_OK : EDIP_MISMATCH;
}

/* Takes the answer out of the inbox. Without one, it makes room and gives EDIP_NO_ANSWER. */
static edip_result look_for_answer(edip_display* display, const edip_image* image) {
  unsigned at = 0;
  for (;;) {
    edip_event event;
    const unsigned size = edip_read_reply(display->inbox + at, display->used - at, &event);
    if (size == 0) break;
    if (event.kind == EDIP_EVENT_INFO && event.length >= INFO_CRC) {
      const edip_result verdict = judge(&event, image);
      edip_remove(display, at, size);
      return verdict;
    }
    at += size;
  }
  if (display->used > EDIP_INBOX_BYTES - EDIP_FETCH_BYTES) {
    edip_remove(display, 0, at);
    display->long_kind = 0;
    display->has_lost = 1;
  }
  return EDIP_NO_ANSWER;
}

static edip_result await_answer(edip_display* display, const edip_image* image) {
  int failures = 0;
  int is_empty = 0;
  for (unsigned rounds = display->port.busy_ms / EDIP_PAUSE_MS + 2; rounds > 0; --rounds) {
    const edip_result verdict = look_for_answer(display, image);
    if (verdict != EDIP_NO_ANSWER) return verdict;
    if (is_empty && display->packet_size > 0) edip_discard(display, EDIP_PAUSE_MS);
    if (is_empty && display->packet_size == 0) {
      const int byte = edip_await(display, EDIP_PAUSE_MS);
      if (byte >= 0) display->inbox[display->used++] = (uint8_t)byte;
    }
    const uint8_t before = display->used;
    if (edip_fetch(display) != EDIP_OK && ++failures == ATTEMPTS) return EDIP_NO_ANSWER;
    is_empty = display->used == before;
  }
  /* An eDIP240 before V1.3 does not know the question. */
  return display->contact == EDIP_CONTACT_UNWATCHED ? EDIP_UNVERIFIED : EDIP_NO_ANSWER;
}

edip_result edip_check(edip_display* display, const edip_image* image) {
  const uint8_t question[] = {EDIP_ESC, 'S', 'I'};
  edip_remove(display, 0, display->given_out);
  display->given_out = 0;
  /* The question changes nothing, so it may be asked again, as of a display that is starting. */
  for (int attempt = 0; attempt < ATTEMPTS; ++attempt) {
    if (edip_write(display, question, sizeof question) == EDIP_OK)
      return await_answer(display, image);
  }
  return EDIP_NO_ANSWER;
}
