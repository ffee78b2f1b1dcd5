/* A port for a program on Linux or Windows: a serial port, or tcp://ADDRESS:NUMBER, which is what
 * `edipc preview --run` gives. On Windows, link with ws2_32. */
#ifndef EDIP_DESKTOP_H
#define EDIP_DESKTOP_H

#include <stdlib.h>
#include <string.h>

#include "edip.h"

#ifdef _WIN32
#include "edip_desktop_windows.h"
#else
#include "edip_desktop_posix.h"
#endif

typedef struct {
  edip_channel channel;
  /* Not 0 once the other end has gone. */
  int closed;
  /* A packet is written in one piece. */
  unsigned waiting;
  unsigned char packet[258];
} edip_desktop;

static inline void edip_desktop_flush(void* context) {
  edip_desktop* const desktop = (edip_desktop*)context;
  for (unsigned at = 0; at < desktop->waiting && !desktop->closed;) {
    const int count =
        edip_channel_write(&desktop->channel, desktop->packet + at, desktop->waiting - at);
    if (count <= 0) desktop->closed = 1;
    at += (unsigned)count;
  }
  desktop->waiting = 0;
}

static inline void edip_desktop_write(void* context, unsigned char byte) {
  edip_desktop* const desktop = (edip_desktop*)context;
  if (desktop->waiting == sizeof desktop->packet) edip_desktop_flush(desktop);
  desktop->packet[desktop->waiting++] = byte;
}

static inline int edip_desktop_read(void* context, unsigned timeout_ms) {
  edip_desktop* const desktop = (edip_desktop*)context;
  unsigned char byte = 0;
  const int count = desktop->closed ? -1 : edip_channel_read(&desktop->channel, &byte, timeout_ms);
  if (count < 0) desktop->closed = 1;
  return count > 0 ? byte : -1;
}

/* `place` is a numeric IPv4 address, a colon and a port number. */
static inline int edip_desktop_connect(edip_channel* channel, const char* place) {
  char host[sizeof "255.255.255.255"] = {0};
  const char* const colon = strchr(place, ':');
  if (!colon || (size_t)(colon - place) >= sizeof host) return 0;
  memcpy(host, place, (size_t)(colon - place));
  char* end = 0;
  const unsigned long number = strtoul(colon + 1, &end, 10);
  if (*end || number > 0xFFFF) return 0;
  struct sockaddr_in address;
  memset(&address, 0, sizeof address);
  address.sin_family = AF_INET;
  address.sin_port = htons((uint16_t)number);
  address.sin_addr.s_addr = inet_addr(host);
  return edip_channel_connect(channel, &address);
}

/* Gives 0 if that fails. `baud` counts only for a serial port. */
static inline int edip_desktop_open(edip_desktop* desktop, const char* name, unsigned long baud) {
  const char scheme[] = "tcp://";
  memset(desktop, 0, sizeof *desktop);
  if (strncmp(name, scheme, sizeof scheme - 1) == 0)
    return edip_desktop_connect(&desktop->channel, name + sizeof scheme - 1);
  return edip_channel_open(&desktop->channel, name, baud);
}

static inline edip_port edip_desktop_port(edip_desktop* desktop) {
  edip_port port = edip_uart_port(edip_desktop_write, edip_desktop_read, desktop);
  port.end_packet = edip_desktop_flush;
  /* On a busy computer either program may be held up for long. */
  port.timeout_ms = desktop->channel.is_socket ? 10000 : 2500;
  return port;
}

#endif
