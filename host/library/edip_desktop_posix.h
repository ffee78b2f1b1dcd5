/* The system calls behind edip_desktop.h. */
#ifndef EDIP_DESKTOP_POSIX_H
#define EDIP_DESKTOP_POSIX_H

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

typedef struct {
  int file;
  int is_socket;
} edip_channel;

static inline void edip_desktop_sleep(unsigned milliseconds) { poll(0, 0, (int)milliseconds); }

static inline int edip_channel_connect(edip_channel* channel, const struct sockaddr_in* address) {
  const int on = 1;
  channel->is_socket = 1;
  channel->file = socket(AF_INET, SOCK_STREAM, 0);
  if (channel->file < 0) return 0;
  setsockopt(channel->file, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  if (connect(channel->file, (const struct sockaddr*)address, sizeof *address) == 0) return 1;
  close(channel->file);
  return 0;
}

/* B0 if no display has that rate. */
static inline speed_t edip_channel_speed(unsigned long baud) {
  const unsigned long rates[] = {1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400};
  const speed_t speeds[] = {B1200, B2400, B4800, B9600, B19200, B38400, B57600, B115200, B230400};
  for (unsigned i = 0; i < sizeof rates / sizeof rates[0]; ++i) {
    if (rates[i] == baud) return speeds[i];
  }
  return B0;
}

static inline int edip_channel_open(edip_channel* channel, const char* name, unsigned long baud) {
  const speed_t speed = edip_channel_speed(baud);
  if (speed == B0) return 0;
  channel->file = open(name, O_RDWR | O_NOCTTY);
  if (channel->file < 0) return 0;
  struct termios mode;
  if (tcgetattr(channel->file, &mode) == 0) {
    mode.c_iflag = 0;
    mode.c_oflag = 0;
    mode.c_lflag = 0;
    mode.c_cflag = CS8 | CREAD | CLOCAL;
    mode.c_cc[VMIN] = 1;
    mode.c_cc[VTIME] = 0;
    cfsetispeed(&mode, speed);
    cfsetospeed(&mode, speed);
    if (tcsetattr(channel->file, TCSANOW, &mode) == 0) return 1;
  }
  close(channel->file);
  return 0;
}

/* Gives the count of bytes written, or -1. */
static inline int edip_channel_write(edip_channel* channel, const unsigned char* bytes,
                                     unsigned count) {
  if (channel->is_socket) return (int)send(channel->file, bytes, count, MSG_NOSIGNAL);
  return (int)write(channel->file, bytes, count);
}

/* Gives 1 for a byte, 0 for silence and -1 if the other end has gone. */
static inline int edip_channel_read(edip_channel* channel, unsigned char* byte,
                                    unsigned timeout_ms) {
  struct pollfd watched = {channel->file, POLLIN, 0};
  int ready = poll(&watched, 1, (int)timeout_ms);
  while (ready < 0 && errno == EINTR) ready = poll(&watched, 1, (int)timeout_ms);
  if (ready <= 0) return ready;
  return read(channel->file, byte, 1) == 1 ? 1 : -1;
}

#endif
