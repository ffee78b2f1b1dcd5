// A port on an Arduino's SPI bus. Call SPI.begin() first.
#ifndef EDIP_ARDUINO_SPI_H
#define EDIP_ARDUINO_SPI_H

#include <SPI.h>

#include "edip_arduino.h"

// It must live as long as the display.
class EdipSpi {
 public:
  // The settings suit a display whose pins DORD, CPOL and CPHA are open.
  explicit EdipSpi(uint8_t select_pin,
                   SPISettings settings = SPISettings(1000000, LSBFIRST, SPI_MODE3))
      : select_pin_(select_pin), settings_(settings) {}

  edip_port port() {
    digitalWrite(select_pin_, HIGH);
    pinMode(select_pin_, OUTPUT);
    return edip_bus_port(write_byte, read_byte, edip_arduino_wait, this);
  }

 private:
  static void write_byte(void* context, unsigned char value) {
    static_cast<EdipSpi*>(context)->exchange(value);
  }

  static int read_byte(void* context, unsigned /*timeout_ms*/) {
    return static_cast<EdipSpi*>(context)->exchange(0xFF);
  }

  uint8_t exchange(uint8_t value) {
    SPI.beginTransaction(settings_);
    digitalWrite(select_pin_, LOW);
    const uint8_t answer = SPI.transfer(value);
    digitalWrite(select_pin_, HIGH);
    SPI.endTransaction();
    // With this pause the data sheets allow up to 3 MHz.
    delayMicroseconds(100);
    return answer;
  }

  uint8_t select_pin_;
  SPISettings settings_;
};

#endif
