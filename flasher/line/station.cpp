#include "flasher/line/station.h"

#include <fmt/core.h>

#include <thread>

#include "flasher/calibration/probe.h"
#include "support/checksum.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr Duration kLookAgain = 100ms;
/// A silence that is no longer than this may be a slip on the line.
constexpr Duration kDoubtfulSilence = 1500ms;

std::string kinds_in_words(const std::vector<ObjectKind>& kinds) {
  std::vector<std::string> words;
  words.reserve(kinds.size());
  for (const ObjectKind kind : kinds) words.push_back(fmt::format("{}s", names_of(kind).noun));
  return join_words(words);
}

/// What the project uses, but no display like this one has shown.
std::vector<ObjectKind> unconfirmed_kinds(const Payload& load, bool measured_here) {
  if (!load.program || load.program->device->scheme->upload != UploadStyle::kTft) return {};
  std::vector<ObjectKind> kinds = assumed_kinds(*load.program, load.layout);
  if (measured_here)
    std::erase_if(kinds, [&](ObjectKind kind) {
      return load.layout.entries.at(kind).evidence == Evidence::kRehearsed;
    });
  return kinds;
}

void relink(Payload& load, const Layout& layout) {
  load.layout = layout;
  load.upload = link_upload(*load.program, layout, load.base ? &*load.base : nullptr);
}

}  // namespace

Station::Station(ProductionLine& line, std::size_t index)
    : line_(line),
      plan_(line.plan),
      index_(index),
      options_(plan_.link_options(plan_.ports[index])) {}

bool Station::stopping() const { return options_.cancelled && options_.cancelled(); }

void Station::run(const Payload& load) {
  std::vector<std::optional<int>> addresses(plan_.addresses.begin(), plan_.addresses.end());
  if (addresses.empty()) addresses.emplace_back();
  for (bool again = true; again && !line_.log_failed;) {
    for (const std::optional<int> address : addresses) {
      // On a bus, the first display stands for the whole set.
      again = serve(address, load, plan_.wait || (plan_.loop && address == addresses[0]));
      if (!again || stopping() || line_.log_failed) break;
    }
    again = again && plan_.loop && !stopping();
    if (again) await_unplugging();
    connection_.reset();
    if (plan_.loop) memories_.clear();
  }
  port_.reset();
}

void Station::open_port() {
  if (port_) return;
  port_ = plan_.open(plan_.ports[index_]);
  if (!port_->caution().empty())
    line_.observer.remark({.severity = Severity::kWarning,
                           .message = port_->caution(),
                           .location = {plan_.ports[index_]}});
  if (std::exchange(hinted_, true)) return;
  // Not a warning: a slow line is still a good one.
  if (const std::string hint = port_->hint(); !hint.empty())
    line_.observer.remark({.severity = Severity::kNote, .message = hint});
}

bool Station::serve(std::optional<int> address, const Payload& load, bool waits) {
  Unit unit{plan_.ports[index_], address};
  LinkOptions options = options_;
  options.address = address;
  options.wait = waits;
  connection_.reset();
  line_.observer.status(index_, waits ? "waiting for a display" : "connecting");
  Duration start = steady_now();
  bool fatal = false;
  try {
    for (std::string told; !connection_;) {
      try {
        open_port();
        connection_.emplace(*port_, options);
      } catch (const LinkError& error) {
        if (!waits || stopping() || dynamic_cast<const UnusablePort*>(&error) != nullptr) throw;
        if (std::exchange(told, error.what()) != told)
          line_.observer.status(index_, fmt::format("waiting: {}", told));
        port_.reset();
        std::this_thread::sleep_for(kLookAgain);
      }
    }
    if (waits) start = steady_now();
    line_.observer.status(index_, "connecting");
    write(unit, load);
  } catch (const std::exception&) {
    if (stopping() && waits && !connection_) return false;
    fatal = waits && !connection_;
    try {
      try {
        throw;
      } catch (const BrokenLink& error) {
        blame_other_users(*port_, error);
      }
    } catch (const std::exception& error) {
      unit.error = diagnostic_of(error);
      unit.failure = std::current_exception();
    }
  }
  if (unit.sha256.empty()) unit.sha256 = sha256(load.upload.bytes);
  if (connection_)
    std::tie(unit.baud, unit.counts) = std::pair(connection_->baud(), connection_->counts());
  unit.time = steady_now() - start;
  last_passed_ = unit.error ? std::nullopt : unit.report.identity.flash;
  keep_record(unit);
  return !fatal;
}

