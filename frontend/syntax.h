// A parsed line. Its texts point into the line, which must outlive it.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "support/error.h"

namespace edipc {

/// Byte offsets into a line.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// An error in the line at hand.
class SourceError : public InputError {
 public:
  SourceError(Span span, const std::string& cause, std::string remedy = {})
      : InputError(cause, std::move(remedy)), span_(span) {}

  [[nodiscard]] Span span() const { return span_; }

 private:
  Span span_;
};

struct Expression {
  enum class Kind : std::uint8_t {
    kNumber,
    /// For these, `text` is the name or what stands between the delimiters.
    kName,
    kStringName,
    kText,
    kHex,
    kFile,
    /// `text` is the operator.
    kUnary,
    kBinary,
    kStepBefore,
    kStepAfter,
    /// `text` is the function's name.
    kCall,
    kStringCall,
    /// In round brackets.
    kGroup,
    /// `number[page]`.
    kPaged,
    /// `condition ? first : second`.
    kChoice,
  };

  Kind kind{};
  Span span{};
  std::string_view text{};
  std::int32_t number = 0;
  std::uint32_t height = 1;
  std::vector<Expression> operands{};
};

struct Statement {
  enum class Kind : std::uint8_t {
    kEmpty,
    kCommand,
    kDirective,
    /// `operation` is "=", "+=" and so on.
    kAssignment,
    /// `name++` or `--name`, as the only argument.
    kStep,
    kStringAssignment,
    /// `name` holds the characters.
    kCharacterCodes,
  };

  Kind kind = Kind::kEmpty;
  std::string_view name{};
  Span name_span{};
  /// From the name to the last argument.
  Span span{};
  std::string_view operation{};
  std::vector<Expression> arguments{};
  /// A closing bracket at the end that nothing opened; the vendor's compiler lets it pass.
  std::optional<Span> stray_bracket{};
  /// A binary number that touches the value before it, as in `i%10`, and looks like a remainder.
  std::optional<Span> doubtful_binary{};
};

}  // namespace edipc
