#include "flasher/line/production_line.h"

#include <fmt/core.h>

#include <thread>

#include "backends/images/layout_file.h"
#include "flasher/line/station.h"

namespace edipc {

ProductionLine::ProductionLine(LinePlan line_plan, LineObserver& line_observer)
    : plan(std::move(line_plan)), observer(line_observer), log(plan.log, plan.first_serial) {
  for (std::size_t i = 0; i < plan.ports.size(); ++i)
    stations_.push_back(std::make_unique<Station>(*this, i));
}

ProductionLine::~ProductionLine() = default;

void ProductionLine::run(const Payload& load) {
  std::vector<std::jthread> threads;
  threads.reserve(stations_.size());
  for (const std::unique_ptr<Station>& station : stations_)
    threads.emplace_back([&] { station->run(load); });
}

Layout ProductionLine::learn(const Device& device, Findings findings, const Witness& witness,
                             std::vector<std::string>& notes) {
  const std::lock_guard lock(layout_mutex_);
  const auto [layout, worth_writing] = update_layout(plan.layout_file, device, findings, witness);
  if (witness.is_evidence()) learnt_ = layout;
  const char* probed = witness.is_evidence()
                           ? "probed the display's directory numbers, and linked with them"
                           : "probed the virtual display's directory numbers, and linked with "
                             "them; for real displays they stay assumed";
  try {
    if (worth_writing) write_file(plan.layout_file, as_bytes(format_layout(layout)));
    notes.push_back(worth_writing ? fmt::format("{}; wrote {}", probed, plan.layout_file.string())
                                  : probed);
  } catch (const InputError& error) {
    notes.push_back(fmt::format("{}; {}", probed, error.what()));
  }
  return layout;
}

std::optional<Layout> ProductionLine::learnt() {
  const std::lock_guard lock(layout_mutex_);
  return learnt_;
}

}  // namespace edipc
