#include "flasher/line/visit.h"

#include <fmt/core.h>

#include "support/checksum.h"
#include "support/text.h"

namespace edipc {
namespace {

std::string kinds_in_words(const std::vector<ObjectKind>& kinds) {
  std::vector<std::string> words;
  words.reserve(kinds.size());
  for (const ObjectKind kind : kinds) words.push_back(fmt::format("{}s", names_of(kind).noun));
  return join_words(words);
}

/// What the project uses, but no real display has shown.
std::vector<ObjectKind> unsettled_kinds(const Payload& load) {
  if (!load.program || !load.layout.can_be_calibrated()) return {};
  return assumed_kinds(*load.program, load.layout);
}

/// Why the text cannot be the value of !SERIAL!; empty if it can.
std::string fault_in_build(const SerialPlan& serials, const std::string& text) try {
  serials.build({text});
  return {};
} catch (const UsageError& error) {
  return error.what();
} catch (const InputError&) {
  // That is the project's fault, and fails the unit.
  return {};
}

}  // namespace

void Visit::link() {
  if (!load_.program) return;
  load_.upload = link_upload(*load_.program, load_.layout, load_.base ? &*load_.base : nullptr);
  unit_.sha256 = sha256(load_.upload.bytes);
}

void Visit::number_unit(const SerialPlan& serials, const std::function<bool()>& cancelled) {
  Serial serial;
  bool is_rework = false;
  if (serials.first) {
    serial = line_.serial_numbers().count(*serials.first);
  } else {
    const auto fault_of = [&serials](const std::string& text) {
      return fault_in_build(serials, text);
    };
    const Duration start = steady_now();
    const SerialNumbers::Scanned scanned =
        line_.serial_numbers().scan({name_of(unit_), serials.ask, cancelled, fault_of});
    unit_.time_at_prompt = steady_now() - start;
    serial = scanned.serial;
    is_rework = scanned.is_rework;
    unit_.report.notes = scanned.notes;
  }
  unit_.serial = serial;
  const bool knows_earlier_runs = !line_.serial_numbers().claims().empty();
  has_new_image_ = serials.changes_image && knows_earlier_runs && !is_rework;
  load_.program = serials.build(serial);
}

void Visit::plan(const std::optional<Delivery>& earlier, const std::function<bool()>& cancelled) {
  // A unit of the wrong model gets no number.
  unit_.report.identity = identify(programmer_.connection());
  require_fit(unit_.report.identity, load_.upload);
  // A scanned number is this unit's label, so the tag must be there before the question.
  programmer_.meet();
  require_fit(unit_.report.identity, load_.upload);
  if (line_.plan.serials) number_unit(*line_.plan.serials, cancelled);
  const bool may_learn = line_.plan.calibrate && !unsettled_kinds(load_).empty();
  const std::optional<Layout> learnt = may_learn ? line_.learnt() : std::nullopt;
  if (learnt) load_.layout = *learnt;
  if (learnt || unit_.serial) link();

  // Scanning and building take time, in which anything may have happened to the unit.
  if (unit_.serial) programmer_.meet_after_pause();
  if (earlier && programmer_.holds(earlier->upload)) {
    held_ = earlier->upload;
    load_.base = earlier->upload.image;
    measured_ = earlier->measured.has_value();
    load_.layout = earlier->measured.value_or(load_.layout);
    link();
  }
  require_fit(unit_.report.identity, load_.upload);
}

bool Visit::needs_probe() const {
  return line_.plan.calibrate && !measured_ && !unsettled_kinds(load_).empty();
}

bool Visit::take_short_cut() {
  // The right CRC does not show that the display finds the objects.
  if (needs_probe() && (line_.plan.require_verify || held_)) return false;
  const FlashJob job{.upload = &load_.upload,
                     .since = held_ ? &*held_ : line_.plan.since,
                     .skip_if_held = line_.plan.skip_identical,
                     .is_new = has_new_image_};
  return edipc::take_short_cut(programmer_, job, unit_.report);
}

void Visit::probe() {
  ProbeResult result;
  try {
    result = probe_directories(programmer_);
    load_.layout = line_.learn(load_, result, unit_.report);
  } catch (const UnitChanged&) {
    throw;
  } catch (const Interrupted&) {
    throw;
  } catch (const LinkError& error) {
    // As long as the unit is there, it gets the project as it would without a probe.
    const bool took_nothing = !programmer_.has_written();
    if (took_nothing || programmer_.connection().silent_for() > kQuickestSwap) throw;
    unit_.report.notes.push_back(fmt::format("the probe failed: {}", error.what()));
    programmer_.meet_after_failure();
  }
  measured_ = true;
  findings_ = result.findings;
  link();
}

void Visit::write() { programmer_.write_all(load_.upload); }

Delivery Visit::conclude() {
  std::vector<ObjectKind> kinds = unsettled_kinds(load_);
  // A virtual display is evidence about itself.
  if (measured_) {
    std::erase_if(kinds, [&](ObjectKind kind) {
      return load_.layout.entries.at(kind).evidence == Evidence::kRehearsed;
    });
  }
  if (!kinds.empty()) {
    const std::string note =
        fmt::format("the directory numbers of {} {}, so the display may not find those",
                    kinds_in_words(kinds), measured_ ? "could not be confirmed" : "are assumed");
    unit_.report.notes.push_back(note);
    if (measured_) unit_.unconfirmed = note;
  }
  for (const ObjectKind kind : kinds) {
    if (!findings_.contains(kind)) continue;
    unit_.report.notes.push_back(
        fmt::format("{}s: {}", names_of(kind).noun, findings_.at(kind).reason));
  }

  using LastLook = Programmer::LastLook;
  programmer_.release(load_.upload, line_.plan.loop ? LastLook::kAlways : LastLook::kIfUnusual);
  return {load_.upload, measured_ ? std::optional(load_.layout) : std::nullopt};
}

}  // namespace edipc
