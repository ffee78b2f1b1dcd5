// Writes an upload to a display and verifies it.
//
// A display has no identity of its own, so after a silence the one that answers may be another
// unit. A *guarded* Programmer expects that. It goes on only where it can show that the unit is the
// same: by the tag in its RAM (see connection.h), or by the header of this very image in its flash.
#pragma once

#include "flasher/queries.h"
#include "flasher/transfer.h"

namespace edipc {

/// All was sent, but the display holds something else.
class VerificationFailed : public LinkError {
 public:
  using LinkError::LinkError;
};

/// The display that answers now is not, or may not be, the one that the work began on.
class UnitChanged : public LinkError {
 public:
  using LinkError::LinkError;
};

/// Nobody changes a unit within a silence that is shorter than this.
inline constexpr Duration kQuickestSwap = 750ms;

enum class FlashResult { kFailed, kVerified, kUnverified, kAlreadyHeld };

/// The farthest that the writing has come.
enum class Sent { kNothing, kProbe, kPart, kAll };

/// Filled in as the flash goes, so that it also tells of one that fails.
struct FlashReport {
  FlashResult result = FlashResult::kFailed;
  /// As last asked.
  Identity identity{};
  Sent sent = Sent::kNothing;
  /// False only where that is certain.
  bool flash_changed = false;
  /// These two leave probes out.
  std::size_t bytes_sent = 0;
  Duration sending_time{};
  bool only_changes = false;
  /// Why the result is kUnverified.
  std::string doubt{};
  std::vector<std::string> notes{};
};

/// Throws LinkError unless the file is for this model and fits its flash.
void require_fit(const Identity& identity, const Upload& upload);

/// The steps of flashing one unit. They fill the report in, and throw LinkError.
class Programmer {
 public:
  struct Options {
    /// Makes it guarded. Units that follow each other should get different ones.
    std::optional<int> tag{};
    Progress progress{};
  };
  /// Whether the unit is looked at after its last restart.
  enum class LastLook { kIfUnusual, kAlways };

  Programmer(Connection& connection, FlashReport& report, Options options)
      : connection_(connection), report_(report), options_(std::move(options)) {}

  /// The first step. Asks who is there, unless the report says so and nothing is guarded.
  void meet();
  /// After a pause before the writing: throws UnitChanged if the tag shows that the unit is
  /// another.
  void meet_after_pause();
  [[nodiscard]] bool holds(const Upload& upload) const;

  /// Writes only the blocks that differ from `since`. False if all must be written after all.
  bool write_changes(const Upload& upload, const Upload& since);
  void write_all(const Upload& upload);
  /// Unlike a project, a probe need not verify, since its answers speak for themselves.
  void write_probe(const Upload& probe);
  /// After a probe has thrown: makes sure of the unit, so that the project can follow.
  void meet_after_failure();
  /// Throws UnitChanged unless the unit that got `written` is still there.
  void require_same_unit(const Upload& written);

  /// The last step. Questions have stopped the display's timed macros and taken its power-on
  /// macro's replies, so it is restarted.
  void release(const Upload& upload, LastLook look);

  [[nodiscard]] Connection& connection() const { return connection_; }
  [[nodiscard]] const Identity& identity() const { return report_.identity; }
  /// Whether any file has gone through whole.
  [[nodiscard]] bool has_written() const { return silence_.has_value(); }
  [[nodiscard]] bool is_tagged() const { return tagged_; }

 private:
  enum class Content { kProject, kProbe };

  void send_and_restart(const Transfer& transfer, const Upload& upload, Content content);
  void meet_again();
  FlashResult write_and_verify(const Upload& upload, Content content);
  FlashResult unverified(std::string reason, Content content);
  [[nodiscard]] bool is_stranger(const Upload& upload, const std::optional<FlashState>& before,
                                 Content content) const;
  bool title_shows_writing(const Upload& upload, Content content);
  void restart(const Upload& upload);
  void look_after_restart(std::optional<Duration> usual_silence);

  Connection& connection_;
  FlashReport& report_;
  Options options_;
  bool tagged_ = false;
  bool showed_probes_title_ = false;
  /// How long the latest restart kept the display silent.
  std::optional<Duration> silence_;
};

struct FlashJob {
  const Upload* upload = nullptr;
  /// If the display holds this, only the blocks that differ are written.
  const Upload* since = nullptr;
  bool skip_if_held = false;
  /// No unit has had this image, so a display that seems to hold it only has the same CRC.
  bool is_new = false;
};

/// Does what the job allows in place of writing all, and says whether that was enough.
bool take_short_cut(Programmer& programmer, const FlashJob& job, FlashReport& report);

/// All the steps, unguarded. Leaves the display as it is after power-on. Throws LinkError.
void flash(Connection& connection, const FlashJob& job, FlashReport& report);

}  // namespace edipc
