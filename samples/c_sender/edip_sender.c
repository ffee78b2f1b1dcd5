#include "edip_sender.h"

enum { ACK = 0x06, CR = 0x0D, DC1 = 0x11, DC2 = 0x12, NAK = 0x15, ESC = 0x1B };
/* An ACK may come late while a block is erased. */
enum { ANSWER_MS = 8000, QUICK_MS = 500, RESTART_MS = 500, RESTART_TRIES = 8, ATTEMPTS = 3 };
/* Together a little more than #X 255 takes. */
enum { BUSY_MS = 20, BUSY_TRIES = 1400 };
/* A little more than the time after which a display drops half a packet. */
enum { FRAME_TIMEOUT_MS = 2100 };
enum { INFO_BYTES = 21, INFO_CRC = 14, INFO_EXPECTED_CRC = 16, INFO_SIZE = 18 };
enum { LONGEST_REPLY = 48, LONGEST_PREAMBLE = 128, MOST_NOISE = 600 };

static const unsigned long largest_block = 34816;

typedef struct {
  unsigned length;
  unsigned char data[LONGEST_REPLY];
} reply;

/* A text without a NUL. */
typedef struct {
  const unsigned char* text;
  unsigned length;
} span;

/* Gives up on a line that never falls silent. */
static void await_silence(const edip_link* link, unsigned milliseconds) {
  for (int count = 0; count < MOST_NOISE; ++count) {
    if (link->read_byte(link->context, milliseconds) < 0) return;
  }
}

/* Without `bytes`, sends CRs, which the terminal does not print. */
static int transmit(const edip_link* link, unsigned char start, const unsigned char* bytes,
                    unsigned length, unsigned timeout_ms) {
  unsigned sum = start + length;
  link->write_byte(link->context, start);
  link->write_byte(link->context, (unsigned char)length);
  for (unsigned i = 0; i < length; ++i) {
    const unsigned char byte = bytes ? bytes[i] : (unsigned char)CR;
    link->write_byte(link->context, byte);
    sum += byte;
  }
  link->write_byte(link->context, (unsigned char)sum);
  return link->read_byte(link->context, timeout_ms);
}

