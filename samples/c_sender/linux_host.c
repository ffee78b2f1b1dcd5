/* The sender on a Linux serial port, at whatever rate the port is set to. */
#define _DEFAULT_SOURCE /* NOLINT: the C library's own switch, for cfmakeraw */
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <termios.h>
#include <unistd.h>

#include "edip_sender.h"
#include "project.h"

static void write_byte(void* context, unsigned char byte) {
  if (write(*(int*)context, &byte, 1) != 1) perror("write");
}

static int read_byte(void* context, unsigned timeout_ms) {
  struct pollfd port = {*(int*)context, POLLIN, 0};
  unsigned char byte = 0;
  return poll(&port, 1, (int)timeout_ms) == 1 && read(port.fd, &byte, 1) == 1 ? byte : -1;
}

int main(int argc, char** argv) {
  struct termios mode;
  int port = argc == 2 ? open(argv[1], O_RDWR | O_NOCTTY) : -1;
  if (port < 0 || tcgetattr(port, &mode) != 0) {
    fputs("give a serial port that can be opened\n", stderr);
    return 2;
  }
  cfmakeraw(&mode);
  tcsetattr(port, TCSANOW, &mode);
  const edip_link link = {write_byte, read_byte, &port, PROJECT_PACKET_SIZE};
  const edip_result result = edip_update(&link, project_upload, PROJECT_UPLOAD_LEN,
                                         PROJECT_IMAGE_SIZE, PROJECT_IMAGE_CRC, PROJECT_UPLOAD_CRC);
  static const char* const words[] = {"verified",
                                      "failed: no answer",
                                      "failed: the display stays busy",
                                      "failed: the display holds something else",
                                      "failed: wrong model",
                                      "sent, unverified"};
  puts(words[result]);
  return result != EDIP_OK && result != EDIP_UNVERIFIED;
}
