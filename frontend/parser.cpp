#include "frontend/parser.h"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/actions.h"
#include "support/limits.h"
#include "support/text.h"

namespace edipc {

bool is_name_part(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

std::string_view leading_name(std::string_view text) {
  return text.substr(0, std::ranges::find_if_not(text, is_name_part) - text.begin());
}

std::string first_keyword(std::string_view line) {
  line = trim(line.substr(0, line.find(';')));
  const std::size_t length = leading_name(line).size();
  const std::string_view rest = trim(line.substr(length));
  const std::size_t sign = rest.find_first_not_of("+-*/%<>&|^");
  const bool assigned = !rest.empty() && (sign == std::string_view::npos || rest[sign] == '=');
  return assigned ? "" : to_lower(line.substr(0, length));
}

Statement parse_line(std::string_view line, const Vocabulary& vocabulary) {
  if (line.size() > limits::kLineBytes) {
    throw SourceError(
        {}, fmt::format("the line is longer than the limit of {} MiB", limits::kLineBytes >> 20));
  }
  TreeBuilder builder(line, vocabulary);
  using Input = grammar::memory_input<grammar::tracking_mode::lazy, grammar::eol::lf, const char*>;
  Input input(line.data(), line.size(), "");
  grammar::parse<grammar::line, actions::Action>(input, builder);
  return std::move(builder.statement);
}

}  // namespace edipc
