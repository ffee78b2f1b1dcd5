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
  kMixedEncoding,
  kMisspeltDirective,
  kStrayBracket,
  kDefineOverridden,
  kNameClash,
  kAbsolutePath,
  kStandIns,
  kEmptyPicture,
  kLostFrames,
  kColourProfile,
  kFontSubstitute,
  kMissingGlyph,
};

struct WarningInfo {
  std::string_view name;
  std::string_view summary;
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

  /// Nothing if the warning is off.
  [[nodiscard]] std::optional<Severity> severity(Warning warning) const;

 private:
  bool all_errors_ = false;
  std::map<Warning, bool> enabled_;
  std::map<Warning, bool> errors_;
};

}  // namespace edipc
