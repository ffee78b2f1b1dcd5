// A port on an Arduino's serial line.
#ifndef EDIP_ARDUINO_H
#define EDIP_ARDUINO_H

#include <Arduino.h>

#include "edip.h"

inline void edip_stream_write(void* stream, unsigned char value) {
  static_cast<Stream*>(stream)->write(value);
}

inline int edip_stream_read(void* stream, unsigned timeout_ms) {
  const unsigned long start = millis();
  int value = static_cast<Stream*>(stream)->read();
  while (value < 0 && millis() - start < timeout_ms) {
    yield();
    value = static_cast<Stream*>(stream)->read();
  }
  return value;
}

inline void edip_arduino_wait(void* /*context*/, unsigned milliseconds) { delay(milliseconds); }

inline edip_port edip_serial_port(Stream& serial) {
  return edip_uart_port(edip_stream_write, edip_stream_read, &serial);
}

#endif
