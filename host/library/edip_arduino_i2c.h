// A port on an Arduino's I2C bus. Call Wire.begin() first, and stay at 100 kHz.
#ifndef EDIP_ARDUINO_I2C_H
#define EDIP_ARDUINO_I2C_H

#include <Wire.h>

#include "edip_arduino.h"

// It must live as long as the display.
class EdipI2c {
 public:
  // The address has 7 bits: half of what the data sheet gives.
  explicit EdipI2c(TwoWire& wire = Wire, uint8_t address = 0x6F) : wire_(wire), address_(address) {}

  edip_port port() {
    edip_port made = edip_bus_port(write_byte, read_byte, edip_arduino_wait, this);
    made.end_packet = end_packet;
    // The smallest Wire library holds 32 bytes.
    made.packet_limit = 29;
    return made;
  }

 private:
  static void write_byte(void* context, unsigned char value) {
    EdipI2c& self = *static_cast<EdipI2c*>(context);
    if (!self.is_writing_) self.wire_.beginTransmission(self.address_);
    self.is_writing_ = true;
    self.wire_.write(value);
  }

  static void end_packet(void* context) {
    EdipI2c& self = *static_cast<EdipI2c*>(context);
    self.wire_.endTransmission();
    self.is_writing_ = false;
  }

  // A transfer for each byte gives the display the pause that it needs.
  static int read_byte(void* context, unsigned /*timeout_ms*/) {
    EdipI2c& self = *static_cast<EdipI2c*>(context);
    const uint8_t count = 1;
    return self.wire_.requestFrom(self.address_, count) == count ? self.wire_.read() : -1;
  }

  TwoWire& wire_;
  uint8_t address_;
  bool is_writing_ = false;
};

#endif