void Station::write(Unit& unit, Payload load) {
  FlashReport& report = unit.report;
  report.identity = identify(*connection_);
  require_fit(report.identity, load.upload);
  if (plan_.first_serial) load = plan_.build_for(*(unit.serial = line_.log.take_serial()));

  Memory& memory = memories_[unit.address];
  const std::optional<Upload> held = std::exchange(memory.held, std::nullopt);
  if (held && load.program) load.base = held->image;
  std::optional<Layout> known = memory.measured;
  if (!known && !unconfirmed_kinds(load, false).empty() && plan_.calibrate) known = line_.learnt();
  if (load.program && (known || held)) relink(load, known.value_or(load.layout));
  const auto needs_probe = [&] {
    return plan_.calibrate && !memory.measured && !unconfirmed_kinds(load, false).empty();
  };

  FlashJob job{
      &load.upload, held ? (needs_probe() ? nullptr : &*held) : plan_.since, plan_.skip_identical,
      [&](std::size_t done, std::size_t total) { line_.observer.progress(index_, done, total); }};
  job.before_writing_all = [&](FlashReport& /*report*/) {
    if (needs_probe()) {
      line_.observer.status(index_, "probing the directory numbers");
      const Findings findings = probe_directories(*connection_);
      report.identity = identify(*connection_);
      memory.measured =
          line_.learn(*load.program->device, findings, witness_of(report.identity), report.notes);
      relink(load, *memory.measured);
    }
    unit.sha256 = sha256(load.upload.bytes);
    return &load.upload;
  };
  unit.sha256 = sha256(load.upload.bytes);
  flash(*connection_, job, report);
  memory.held = load.upload;

  if (plan_.require_verify && report.result == FlashResult::kUnverified) {
    throw LinkError(fmt::format("sent, unverified: {}", report.notes.back()),
                    "--require-verify or Verify makes that a failure");
  }
  const std::vector<ObjectKind> doubtful = unconfirmed_kinds(load, memory.measured.has_value());
  if (doubtful.empty()) return;
  report.notes.push_back(fmt::format(
      "the directory numbers of {} {}, so the display may not find those", kinds_in_words(doubtful),
      memory.measured ? "could not be confirmed" : "are assumed"));
  if (plan_.require_verify && memory.measured) {
    report.result = FlashResult::kUnverified;
    throw LinkError(fmt::format("sent, unverified: {}", report.notes.back()),
                    "--require-verify or Verify makes that a failure");
  }
}

void Station::keep_record(Unit& unit) {
  if (unit.error) unit.error->location.file = name_of(unit);
  unit.record = record_of(unit, plan_.file);
  try {
    line_.log.add(unit.record);
  } catch (const InputError& error) {
    line_.log_failed = true;
    line_.observer.remark({Severity::kError, error.what(),
                           fmt::format("keep this record by hand: {}", trim(unit.record))});
  }
  line_.observer.finished(index_, unit);
}

void Station::await_unplugging() try {
  if (!connection_) return;
  for (;; port_->sleep(kLookAgain)) {
    const std::optional<Duration> silence = connection_->await_sign_of_life(kDoubtfulSilence);
    if (silence == Duration()) continue;
    // After a short silence, only its flash can tell whether this is still the same unit.
    if (!silence || !last_passed_ || identify(*connection_).flash != last_passed_) return;
  }
} catch (const std::exception&) {
  // The adapter has gone with the unit.
  connection_.reset();
  port_.reset();
}

}  // namespace edipc
