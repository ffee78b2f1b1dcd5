// Tells whether a unit that has had its verdict is still the one on its seat.
#pragma once

#include "flasher/programmer.h"

namespace edipc {

class Occupant {
 public:
  struct Traits {
    bool passed = false;
    /// The one that it was given, if it keeps one.
    std::optional<int> tag{};
    /// As verified.
    std::optional<FlashState> flash{};
    /// No other unit has this image, since it has the serial number in it.
    bool has_own_image = false;
  };
  Occupant(const Traits& traits, const Connection& connection)
      : traits_(traits), last_seen_(connection.now()), patience_(connection.short_patience()) {}

  [[nodiscard]] bool passed() const { return traits_.passed; }
  void fail() { traits_.passed = false; }
  void forget_tag() { traits_.tag.reset(); }
  /// How long to wait for its answer while it may still be there. Short, to time its silence.
  [[nodiscard]] std::optional<Duration> patience() const;

  /// It has just shown that it is there.
  void see(const Connection& connection);
  /// A question that was asked at this time got no answer.
  void note_miss(Duration asked);
  /// It has been away for long enough to be changed.
  void note_absence() { silence_ = Silence::kLong; }

  /// Whether it is the display that has just answered. As long as that needs no command, its macros
  /// run on; else `on_doubt` is called first. Throws LinkError.
  bool is_on(Connection& connection, const std::function<void()>& on_doubt);
  /// The same after the user's command has had the port, which may have restarted it.
  bool is_on_after_command(Connection& connection);

 private:
  enum class Silence { kNone, kShort, kLong };

  bool holds_its_image(Connection& connection);

  Traits traits_;
  Silence silence_ = Silence::kNone;
  Duration first_miss_{};
  Duration last_seen_;
  Duration patience_;
};

}  // namespace edipc
