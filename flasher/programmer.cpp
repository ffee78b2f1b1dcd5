#include "flasher/programmer.h"

#include <fmt/core.h>

#include "flasher/verification.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

/// A damaged packet can have a good checksum, so a failed verification is worth another pass.
constexpr int kMostPasses = 4;

[[noreturn]] void refuse_stranger(std::string_view sign) {
  throw UnitChanged(fmt::format("the unit may have been changed or switched off: {}", sign),
                    "leave each unit in place until its result shows");
}

/// Whether a command after the restart might stop something that the image has started.
bool may_have_timed_macros(const Upload& upload) {
  if (!upload.image) return true;
  // Macros reach the data area only when the system area is about full.
  const bool overflows = 2 * upload.image->system.size() > upload.layout.system_capacity;
  for (const auto& [letters, spec] : upload.device->commands) {
    if (spec->op < Op::kCallLater || spec->op > Op::kCallPingPong) continue;
    const std::string command = '\033' + std::string(letters);
    if (as_text(upload.image->system).find(command) != std::string_view::npos) return true;
    if (overflows && as_text(upload.image->data).find(command) != std::string_view::npos)
      return true;
  }
  return false;
}

/// Puts replies that our questions took back into the display's send buffer.
void give_back(Connection& connection, Bytes replies) try {
  constexpr std::size_t kLongestCommand = 255;
  replies.resize(std::min(replies.size(), kLongestCommand));
  if (replies.empty() || !connection.uses_protocol()) return;
  Bytes command{kEscape, 'S', 'B', static_cast<std::uint8_t>(replies.size())};
  append(command, replies);
  connection.send(command);
} catch (const Hiccup&) {
  throw BrokenLink("the link slipped after the display's last restart");
}

}  // namespace

void require_fit(const Identity& identity, const Upload& upload) {
  const Device& device = *identity.device;
  if (!device.layout)
    throw LinkError(fmt::format("the {} has no flash", device.name),
                    "draw on it with `edipc send`");
  // A file that names no display can only be for one whose files edipc does not know.
  const bool fits = upload.device != nullptr ? upload.device == &device : !device.layout->is_real();
  if (!fits) {
    throw LinkError(
        fmt::format(
            "wrong model: the display is an {}, but the file is for {}", device.name,
            upload.device != nullptr ? fmt::format("the {}", upload.device->name) : "another"),
        "connect the right display, or change the source's first line");
  }
  if (!upload.image || !identity.flash_bytes) return;
  const std::size_t needed = upload.image->end_address(upload.layout);
  if (needed > *identity.flash_bytes) {
    throw LinkError(fmt::format("the image needs {} bytes of flash, but the display has {}",
                                with_thousands(needed), with_thousands(*identity.flash_bytes)),
                    "try `edipc build --optimize`");
  }
}

void Programmer::meet() {
  if (report_.identity.device == nullptr) report_.identity = identify(connection_);
  if (!options_.tag) return;
  // The tag comes first, so that it covers all that is learnt about the unit.
  tagged_ = connection_.put_tag(*options_.tag);
  report_.identity = identify(connection_);
}

void Programmer::meet_after_pause() {
  if (!tagged_ || !options_.tag) return meet();
  if (!connection_.has_tag(*options_.tag))
    refuse_stranger("it is not the one that the serial number was meant for");
}

void Programmer::meet_after_failure() {
  connection_.recover(Hiccup("the probe failed"), 0);
  if (tagged_ && options_.tag && !connection_.has_tag(*options_.tag))
    refuse_stranger("it has lost what was in its RAM");
  report_.identity = identify(connection_);
}

void Programmer::meet_again() {
  const Duration start = connection_.now();
  const int slips = connection_.counts().retries;
  connection_.await_start_up();
  const Duration start_up = connection_.now() - start;
  if (options_.tag) tagged_ = connection_.put_tag(*options_.tag);
  const Identity identity = identify(connection_);
  if (!connection_.uses_protocol()) silence_ = silence_.value_or(Duration()) + start_up;
  if (connection_.counts().retries > slips)
    silence_ = silence_.value_or(Duration()) + connection_.now() - start;
  if (identity.device != report_.identity.device)
    refuse_stranger("another model answers after the restart");
  report_.identity = identity;
}

bool Programmer::holds(const Upload& upload) const {
  return compare(report_.identity, upload).kind == Agreement::Kind::kProved;
}