static edip_result send_packet(const edip_link* link, unsigned char start,
                               const unsigned char* bytes, unsigned length) {
  for (int tries = 0; tries < BUSY_TRIES; ++tries) {
    const int answer = transmit(link, start, bytes, length, ANSWER_MS);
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

/* Asks only about the buffers, which stops no timed macro. */
static edip_result await_restart(const edip_link* link) {
  static const unsigned char ask_buffers[] = {'I'};
  await_silence(link, RESTART_MS);
  for (int tries = 0; tries < RESTART_TRIES; ++tries) {
    const int answered = transmit(link, DC2, ask_buffers, sizeof ask_buffers, QUICK_MS) == ACK;
    if (answered) {
      await_silence(link, BUSY_MS);
      return EDIP_OK;
    }
    await_silence(link, FRAME_TIMEOUT_MS);
  }
  return EDIP_NO_ANSWER;
}

/* Sends ESC S and the letter, and looks for its reply among whatever else is in the send buffer.
 * The last one counts, since an older one may still lie there. */
static edip_result ask(const edip_link* link, unsigned char letter, reply* answer) {
  static const unsigned char fetch[] = {'S'};
  const unsigned char question[] = {ESC, 'S', letter};
  unsigned taken = 0; /* of ESC, the letter, the length and the data */
  int whole = 0;
  edip_result result = edip_send(link, question, sizeof question);
  for (int polls = 0; polls < BUSY_TRIES && result == EDIP_OK; ++polls) {
    result = send_packet(link, DC2, fetch, sizeof fetch);
    if (result != EDIP_OK || link->read_byte(link->context, ANSWER_MS) != DC1) break;
    const int count = link->read_byte(link->context, ANSWER_MS);
    int sum = DC1 + count;
    for (int i = 0; i < count; ++i) {
      const int byte = link->read_byte(link->context, ANSWER_MS);
      if (byte < 0) return EDIP_NO_ANSWER;
      sum += byte;
      if (taken < 2) {
        taken = taken == 1 && byte == letter ? 2 : byte == ESC;
        continue;
      }
      if (taken == 2) answer->length = (unsigned)byte;
      if (taken > 2 && taken - 3 < LONGEST_REPLY) answer->data[taken - 3] = (unsigned char)byte;
      ++taken;
      whole = taken == answer->length + 3;
      if (whole) taken = 0;
    }
    if (link->read_byte(link->context, ANSWER_MS) != (sum & 0xFF)) break;
    if (whole && count < 64) return EDIP_OK;
    if (count == 0) await_silence(link, BUSY_MS);
  }
  return EDIP_NO_ANSWER;
}

/* Gives where `word` ends in `text`, or 0 if it is not there. */
static unsigned find(span text, span word) {
  for (unsigned at = 0; at + word.length <= text.length; ++at) {
    unsigned same = 0;
    while (same < word.length && text.text[at + same] == word.text[same]) ++same;
    if (same == word.length) return at + same;
  }
  return 0;
}

static span span_of(const char* text) {
  span whole = {(const unsigned char*)text, 0};
  while (text[whole.length]) ++whole.length;
  return whole;
}

/* The file's preamble prints "program eDIPTFT43-A". This gives the name up to its hyphen. */
static span model_of(const unsigned char* upload, unsigned long length) {
  const span preamble = {upload,
                         length < LONGEST_PREAMBLE ? (unsigned)length : (unsigned)LONGEST_PREAMBLE};
  const unsigned start = find(preamble, span_of("program "));
  const span rest = {upload + start, preamble.length - start};
  const span model = {rest.text, start > 0 ? find(rest, span_of("-")) : 0};
  return model;
}

static unsigned word_at(const unsigned char* bytes) { return bytes[0] | (unsigned)bytes[1] << 8; }

static edip_result verify(const edip_link* link, span version, unsigned long image_size,
                          unsigned image_crc, unsigned upload_crc) {
  reply info = {0, {0}};
  /* An eDIP240 reports its flash's CRC from V1.4, and before V1.3 does not know the question. */
  const unsigned minor_at = find(version, span_of(" V1."));
  if (find(version, span_of("eDIP240")) && minor_at > 0 && minor_at < version.length &&
      version.text[minor_at] < '4')
    return EDIP_UNVERIFIED;
  const edip_result result = ask(link, 'I', &info);
  if (result != EDIP_OK) return result;
  if (info.length < INFO_BYTES) return EDIP_UNVERIFIED;
  const unsigned crc = word_at(info.data + INFO_CRC);
  const unsigned long size =
      word_at(info.data + INFO_SIZE) | (unsigned long)info.data[INFO_SIZE + 2] << 16;
  if (size != image_size || crc != word_at(info.data + INFO_EXPECTED_CRC)) return EDIP_MISMATCH;
  /* Except on a TFT, the preamble's CRC has only 256 values, and proves nothing. */
  if (crc == upload_crc) return find(version, span_of("TFT")) ? EDIP_OK : EDIP_UNVERIFIED;
  return crc == image_crc ? EDIP_OK : EDIP_MISMATCH;
}

/* Our question has stopped the timed macros. The file ends in the command that restarts. */
static void restart_again(const edip_link* link, const unsigned char* upload,
                          unsigned long length) {
  unsigned long start = length - 1;
  while (start > 0 && upload[start] != ESC) --start;
  if (edip_send(link, upload + start, length - start) == EDIP_OK) await_restart(link);
}

edip_result edip_update(const edip_link* link, const unsigned char* upload, unsigned long length,
                        unsigned long image_size, unsigned image_crc, unsigned upload_crc) {
  const span model = model_of(upload, length);
  edip_result result = EDIP_OK;
  for (int attempt = 0; attempt < ATTEMPTS; ++attempt) {
    reply answer = {0, {0}};
    if (attempt > 0 && result != EDIP_MISMATCH) {
      /* The display may be inside a block; this fills that up and does no harm outside one. */
      await_silence(link, FRAME_TIMEOUT_MS);
      result = edip_send(link, 0, largest_block);
      if (result != EDIP_OK) continue;
    }
    result = ask(link, 'V', &answer);
    if (result != EDIP_OK) continue;
    const span version = {answer.data,
                          answer.length < LONGEST_REPLY ? answer.length : (unsigned)LONGEST_REPLY};
    if (model.length > 0 && !find(version, model)) return EDIP_WRONG_MODEL;
    result = edip_send(link, upload, length);
    if (result != EDIP_OK) continue;
    result = await_restart(link);
    if (result != EDIP_OK) continue;
    result = verify(link, version, image_size, image_crc, upload_crc);
    if (result != EDIP_OK && result != EDIP_UNVERIFIED) continue;
    restart_again(link, upload, length);
    break;
  }
  return result;
}
