/* The host's half of a panel: commands to an eDIP display, and events from it.
 *
 * The firmware gives a *port*: functions that write and read one byte. A *display* is the state of
 * one connection, which the firmware owns; the library has none of its own, and no heap. Each call
 * returns when the display has answered, or after a bounded wait. A *command* travels in *packets*,
 * each with a checksum, which the display acknowledges. What the display has to say waits in its
 * send buffer until edip_poll fetches it, and gives it out as *events*. A *field* is a box that the
 * project declares for the firmware to write into.
 *
 * Include the project's own header, NAME_host.h, and not this one. Calls for one display must not
 * overlap, so make them from one task, and never from an interrupt. */
#ifndef EDIP_H
#define EDIP_H

#include <stddef.h>
#include <stdint.h>

#ifndef EDIP_SENDER_H
#include "edip_sender.h"
#endif

/* An AVR would copy ordinary constants into its RAM. */
#ifdef __AVR__
#include <avr/pgmspace.h>
#define EDIP_ROM PROGMEM
#else
#define EDIP_ROM
#endif

#ifdef __GNUC__
#define EDIP_CONSTANT static const __attribute__((unused))
#else
#define EDIP_CONSTANT static const
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* For logs. edip_sender.h defines the results. */
static inline const char* edip_result_name(edip_result result) {
  const char* const names[] = {"OK",         "NO_ANSWER", "REFUSED",  "MISMATCH", "WRONG_MODEL",
                               "UNVERIFIED", "UNCERTAIN", "NO_GLYPH", "TOO_LONG", "BAD_VALUE"};
  return names[result];
}

/* The port */

typedef void edip_write_byte(void* context, unsigned char byte);
/* Gives the next byte, or -1 if none comes within so many milliseconds, which may be 0. On SPI and
 * I2C it reads one byte at once. */
typedef int edip_read_byte(void* context, unsigned timeout_ms);
typedef void edip_wait(void* context, unsigned milliseconds);

typedef struct {
  edip_write_byte* write_byte;
  edip_read_byte* read_byte;
  /* Null for a UART. */
  edip_wait* wait;
  /* If not null, follows the last byte of each packet: to stop I2C, or release an RS-485 line. */
  void (*end_packet)(void* context);
  void* context;
  /* For an answer. It must be twice the time that the longest packet takes on the wire. */
  uint16_t timeout_ms;
  /* For room in a busy display's buffer, and for the answer to the check. */
  uint16_t busy_ms;
  /* The most bytes of commands in one packet. A packet adds 3. */
  uint8_t packet_limit;
  /* Not 0 if read_byte first gives back what was written, as on some two-wire RS-485 lines. */
  uint8_t echoes;
} edip_port;

static inline edip_port edip_uart_port(edip_write_byte* write_byte, edip_read_byte* read_byte,
                                       void* context) {
  const edip_port port = {write_byte, read_byte, 0, 0, context, 500, 8000, 255, 0};
  return port;
}

/* For SPI and I2C, where the host clocks each byte out, and gets 0xFF while there is none. */
static inline edip_port edip_bus_port(edip_write_byte* write_byte, edip_read_byte* read_byte,
                                      edip_wait* wait, void* context) {
  edip_port port = edip_uart_port(write_byte, read_byte, context);
  port.wait = wait;
  return port;
}

/* The display */

enum { EDIP_NO_ADDRESS = -1, EDIP_INBOX_BYTES = 68 };

typedef struct edip_display {
  /* These three may be changed after NAME_init. */
  /* On RS-485, the display to select for each call. */
  int16_t address;
  /* 0 for a display without the small protocol, or with it switched off. */
  uint8_t packet_size;
  /* '.' or ',' for the numbers in all fields. 0 leaves it to each field's sample. */
  char decimal_mark;

  /* The rest is the library's own. */
  uint8_t may_lack_settings;
  uint8_t contact;
  uint8_t was_silent;
  uint8_t has_restarted;
  uint8_t has_lost;
  uint8_t used;
  uint8_t given_out;
  uint8_t long_kind;
  uint8_t long_rest;
  uint8_t sum;
  uint8_t refusal;
  uint8_t option;
  void (*produce)(struct edip_display* display);
  const void* source;
  const char* text;
  size_t at;
  size_t from;
  size_t to;
  size_t owed;
  edip_port port;
  uint8_t inbox[EDIP_INBOX_BYTES];
} edip_display;

/* For NAME_init, which knows the model's packet size. It sends nothing. */
void edip_init(edip_display* display, const edip_port* port, uint8_t packet_size);

/* Commands */

/* Sends whole commands as they are, such as a macro of a bundle. */
edip_result edip_write(edip_display* display, const uint8_t* bytes, size_t length);

