/* Sends commands and upload files to an eDIP over the small protocol. C99, with no heap and no
 * library: copy this and edip_sender.c into the host's firmware. */
#ifndef EDIP_SENDER_H
#define EDIP_SENDER_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  void (*write_byte)(void* context, unsigned char byte);
  /* Gives the next byte, or -1 if none comes within so many milliseconds. */
  int (*read_byte)(void* context, unsigned timeout_ms);
  void* context;
  /* The generated header has it as <NAME>_PACKET_SIZE. */
  unsigned packet_size;
} edip_link;

typedef enum {
  EDIP_OK,
  /* Nothing more was sent, because a packet that is sent twice would shift all that follows. */
  EDIP_NO_ANSWER,
  EDIP_REFUSED,
  /* The display does not hold the image: write protection may be on. */
  EDIP_MISMATCH,
  /* The image is for another model, and nothing was written. */
  EDIP_WRONG_MODEL,
  /* All was sent, but this firmware cannot show what its flash holds. */
  EDIP_UNVERIFIED,

  /* Only the driver of `edipc build --host` gives the following. */
  /* The command may or may not have run. It is not sent again. */
  EDIP_UNCERTAIN,
  /* With these three, nothing was sent. */
  EDIP_NO_GLYPH,
  EDIP_TOO_LONG,
  EDIP_BAD_VALUE
} edip_result;

/* For a macro or a picture of the generated header. */
edip_result edip_send(const edip_link* link, const unsigned char* bytes, unsigned long length);

/* Writes <name>_upload, starting over if the link slips, and checks the result against
 * <NAME>_IMAGE_SIZE, <NAME>_IMAGE_CRC and <NAME>_UPLOAD_CRC. */
edip_result edip_update(const edip_link* link, const unsigned char* upload, unsigned long length,
                        unsigned long image_size, unsigned image_crc, unsigned upload_crc);

#ifdef __cplusplus
}
#endif

#endif
