#include "adopt/wrapping_text.h"

#include <fmt/core.h>

#include "backends/images/built_in_layouts.h"

namespace edipc::adopt {
namespace {

constexpr std::string_view kFiguresCommand = "#TP";
constexpr std::string_view kBarCommand = "#BR";
constexpr std::size_t kBarEndValue = 6;

/// The fields that a command's parameter may be, the likelier first.
std::vector<std::string_view> fields_for(std::string_view command, std::size_t parameter) {
  if (command == kFiguresCommand && parameter == 0) return {"{size}", "{system}"};
  if (command == kFiguresCommand && parameter == 1) return {"${crc}", "${checksum}"};
  if (command == kBarCommand && parameter == kBarEndValue) return {"{whole blocks}", "{blocks}"};
  return {};
}

class CommandReader {
 public:
  CommandReader(const FileFields& fields, std::size_t data_start)
      : fields_(fields), data_start_(data_start) {}

  WrappingText read(std::string_view text) {
    while (!text.empty()) {
      const std::string_view command = text.substr(0, kFiguresCommand.size());
      if (command != kFiguresCommand && command != kBarCommand) {
        add_literal(text, 1);
        continue;
      }
      add_literal(text, command.size());
      for (std::size_t parameter = 0;; ++parameter) {
        add_parameter(text, command, parameter);
        if (!text.starts_with(',')) break;
        add_literal(text, 1);
      }
    }
    return std::move(result_);
  }

 private:
  void add_literal(std::string_view& text, std::size_t length) {
    result_.pattern += literal_pattern(as_bytes(text.substr(0, length)));
    text.remove_prefix(length);
  }

  void add_parameter(std::string_view& text, std::string_view command, std::size_t parameter) {
    const std::string_view digits =
        text.starts_with('$') ? "$0123456789ABCDEFabcdef" : "0123456789";
    const std::string_view number = text.substr(0, text.find_first_not_of(digits));
    const std::vector<std::string_view> possible = fields_for(command, parameter);
    for (const std::string_view field : possible) {
      if (as_text(fill_pattern(field, fields_)) != number) continue;
      result_.pattern += field;
      text.remove_prefix(number.size());
      return;
    }
    const bool is_data_start = data_start_ > 0 && number == fmt::format("${:X}", data_start_);
    if (!possible.empty() && !number.empty() && !is_data_start) {
      result_.unexplained.push_back(fmt::format("the number {} in {}", number, command));
    }
    add_literal(text, number.size());
  }

  const FileFields& fields_;
  std::size_t data_start_;
  WrappingText result_;
};

struct TitlePlace {
  std::size_t begin;
  std::size_t end;
  std::string_view field;
};

/// Right before `#TP` if it is there, else its last place after the display's name.
std::optional<TitlePlace> find_title(std::string_view text, ByteView title) {
  constexpr std::size_t kShortestOnItsOwn = 3;
  const std::size_t heading = text.find(kUploadHeading);
  const std::size_t earliest =
      heading == std::string_view::npos ? 0 : text.find_first_of("\r\n", heading);
  for (const std::string_view field : {"{title}", "{raw title}"}) {
    const std::string shown(as_text(fill_pattern(field, {.title = to_bytes(title)})));
    std::size_t begin = text.find(shown + std::string(kFiguresCommand));
    if (begin == std::string_view::npos && title.size() >= kShortestOnItsOwn) {
      begin = text.rfind(shown);
      if (earliest != std::string_view::npos && begin < earliest) continue;
    }
    if (begin != std::string_view::npos) return TitlePlace{begin, begin + shown.size(), field};
  }
  return std::nullopt;
}

}  // namespace

WrappingText read_commands(ByteView text, const FileFields& fields, std::size_t data_start) {
  return CommandReader(fields, data_start).read(as_text(text));
}

WrappingText read_preamble(ByteView text, const FileFields& fields, std::size_t data_start) {
  constexpr std::size_t kShortestCut = 16;
  const ByteView title = fields.title;
  const std::size_t shortest = std::min(title.size(), kShortestCut);
  for (std::size_t length = title.size(); length > 0 && length >= shortest; --length) {
    const std::optional<TitlePlace> place = find_title(as_text(text), title.first(length));
    if (!place) continue;
    WrappingText result = read_commands(text.first(place->begin), fields, data_start);
    const WrappingText rest = read_commands(text.subspan(place->end), fields, data_start);
    result.pattern += std::string(place->field) + rest.pattern;
    result.unexplained.insert(result.unexplained.end(), rest.unexplained.begin(),
                              rest.unexplained.end());
    if (length < title.size()) result.title_bytes = length;
    return result;
  }
  return read_commands(text, fields, data_start);
}

}  // namespace edipc::adopt
