// Makes short waits as short as they are asked to be.
#pragma once

namespace edipc::os {

/// While one lives, a sleep or a timeout is exact to a millisecond. Windows otherwise rounds each
/// up to 16 ms, which is longer than a packet takes.
class FineWaits {
 public:
  FineWaits() { begin(); }
  ~FineWaits() { end(); }
  FineWaits(const FineWaits&) = delete;
  FineWaits& operator=(const FineWaits&) = delete;

 private:
  static void begin();
  static void end();
};

}  // namespace edipc::os
