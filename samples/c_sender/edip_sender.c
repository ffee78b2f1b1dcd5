#include "edip_sender.h"

enum { ACK = 0x06, DC1 = 0x11, DC2 = 0x12, NAK = 0x15, ESC = 0x1B };
enum { ANSWER_MS = 1000, BUSY_MS = 20, BUSY_TRIES = 500, RESTART_MS = 1000, ATTEMPTS = 3 };
/* A little more than the time after which a display drops half a packet. */
enum { FRAME_TIMEOUT_MS = 2100 };
enum { INFO_BYTES = 21, INFO_CRC = 14, INFO_SIZE = 18 };

static const unsigned long largest_block = 34816;

static void await_silence(const edip_link* link, unsigned milliseconds) {
  while (link->read_byte(link->context, milliseconds) >= 0) {
  }
}

/* Without `bytes`, sends zeros. */
static edip_result send_packet(const edip_link* link, unsigned char start,
                               const unsigned char* bytes, unsigned length) {
  for (int tries = 0; tries < BUSY_TRIES; ++tries) {
    unsigned sum = start + length;
    link->write_byte(link->context, start);
    link->write_byte(link->context, (unsigned char)length);
    for (unsigned i = 0; i < length; ++i) {
      const unsigned char byte = bytes ? bytes[i] : 0;
      link->write_byte(link->context, byte);
      sum += byte;
    }
    link->write_byte(link->context, (unsigned char)sum);
    const int answer = link->read_byte(link->context, ANSWER_MS);
    if (answer != NAK) return answer == ACK ? EDIP_OK : EDIP_NO_ANSWER;
    /* A NAK also means a full buffer, so the display gets time. */
    await_silence(link, BUSY_MS);
  }
  return EDIP_REFUSED;
}

edip_result edip_send(const edip_link* link, const unsigned char* bytes, unsigned long length) {
  edip_result result = EDIP_OK;
  for (unsigned long at = 0; at < length && result == EDIP_OK; at += link->packet_size) {
    const unsigned long rest = length - at;
    result = send_packet(link, DC1, bytes ? bytes + at : bytes,
                         rest < link->packet_size ? (unsigned)rest : link->packet_size);
  }
  return result;
}

/* Asks with #SI, and looks for the answer among whatever else is in the send buffer. */
static edip_result read_info(const edip_link* link, unsigned char* info) {
  static const unsigned char ask[] = {ESC, 'S', 'I'};
  static const unsigned char fetch[] = {'S'};
  static const unsigned char heading[] = {ESC, 'I', INFO_BYTES};
  unsigned found = 0;
  edip_result result = edip_send(link, ask, sizeof ask);
  for (int polls = 0; polls < BUSY_TRIES && result == EDIP_OK; ++polls) {
    result = send_packet(link, DC2, fetch, sizeof fetch);
    if (result != EDIP_OK || link->read_byte(link->context, ANSWER_MS) != DC1) break;
    for (int count = link->read_byte(link->context, ANSWER_MS); count > 0; --count) {
      const int byte = link->read_byte(link->context, ANSWER_MS);
      if (byte < 0) return EDIP_NO_ANSWER;
      if (found < sizeof heading) {
        found = byte == heading[found] ? found + 1 : byte == ESC;
      } else if (found < sizeof heading + INFO_BYTES) {
        info[found++ - sizeof heading] = (unsigned char)byte;
      }
    }
    /* The checksum is skipped: a damaged answer cannot match the image anyway. */
    await_silence(link, BUSY_MS);
    if (found == sizeof heading + INFO_BYTES) return EDIP_OK;
  }
  return EDIP_NO_ANSWER;
}

static unsigned word_at(const unsigned char* bytes) { return bytes[0] | (unsigned)bytes[1] << 8; }

edip_result edip_update(const edip_link* link, const unsigned char* upload, unsigned long length,
                        unsigned long image_size, unsigned image_crc, unsigned upload_crc) {
  edip_result result = EDIP_OK;
  for (int attempt = 0; attempt < ATTEMPTS; ++attempt) {
    unsigned char info[INFO_BYTES] = {0};
    if (attempt > 0) {
      /* The display may be inside a block; zeros fill that up and do no harm outside one. */
      await_silence(link, FRAME_TIMEOUT_MS);
      if ((result = edip_send(link, 0, largest_block)) != EDIP_OK) continue;
    }
    if ((result = edip_send(link, upload, length)) != EDIP_OK) continue;
    await_silence(link, RESTART_MS);
    if ((result = read_info(link, info)) != EDIP_OK) continue;
    const unsigned crc = word_at(info + INFO_CRC);
    const unsigned long size = word_at(info + INFO_SIZE) | (unsigned long)info[INFO_SIZE + 2] << 16;
    if (size == image_size && (crc == image_crc || crc == upload_crc)) return EDIP_OK;
    result = EDIP_MISMATCH;
  }
  return result;
}