void Programmer::require_same_unit(const Upload& written) {
  if (!options_.tag) return;
  if (tagged_) {
    if (!connection_.has_tag(*options_.tag)) refuse_stranger("it has lost what was in its RAM");
    return;
  }
  const Identity now = identify(connection_);
  // One that holds the whole image in the middle of the writing has come with it.
  const bool came_finished = report_.sent == Sent::kPart && now.flash != report_.identity.flash &&
                             compare(now, written).kind != Agreement::Kind::kDiffers;
  if (!has_header_of(now, written) || came_finished)
    refuse_stranger("after a slip on the line, nothing shows that it is the same");
}

void Programmer::send_and_restart(const Transfer& transfer, const Upload& upload, Content content) {
  const bool is_project = content == Content::kProject;
  const Duration start = connection_.now();
  const Duration earlier_time = report_.sending_time;
  const std::size_t earlier_bytes = report_.bytes_sent;
  const auto progress = [&](std::size_t done, std::size_t total) {
    if (options_.progress) options_.progress(done, total);
    if (!is_project) return;
    report_.bytes_sent = earlier_bytes + done;
    report_.sending_time = earlier_time + connection_.now() - start;
  };
  report_.sent = is_project ? Sent::kPart : std::max(report_.sent, Sent::kProbe);
  report_.flash_changed = true;
  transfer.send(connection_, progress, [&] { require_same_unit(upload); });
  if (is_project) report_.sent = Sent::kAll;

  tagged_ = false;
  std::optional<int> new_address;
  if (is_project) new_address = connection_.options().address_after_restart;
  silence_ = connection_.await_restart(new_address);
}

// Asked where the flash does not verify. Writing again might put the image on a second unit.
bool Programmer::is_stranger(const Upload& upload, const std::optional<FlashState>& before,
                             Content content) const {
  if (!options_.tag || has_header_of(report_.identity, upload)) return false;
  if (silence_ >= kQuickestSwap) return true;
  // Without time for a swap, a probe gets the benefit of the doubt.
  return content == Content::kProject && report_.identity.flash != before;
}

bool Programmer::write_changes(const Upload& upload, const Upload& since) {
  if (!since.image || !upload.image || !holds(since)) {
    report_.notes.emplace_back(
        "the display does not show that it holds the --since file, so all is written");
    return false;
  }
  const std::optional<FlashState> before = report_.identity.flash;
  const bool changed_earlier = report_.flash_changed;
  send_and_restart(Transfer(upload, &*since.image), upload, Content::kProject);
  meet_again();
  if (holds(upload)) {
    report_.only_changes = true;
    report_.result = FlashResult::kVerified;
    return true;
  }
  if (is_stranger(upload, before, Content::kProject))
    refuse_stranger("after the restart, the display lacks what was written");
  if (report_.identity.flash == before) report_.flash_changed = changed_earlier;
  report_.notes.emplace_back("the changed blocks alone did not verify, so all is written");
  return false;
}

FlashResult Programmer::unverified(std::string reason, Content content) {
  if (content == Content::kProject) {
    report_.notes.push_back(reason);
    report_.doubt = std::move(reason);
  }
  return FlashResult::kUnverified;
}

// Tells a display that does not report its flash from one that is write-protected.
bool Programmer::title_shows_writing(const Upload& upload, Content content) {
  const bool has_title = ask_title(connection_, report_.identity) == upload.title;
  if (content == Content::kProbe) showed_probes_title_ = has_title;
  return has_title && showed_probes_title_;
}

FlashResult Programmer::write_and_verify(const Upload& upload, Content content) {
  const Transfer transfer(upload);
  const Identity& identity = report_.identity;
  const bool changed_earlier = report_.flash_changed;
  const int most_passes = std::min(kMostPasses, connection_.options().retries + 1);
  for (int pass = 1;; ++pass) {
    const std::optional<FlashState> before = identity.flash;
    send_and_restart(transfer, upload, content);
    // With no known way to restart it again, a question would only stop its timed macros.
    if (upload.blocks.empty() && (!before || !upload.figures))
      return unverified(compare(identity, upload).doubt, content);
    meet_again();
    if (before.has_value() && !identity.flash)
      refuse_stranger("the display no longer reports its flash's CRC");

    Agreement agreement = compare(identity, upload);
    if (agreement.kind == Agreement::Kind::kProved) return FlashResult::kVerified;
    if (agreement.kind == Agreement::Kind::kWeak)
      return unverified(std::move(agreement.doubt), content);
    if (is_stranger(upload, before, content)) {
      refuse_stranger(
          "after the restart, the display lacks what was written; if it is the same unit, its "
          "write protection may be on");
    }
    const bool is_ours = has_header_of(identity, upload);
    if (identity.flash == before && pass == 1) {
      if (!is_ours && title_shows_writing(upload, content))
        return unverified("the display reports the same figures whatever its flash holds", content);
      if (!is_ours) report_.flash_changed = changed_earlier;
      fail_verification(identity, upload, Trend::kNeverChanged);
    }
    if (identity.flash == before) fail_verification(identity, upload, Trend::kSameTwice);
    if (pass >= most_passes) fail_verification(identity, upload, Trend::kVaries);
  }
}

