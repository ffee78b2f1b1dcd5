#include "host/command_functions.h"

#include <fmt/core.h>

#include <algorithm>

#include "backends/c_header.h"

namespace edipc {
namespace {

/// The pieces of one function.
struct CFunction {
  std::string parameters = "edip_display* edip";
  /// The bytes up to the tail.
  std::string head{};
  /// Statements that come first.
  std::string checks{};
  /// The last three members of an edip_command; empty without a tail.
  std::string tail{};
};

void add_to_head(CFunction& function, std::string_view value) {
  if (!function.head.empty()) function.head += ", ";
  function.head += value;
}

std::string_view number_type(const Device& device, ParameterType type) {
  if (device.width_of(type) == 1) return "uint8_t";
  return type == ParameterType::kWord ? "uint16_t" : "int16_t";
}

void add_number(CFunction& function, const Device& device, const Parameter& parameter) {
  const std::string name = parameter.name;
  function.parameters += fmt::format(", {} {}", number_type(device, parameter.type), name);
  const bool is_word = device.width_of(parameter.type) == 2;
  add_to_head(function, is_word ? fmt::format("EDIP_WORD({})", name) : name);
}

void add_text(CFunction& function, std::string_view name, std::string_view kind) {
  function.parameters += fmt::format(", const char* {}", name);
  function.tail = fmt::format("{}, {}, 0", kind, name);
}

/// Values whose count goes to the display in one byte.
void add_counted(CFunction& function, std::string_view name, std::string_view type) {
  function.parameters += fmt::format(", const {}* {}, size_t count", type, name);
  function.checks += "  if (count == 0 || count > 255) return EDIP_BAD_VALUE;\n";
  add_to_head(function, "(uint8_t)count");
  const std::string_view kind = type == "uint8_t" ? "EDIP_TAIL_BYTES" : "EDIP_TAIL_WORDS";
  function.tail = fmt::format("{}, {}, count", kind, name);
}

void add_parameter(CFunction& function, const Device& device, const Parameter& parameter) {
  using enum ParameterType;
  switch (parameter.type) {
    case kText:
      return add_text(function, parameter.name,
                      device.has_escape ? "EDIP_TAIL_LINE" : "EDIP_TAIL_TEXT");
    case kChars:
      return add_text(function, parameter.name, "EDIP_TAIL_TERMINAL");
    case kData:
      return add_counted(function, parameter.name, "uint8_t");
    case kXs:
    case kYs:
      return add_counted(function, parameter.name, number_type(device, parameter.type));
    case kImage:
    case kGlyph:
      function.parameters += fmt::format(", const uint8_t* {}, size_t length", parameter.name);
      function.tail = fmt::format("EDIP_TAIL_BYTES, {}, length", parameter.name);
      return;
    default:
      return add_number(function, device, parameter);
  }
}

/// The data sheet's ranges, where the C type allows more.
std::string ranges_of(const Device& device, const CommandSpec& spec) {
  std::string text;
  for (const Parameter& parameter : spec.parameters) {
    const Range range = device.range_of(parameter);
    const bool is_plain = parameter.type == ParameterType::kByte;
    if (!is_plain || (range.min == 0 && range.max == UINT8_MAX)) continue;
    text += text.empty() ? "\n * " : ", ";
    text += fmt::format("{} {}..{}", parameter.name, range.min, range.max);
  }
  return text;
}

std::string help_of(const Device& device, const CommandSpec& spec) {
  std::string help = fmt::format("#{}: {}.", spec.letters, spec.summary);
  const Firmware since = device.firmware_for(spec);
  if (since > Firmware{10}) help += fmt::format(" From firmware {}.", to_string(since));
  return c_comment(help + ranges_of(device, spec));
}

std::string write_function(const Device& device, const CommandSpec& spec) {
  CFunction function;
  if (device.has_escape) add_to_head(function, "27");
  for (const char letter : spec.letters) add_to_head(function, fmt::format("'{}'", letter));
  for (const Parameter& parameter : spec.parameters) add_parameter(function, device, parameter);

  std::string text =
      fmt::format("\n{}\nstatic inline edip_result {}({}) {{\n{}", help_of(device, spec),
                  function_name_of(spec), function.parameters, function.checks);
  text += fmt::format("  const uint8_t head[] = {{{}}};\n", function.head);
  // A bare BMP file has no mark by which the poll could tell it from touches.
  if (spec.op == Op::kHardcopy && device.link.bare_replies)
    text += "  edip->long_kind = EDIP_EVENT_HARDCOPY;\n";
  if (function.tail.empty()) return text + "  return edip_write(edip, head, sizeof head);\n}\n";
  text += fmt::format("  const edip_command command = {{head, sizeof head, {}}};\n", function.tail);
  return text + "  return edip_run(edip, &command);\n}\n";
}

}  // namespace

std::string function_name_of(const CommandSpec& spec) {
  std::string name = "edip_";
  for (const char letter : spec.letters) {
    const bool is_sign = letter == '+' || letter == '@';
    if (is_sign && !name.ends_with('_')) name += '_';
    if (is_sign) {
      name += letter == '+' ? "plus" : "at";
    } else {
      name += letter;
    }
  }
  return name;
}

std::string write_command_functions(const Device& device) {
  std::string text = fmt::format(
      "/* The commands of the {}. Their texts are a font's codes, with | and \\ as in a source.\n"
      " * For UTF-8, use a field. */\n#include \"edip.h\"\n",
      device.name);
  // A compile error says more than a result at run time.
  if (!device.has(ObjectKind::kString))
    text += "\n#define edip_set_string(...) this_display_has_no_stored_strings\n";
  for (const auto& [letters, spec] : device.commands) text += write_function(device, *spec);
  return text;
}

}  // namespace edipc