/* What follows a command's fixed values. */
typedef enum {
  /* `count` bytes. */
  EDIP_TAIL_BYTES,
  /* `count` values of 16 bits. */
  EDIP_TAIL_WORDS,
  /* A text with its NUL. */
  EDIP_TAIL_TEXT,
  /* The same where CR or LF would end it, and are therefore refused. */
  EDIP_TAIL_LINE,
  /* A text for the terminal, without its NUL. It may not start a command. */
  EDIP_TAIL_TERMINAL
} edip_tail;

typedef struct {
  const uint8_t* head;
  size_t head_length;
  edip_tail kind;
  const void* tail;
  size_t count;
} edip_command;

/* For the functions of edip_commands.h. */
edip_result edip_run(edip_display* display, const edip_command* command);
#define EDIP_WORD(value) (uint8_t)(value), (uint8_t)((uint16_t)(value) >> 8)

/* Events */

/* Where the display's reply has a letter, that is the value. */
typedef enum {
  EDIP_EVENT_NONE = 0,
  /* One byte of a #SB, as `number`. */
  EDIP_EVENT_DATA = 1,
  /* A command or an event may have gone missing. Draw again, and ask for what switches say. */
  EDIP_EVENT_LOST = 2,
  /* The display has run its start-up macro again, and has forgotten what the host drew. */
  EDIP_EVENT_RESTARTED = '!',

  /* These have a `number`. */
  EDIP_EVENT_KEY = 'A',
  EDIP_EVENT_MENU = 'N',
  EDIP_EVENT_MATRIX_KEY = 'M',
  /* A menu asks to be opened. */
  EDIP_EVENT_MENU_REQUEST = 'T',
  /* `value` has a bit for each input. */
  EDIP_EVENT_INPUTS = 'P',

  /* These have a `number` and a `value`. */
  EDIP_EVENT_BAR = 'B',
  EDIP_EVENT_INSTRUMENT = 'F',
  EDIP_EVENT_SWITCH = 'X',
  EDIP_EVENT_RADIO_GROUP = 'G',
  EDIP_EVENT_INPUT = 'Y',
  EDIP_EVENT_ANALOG = 'D',
  /* In a free area, at `x` and `y`. `number` is 0 for a release, 1 for a touch, 2 for a drag. */
  EDIP_EVENT_TOUCH = 'H',

  /* These have `data` and `length`. More than 33 bytes come as several events. */
  EDIP_EVENT_VERSION = 'V',
  EDIP_EVENT_TITLE = 'J',
  EDIP_EVENT_INFO = 'I',
  EDIP_EVENT_READING = 'W',
  EDIP_EVENT_EEPROM = 'E',
  /* All that comes until the send buffer is empty. A touch may be among it, so LOST follows. */
  EDIP_EVENT_HARDCOPY = 'U'
} edip_event_kind;

typedef struct {
  edip_event_kind kind;
  uint8_t number;
  uint8_t length;
  uint16_t value;
  uint16_t x;
  uint16_t y;
  /* Valid until the next poll, check or update. A text has no NUL. */
  const uint8_t* data;
} edip_event;

/* Gives the next event, or EDIP_EVENT_NONE. After a failure, just poll again. */
edip_result edip_poll(edip_display* display, edip_event* event);

/* Fields */

/* The project's header defines these, in ROM. edip_field.c explains the tables. */
typedef struct {
  const uint8_t* parts;
  const uint8_t* glyphs;
  /* The most that a text may take, and what the sample's unit takes of it. */
  uint16_t width;
  uint16_t unit_width;
  uint8_t lines;
  uint8_t decimal_mark;
} edip_field;

/* Each of these replaces what the field shows. If it cannot be shown, nothing is sent. */

/* From UTF-8. "\n" starts a line, and "" clears the field. */
edip_result edip_set_text(edip_display* display, const edip_field* field, const char* text);
/* 625 with 1 decimal is 62.5. It takes the place of the sample's number, so a unit stays. */
edip_result edip_set_number(edip_display* display, const edip_field* field, int32_t value,
                            uint8_t decimals);
/* A stored string, in the language of the display's page. */
edip_result edip_set_string(edip_display* display, const edip_field* field, uint8_t string);

/* The image */

typedef struct {
  uint16_t width;
  uint16_t height;
  uint32_t size;
  uint16_t crc;
  /* A display may report this one in place of `crc`. */
  uint16_t upload_crc;
  /* 0 where the upload's CRC has too few values to tell images apart. */
  uint8_t upload_crc_proves;
} edip_image;

/* For NAME_check and NAME_update. */
edip_result edip_check(edip_display* display, const edip_image* image);
edip_result edip_install(edip_display* display, const edip_image* image, const uint8_t* upload,
                         unsigned long length);

#ifdef __cplusplus
}
#endif

#endif
