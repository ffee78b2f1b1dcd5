#include "backends/object.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.h"

namespace edipc {
namespace {

using enum ObjectKind;

constexpr auto kKinds = std::to_array<KindNames>({
    {kFont, "Font", "font"},
    {kPattern, "Pattern", "pattern"},
    {kBorder, "Border", "border"},
    {kButton, "Button", "button"},
    {kPicture, "Picture", "picture"},
    {kAnimation, "Animation", "animation"},
    {kInstrument, "Instrument", "instrument"},
    {kString, "String", "string"},
    {kMacro, "Macro", "macro", 'N'},
    {kTouchMacro, "TouchMacro", "touch macro", 'T'},
    {kPortMacro, "PortMacro", "port macro", 'P'},
    {kBitMacro, "BitMacro", "bit macro", 'B'},
    {kMatrixMacro, "MatrixMacro", "matrix macro", 'X'},
    {kAnalogMacro, "AnalogMacro", "analogue macro", 'V'},
    {kProcessMacro, "ProcessMacro", "process macro", 'C'},
    {kMenuMacro, "MenuMacro", "menu macro", 'M'},
    {kPowerOnMacro, "PowerOnMacro", "power-on macro"},
    {kResetMacro, "ResetMacro", "reset macro"},
    {kWatchdogMacro, "WatchdogMacro", "watchdog macro"},
    {kBrownOutMacro, "BrownOutMacro", "brown-out macro"},
    // These three spellings are assumed.
    {kWakeUpPinMacro, "WakeUpPinMacro", "wake-up pin macro"},
    {kWakeUpTouchMacro, "WakeUpTouchMacro", "wake-up touch macro"},
    {kWakeUpI2cMacro, "WakeUpI2CMacro", "wake-up I2C macro"},
});

std::string number_and_page(ObjectId id) {
  if (is_system_macro(id.kind)) return {};
  if (id.page == Page{}) return fmt::format(" {}", id.number);
  return fmt::format(" {}[{}]", id.number, number_of(id.page));
}

}  // namespace

std::span<const KindNames> all_kinds() { return kKinds; }

const KindNames& names_of(ObjectKind kind) { return kKinds[static_cast<std::size_t>(kind)]; }

std::string describe(ObjectId id) {
  return fmt::format("{}{}", names_of(id.kind).noun, number_and_page(id));
}

std::string directive_for(ObjectId id) {
  return fmt::format("{}:{}", names_of(id.kind).directive, number_and_page(id));
}

std::string identifier_for(ObjectId id) {
  std::string name = to_lower(describe({id.kind, id.number}));
  std::ranges::replace_if(
      name, [](char c) { return c == ' ' || c == '-'; }, '_');
  return id.page == Page{} ? name : fmt::format("{}_page_{}", name, number_of(id.page));
}

}  // namespace edipc
