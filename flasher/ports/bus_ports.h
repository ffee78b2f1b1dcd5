// SPI and I2C through Linux's spidev and i2c-dev. Untried on hardware.
#pragma once

#include <optional>

#include "flasher/ports/port.h"

namespace edipc {

/// The boundary at which tests stand in for the kernel. Failures give -1 and set errno.
class SystemCalls {
 public:
  virtual ~SystemCalls() = default;
  /// Opens for reading and writing, and locks against other users: of the whole device, or of one
  /// `address` on it.
  virtual int open_exclusively(const std::string& path, std::optional<int> address) = 0;
  virtual int ioctl(int file, unsigned long request, void* argument) = 0;
  virtual void close(int file) = 0;
};

SystemCalls& real_system_calls();

/// Takes `/dev/spidevB.C[,hz=N][,mode=0..3][,lsb=0|1]` and `/dev/i2c-N[,address=0xNN]`,
/// where `address7` or `address8` says which form the address has.
/// Null for any other name.
std::unique_ptr<Port> open_bus_port(const std::string& name, SystemCalls& system);

}  // namespace edipc
