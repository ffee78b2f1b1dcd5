// The kinds of object in a display's flash, and their names.
#pragma once

#include <array>
#include <compare>
#include <optional>
#include <string>

#include "support/bytes.h"

namespace edipc {

/// Everything that a display keeps in flash. Assets come first and system macros last.
enum class ObjectKind : std::uint8_t {
  kFont,
  kPattern,
  kBorder,
  kButton,
  kPicture,
  kAnimation,
  kInstrument,
  kString,
  kMacro,
  kTouchMacro,
  kPortMacro,
  kBitMacro,
  kMatrixMacro,
  kAnalogMacro,
  kProcessMacro,
  kMenuMacro,
  kPowerOnMacro,
  kResetMacro,
  kWatchdogMacro,
  kBrownOutMacro,
  kWakeUpPinMacro,
  kWakeUpTouchMacro,
  kWakeUpI2cMacro,
};

constexpr bool is_asset(ObjectKind kind) { return kind < ObjectKind::kString; }
constexpr bool is_macro(ObjectKind kind) { return kind >= ObjectKind::kMacro; }
constexpr bool is_system_macro(ObjectKind kind) { return kind >= ObjectKind::kPowerOnMacro; }

/// Numbered macros nest at most so deep. That a system macro adds no level is assumed.
inline constexpr std::size_t kDeepestCall = 7;

struct KindNames {
  ObjectKind kind;
  /// As a source writes it: "TouchMacro".
  std::string_view directive;
  /// As a message writes it: "touch macro".
  std::string_view noun;
  /// Its type in `#ML` and `#MU`.
  char letter = 0;
};

std::span<const KindNames> all_kinds();
const KindNames& names_of(ObjectKind kind);

/// One of the 16 sets of macros and assets; what a page lacks comes from page 0.
enum class Page : std::uint8_t {};
inline constexpr int kPageCount = 16;
constexpr int number_of(Page page) { return static_cast<int>(page); }

/// A place in a display's flash.
enum class Address : std::uint32_t {};
constexpr std::size_t offset_of(Address address) { return static_cast<std::size_t>(address); }

struct ObjectId {
  ObjectKind kind{};
  /// 0 for a system macro.
  int number = 0;
  Page page{};
  auto operator<=>(const ObjectId&) const = default;
};

/// "touch macro 3[1]".
std::string describe(ObjectId id);
/// "TouchMacro: 3[1]".
std::string directive_for(ObjectId id);
/// "touch_macro_3_page_1", for files and C names.
std::string identifier_for(ObjectId id);

struct Object {
  ObjectId id{};
  /// A string's bytes include its NUL.
  Bytes bytes{};
  /// Set by linking or reading an image.
  Address address{};
  /// The constant that the source numbered it with, if any.
  std::string label{};
  /// For an asset in a learnt layout: the vendor's record, which then is stored in place of
  /// `bytes`.
  Bytes record{};
  /// Set if that record's format is unknown. It may hold addresses, and so must stay at this one.
  std::optional<Address> pinned{};
};

}  // namespace edipc
