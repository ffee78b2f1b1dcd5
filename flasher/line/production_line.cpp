#include "flasher/line/production_line.h"

#include <fmt/core.h>

#include <thread>

#include "backends/images/layout_file.h"
#include "flasher/line/station.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

std::map<ObjectKind, int> directories_of(const Layout& layout) {
  std::map<ObjectKind, int> directories;
  for (const auto& [kind, entry] : layout.entries) directories[kind] = entry.directory;
  return directories;
}

}  // namespace

ProductionLine::ProductionLine(LinePlan line_plan, LineObserver& line_observer)
    : plan(std::move(line_plan)), observer(line_observer), log_(plan.log, plan.run) {
  for (std::size_t i = 0; i < plan.ports.size(); ++i)
    stations_.push_back(std::make_unique<Station>(*this, i));
  if (!plan.serials && plan.log && os::exists(SerialNumbers::claims_beside(*plan.log))) {
    observer.remark(
        {Severity::kNote,
         fmt::format("earlier units of {} got serial numbers, but this run has no --serial",
                     plan.log->string())});
  }
  if (!plan.serials) return;
  serial_numbers_ = std::make_unique<SerialNumbers>(plan.log);
  if (!plan.serials->first) return;
  const int first = *plan.serials->first;
  const int next = serial_numbers_->next_count(first);
  if (next == first) return;
  observer.remark({Severity::kNote,
                   fmt::format("serial numbers go on at {}, not {}: {} has the ones given so far",
                               next, first, serial_numbers_->claims().string()),
                   "to start again, move that file and the log away"});
}

ProductionLine::~ProductionLine() = default;

void ProductionLine::run(const Payload& load) {
  observer.run_begins();
  std::vector<std::jthread> threads;
  threads.reserve(stations_.size());
  for (const std::unique_ptr<Station>& station : stations_)
    threads.emplace_back([&] { station->run(load); });
  threads.clear();
  if (plan.count && passed_ < *plan.count) {
    observer.remark(
        {Severity::kError,
         fmt::format("the run has ended with only {} of {} units passed", passed_, *plan.count)});
  }
  observer.run_ends();
}

void ProductionLine::watch(Payload load, const NextEdit& next_edit) {
  for (bool first = true;; first = false) {
    const int failed_before = failed_;
    run(load);
    if (is_closing()) return;
    // The watcher's first build is that of the start, and no reason to try a failure again.
    const bool is_held = first || failed_ == failed_before;
    std::optional<Payload> edit = next_edit(is_held ? load.upload.bytes : Bytes());
    if (!edit) return;
    load = std::move(*edit);
  }
}

bool ProductionLine::is_closing() const { return closed_ || lost_a_record_ || observer.has_left(); }

bool ProductionLine::admit() {
  const std::lock_guard lock(count_mutex_);
  if (plan.count && passed_ + under_way_ >= *plan.count) return false;
  ++under_way_;
  return true;
}

void ProductionLine::withdraw() {
  const std::lock_guard lock(count_mutex_);
  --under_way_;
}

void ProductionLine::finish(std::size_t port, const Unit& unit) {
  try {
    log_.add(unit.record);
  } catch (const InputError& error) {
    lost_a_record_ = true;
    observer.remark({Severity::kError, error.what(),
                     fmt::format("keep this record by hand: {}", trim(unit.record))});
  }
  observer.finished(port, unit);

  const std::lock_guard lock(count_mutex_);
  --under_way_;
  if (unit.error) {
    ++failed_;
  } else {
    ++passed_;
  }
  if (passed_ == plan.count) close();
}

Layout ProductionLine::learn(const Payload& load, ProbeResult& probe, FlashReport& report) {
  const std::lock_guard lock(layout_mutex_);
  const Witness witness = witness_of(report.identity);
  std::string note = "probed the display's directory numbers, and linked with them";
  if (!witness.is_evidence()) {
    note =
        "probed the virtual display's directory numbers, and linked with them; for real displays "
        "they stay assumed";
  }
  if (probe.located.empty()) {
    report.notes.emplace_back("the probe found no directory, so the numbers stay as they were");
    return load.layout;
  }

  Layout layout = load.layout;
  try {
    const UpdatedLayout update =
        update_layout(plan.layout_file, *report.identity.device, probe.findings, witness);
    layout = update.layout;
    // What is not confirmed is still better than a guess, and the user's guess better than ours.
    prefer_directories(layout, directories_of(load.layout));
    prefer_directories(layout, probe.located);
    if (update.worth_writing) {
      write_file(plan.layout_file, as_bytes(format_layout(layout)), Writing::kAsUpdate);
      note += "; wrote " + plan.layout_file.string();
    }
  } catch (const InputError& error) {
    prefer_directories(layout, probe.located);
    note += fmt::format("; {}", error.what());
  }
  report.notes.push_back(note);
  if (witness.is_evidence()) learnt_ = layout;
  return layout;
}

std::optional<Layout> ProductionLine::learnt() {
  const std::lock_guard lock(layout_mutex_);
  return learnt_;
}

}  // namespace edipc
