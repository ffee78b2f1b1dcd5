// The warnings' names, and which are on.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string_view>

#include "assets/losses.h"
#include "support/diagnostic.h"

namespace edipc {

enum class Warning {
  kUndefinedAsset,
  kUndefinedString,
  kUndefinedMacro,
  kMissingCharacter,
  kWrongCharacter,
  kUnshapedText,
  kTextOverflow,
  kOffScreen,
  kOverlappingKeys,
  kCoveredText,
  kSharedKeyCode,
  kKeylessMacro,
  kFieldSettings,
  kFieldColour,
  kRedefinedMacro,
  kRedefinedFont,
  kCallDepth,
  kEndlessLoop,
  kFirmware,
  kOutOfRange,
  kCutText,
  kSplitText,
  kGlyphSize,
  kPastedCharacter,
  kPaddedText,
  kGarbledText,
  kDoubtfulColumn,
  kUntranslated,
  kMixedEncoding,
  kMisspeltDirective,
  kStrayBracket,
  kDefineOverridden,
  kNameClash,
  kReassignedRow,
  kWrongKind,
  kRenumbered,
  kAdoptedLayout,
  kAbsolutePath,
  kStandIns,
  kEmptyPicture,
  kLostFrames,
  kColourProfile,
  kGauge,
  kGaugeTouch,
  kFontSubstitute,
  kMissingGlyph,
};

/// When a warning is on, unless a -W flag names it.
enum class WarningDefault { kOn, kWithAutoNumber, kOff };

struct WarningInfo {
  std::string_view name;
  std::string_view summary;
  WarningDefault is_on = WarningDefault::kOn;
};

/// In the order of the enumeration.
std::span<const WarningInfo> all_warnings();

Warning warning_for(const Loss& loss);

/// Which warnings are off, and which are errors.
class WarningPolicy {
 public:
  /// Takes what follows -W: "error", "no-NAME", "error=NAME", "no-error=NAME" or "NAME".
  /// Throws UsageError.
  void apply(std::string_view flag);

  /// Turns on the warnings that come with `AutoNumber`, except those that a flag has turned off.
  void note_auto_number() { auto_number_ = true; }

  /// Nothing if the warning is off.
  [[nodiscard]] std::optional<Severity> severity(Warning warning) const;
  /// By a diagnostic's name. One that no warning has is always on.
  [[nodiscard]] std::optional<Severity> severity(std::string_view name) const;

 private:
  [[nodiscard]] bool is_on(Warning warning) const;

  bool all_errors_ = false;
  bool auto_number_ = false;
  std::map<Warning, bool> enabled_;
  std::map<Warning, bool> errors_;
};

}  // namespace edipc