void Programmer::write_all(const Upload& upload) {
  report_.result = write_and_verify(upload, Content::kProject);
}

void Programmer::write_probe(const Upload& probe) try {
  write_and_verify(probe, Content::kProbe);
} catch (const VerificationFailed&) {
  // The display may only reckon its figures otherwise.
}

void Programmer::restart(const Upload& upload) {
  const ByteView tail = ByteView(upload.bytes).subspan(upload.blocks.back().end);
  const ByteView command = tail.subspan(as_text(tail).find("\033&"));
  const Duration start = connection_.now();
  tagged_ = false;
  for (int attempt = 0;; ++attempt) {
    try {
      connection_.send(command);
      const Duration slipped = attempt > 0 ? connection_.now() - start : Duration();
      silence_ = slipped + connection_.await_restart({});
      return;
    } catch (const Hiccup& hiccup) {
      if (attempt >= connection_.options().retries) throw LinkError(hiccup.what());
      connection_.recover(hiccup, command.size());
    }
  }
}

void Programmer::look_after_restart(std::optional<Duration> usual_silence) {
  const std::optional<FlashState> verified = report_.identity.flash;
  connection_.take_strays();
  meet_again();
  if (report_.identity.flash != verified)
    refuse_stranger("after its last restart, the display holds something else");
  // Without a CRC, all that can give a swap away is that two restarts differ in length.
  if (!verified && usual_silence && silence_ &&
      std::chrono::abs(*silence_ - *usual_silence) > kQuickestSwap)
    refuse_stranger("its two restarts took different times");
  give_back(connection_, connection_.take_strays());
}

void Programmer::release(const Upload& upload, LastLook look) {
  if (upload.blocks.empty()) return;
  const std::optional<Duration> usual_silence = silence_;
  if (look == LastLook::kIfUnusual) {
    try {
      restart(upload);
      if (silence_ < usual_silence.value_or(Duration()) + kQuickestSwap) return;
      look_after_restart({});
      restart(upload);
    } catch (const UnitChanged&) {
      throw;
    } catch (const LinkError& error) {
      report_.notes.push_back(fmt::format("its last restart is in doubt: {}", error.what()));
    }
    return;
  }

  restart(upload);
  const bool is_timed = may_have_timed_macros(upload);
  if (is_timed && connection_.uses_protocol() && silence_ < kQuickestSwap) {
    // There was no time for a swap, so its macros may run on.
    const int slips = connection_.counts().retries;
    if (options_.tag) tagged_ = connection_.put_tag(*options_.tag);
    if (connection_.counts().retries == slips) return;
  }
  look_after_restart(usual_silence);
  if (is_timed && connection_.uses_protocol()) {
    report_.notes.emplace_back(
        "its last restart left time for a swap, so it was asked again, which stops timed macros");
  }
}

bool take_short_cut(Programmer& programmer, const FlashJob& job, FlashReport& report) {
  if ((job.skip_if_held || job.since != nullptr) && programmer.holds(*job.upload)) {
    if (job.is_new) return false;
    report.result = FlashResult::kAlreadyHeld;
    return true;
  }
  return job.since != nullptr && programmer.write_changes(*job.upload, *job.since);
}

void flash(Connection& connection, const FlashJob& job, FlashReport& report) {
  Programmer programmer(connection, report, {});
  programmer.meet();
  require_fit(report.identity, *job.upload);
  if (!take_short_cut(programmer, job, report)) programmer.write_all(*job.upload);
  programmer.release(*job.upload, Programmer::LastLook::kIfUnusual);
}

}  // namespace edipc
