// Tells when a display has carried out what was sent, and whose replies are whose.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "support/bytes.h"

namespace edipc {

/// A display carries commands out in order, so when `#SB` returns a fresh mark, all before it is
/// done. This keeps the bytes that came, and takes the marks out of them.
class Marks {
 public:
  using Mark = std::string;

  explicit Marks(std::uint64_t seed) : count_(seed) {}

  /// Appends the command that sends a fresh mark.
  Mark append_command(Bytes& commands);
  void receive(ByteView bytes) { append(received_, bytes); }
  [[nodiscard]] std::size_t bytes_kept() const { return received_.size(); }

  /// Looks only at the newest bytes if their count is given.
  [[nodiscard]] bool has_come(const Mark& mark, std::size_t newest = SIZE_MAX) const;
  /// What came before a mark that has come.
  Bytes take_before(const Mark& mark);
  Bytes take_all() { return without_marks(std::exchange(received_, {})); }

 private:
  Bytes without_marks(Bytes bytes);

  std::uint64_t count_;
  Bytes received_;
  std::vector<Mark> awaited_;
};

}  // namespace edipc
