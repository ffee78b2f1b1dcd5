// The steps that put a payload on one unit.
#pragma once

#include "flasher/line/production_line.h"

namespace edipc {

/// What the last visit left on a seat, for the next edit of a watch. It counts only for a display
/// which shows that it still holds that image.
struct Delivery {
  Upload upload{};
  std::optional<Layout> measured{};
};

/// Finds facts, and leaves the verdict to judge(). Its steps throw what ends the work.
class Visit {
 public:
  Visit(ProductionLine& line, Programmer& programmer, Unit& unit, Payload load)
      : line_(line), programmer_(programmer), unit_(unit), load_(std::move(load)) {}

  /// Gives the unit its serial number, and links its image as well as is known so far.
  void plan(const std::optional<Delivery>& earlier, const std::function<bool()>& cancelled);
  /// Skips the unit or writes only changes, where that is allowed and enough.
  bool take_short_cut();
  [[nodiscard]] bool needs_probe() const;
  void probe();
  void write();
  /// Notes what is not confirmed, and restarts the unit.
  Delivery conclude();

 private:
  void number_unit(const SerialPlan& serials, const std::function<bool()>& cancelled);
  void link();

  ProductionLine& line_;
  Programmer& programmer_;
  Unit& unit_;
  Payload load_;
  /// What the unit holds from the visit before.
  std::optional<Upload> held_;
  /// Whether `load_.layout` is what a probe found on this very unit.
  bool measured_ = false;
  /// Whether it shows a serial number that no unit has had.
  bool has_new_image_ = false;
  Findings findings_;
};

}  // namespace edipc
