/* The system calls behind edip_desktop.h. */
#ifndef EDIP_DESKTOP_WINDOWS_H
#define EDIP_DESKTOP_WINDOWS_H

#include <string.h>
#include <winsock2.h>

typedef struct {
  SOCKET socket;
  HANDLE serial;
  int is_socket;
} edip_channel;

static inline void edip_desktop_sleep(unsigned milliseconds) { Sleep(milliseconds); }

static inline int edip_channel_connect(edip_channel* channel, const struct sockaddr_in* address) {
  const BOOL on = TRUE;
  WSADATA started;
  if (WSAStartup(MAKEWORD(2, 2), &started) != 0) return 0;
  channel->is_socket = 1;
  channel->socket = socket(AF_INET, SOCK_STREAM, 0);
  if (channel->socket == INVALID_SOCKET) return 0;
  setsockopt(channel->socket, IPPROTO_TCP, TCP_NODELAY, (const char*)&on, sizeof on);
  if (connect(channel->socket, (const struct sockaddr*)address, sizeof *address) == 0) return 1;
  closesocket(channel->socket);
  return 0;
}

static inline int edip_channel_open(edip_channel* channel, const char* name, unsigned long baud) {
  /* From COM10 on, a port needs this prefix. */
  char path[32] = "\\\\.\\";
  const size_t start = name[0] == '\\' ? 0 : strlen(path);
  if (start + strlen(name) >= sizeof path) return 0;
  memcpy(path + start, name, strlen(name) + 1);
  channel->serial = CreateFileA(path, GENERIC_READ | GENERIC_WRITE, 0, 0, OPEN_EXISTING, 0, 0);
  if (channel->serial == INVALID_HANDLE_VALUE) return 0;
  DCB mode;
  memset(&mode, 0, sizeof mode);
  mode.DCBlength = sizeof mode;
  mode.BaudRate = baud;
  mode.ByteSize = 8;
  mode.fBinary = TRUE;
  mode.XonChar = 0x11;
  mode.XoffChar = 0x13;
  if (SetCommState(channel->serial, &mode)) return 1;
  CloseHandle(channel->serial);
  return 0;
}

/* Gives the count of bytes written, or -1. */
static inline int edip_channel_write(edip_channel* channel, const unsigned char* bytes,
                                     unsigned count) {
  if (channel->is_socket) return send(channel->socket, (const char*)bytes, (int)count, 0);
  DWORD written = 0;
  return WriteFile(channel->serial, bytes, count, &written, 0) ? (int)written : -1;
}

/* Gives 1 for a byte, 0 for silence and -1 if the other end has gone. */
static inline int edip_channel_read(edip_channel* channel, unsigned char* byte,
                                    unsigned timeout_ms) {
  if (!channel->is_socket) {
    COMMTIMEOUTS timeouts = {MAXDWORD, timeout_ms > 0 ? MAXDWORD : 0, timeout_ms, 0, 0};
    DWORD count = 0;
    if (!SetCommTimeouts(channel->serial, &timeouts)) return -1;
    return ReadFile(channel->serial, byte, 1, &count, 0) ? (int)count : -1;
  }
  struct timeval limit = {(long)(timeout_ms / 1000), (long)(timeout_ms % 1000 * 1000)};
  fd_set watched;
  watched.fd_count = 1;
  watched.fd_array[0] = channel->socket;
  const int ready = select(0, &watched, 0, 0, &limit);
  if (ready <= 0) return ready;
  return recv(channel->socket, (char*)byte, 1, 0) == 1 ? 1 : -1;
}

#endif
