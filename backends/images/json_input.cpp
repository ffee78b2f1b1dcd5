#include "backends/images/json_input.h"

#include <fmt/core.h>

#include <charconv>

#include "support/encoding.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr int kDeepestNesting = 12;
constexpr std::size_t kHashDigits = 64;
constexpr std::size_t kShortestRun = 4;

/// False unless all of `text` is a number.
bool read_whole(std::string_view text, int base, std::size_t& value) {
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value, base);
  return result.ec == std::errc() && result.ptr == end;
}

}  // namespace

LayoutJson parse_layout_json(ByteView content) {
  const auto limit_depth = [](int depth, LayoutJson::parse_event_t, LayoutJson&) {
    if (depth > kDeepestNesting) throw InputError("it nests deeper than a layout file does");
    return true;
  };
  try {
    return LayoutJson::parse(decode_text(content).text, limit_depth);
  } catch (const LayoutJson::exception& error) {
    const std::string_view message = error.what();
    throw InputError(std::string(message.substr(message.find(']') + 2)));
  }
}

std::string layout_json_text(const LayoutJson& json) {
  return json.dump(2, ' ', false, LayoutJson::error_handler_t::replace) + '\n';
}

void JsonInput::refuse(std::string_view cause) const {
  throw InputError(fmt::format("\"{}\" {}", path_, cause),
                   "restore the file, or remove it and run `edipc adopt` again");
}

JsonInput JsonInput::operator[](const char* key) const {
  const std::string path = path_.empty() ? key : fmt::format("{}.{}", path_, key);
  if (!has(key)) JsonInput(*json_, path).refuse("is missing");
  return JsonInput(json_->at(key), path);
}

std::vector<JsonInput> JsonInput::items(std::size_t most) const {
  if (!json_->is_array() || json_->size() > most) {
    refuse(fmt::format("must be a list of at most {}", most));
  }
  std::vector<JsonInput> all;
  all.reserve(json_->size());
  for (const LayoutJson& item : *json_)
    all.emplace_back(item, fmt::format("{}[{}]", path_, all.size()));
  return all;
}

std::vector<JsonInput> JsonInput::items_of(const char* key, std::size_t most) const {
  return has(key) ? (*this)[key].items(most) : std::vector<JsonInput>();
}

int JsonInput::number(Range range) const {
  if (!json_->is_number_integer() || json_->get<double>() < range.min ||
      json_->get<double>() > range.max) {
    refuse(fmt::format("must be a number from {} to {}", range.min, range.max));
  }
  return json_->get<int>();
}

bool JsonInput::flag() const {
  if (!json_->is_boolean()) refuse("must be true or false");
  return json_->get<bool>();
}

std::string JsonInput::text() const {
  if (!json_->is_string()) refuse("must be a text");
  return json_->get<std::string>();
}

Bytes JsonInput::bytes(std::size_t most) const {
  const std::string whole = text();
  Bytes result;
  for (const std::string_view word : split(whole, ' ')) {
    const std::string_view digits = word.substr(0, word.find('*'));
    std::size_t count = 1;
    const bool repeats = digits.size() < word.size();
    if (digits.size() % 2 != 0 || (repeats && digits.size() != 2) ||
        (repeats && !read_whole(word.substr(3), 10, count))) {
      refuse("must be hex digits in pairs");
    }
    for (std::size_t at = 0; at < digits.size(); at += 2) {
      std::size_t value = 0;
      if (!read_whole(digits.substr(at, 2), 16, value)) refuse("must be hex digits in pairs");
      if (count > most - result.size()) refuse(fmt::format("must have at most {} bytes", most));
      result.insert(result.end(), count, static_cast<std::uint8_t>(value));
    }
  }
  return result;
}

std::string JsonInput::hash() const {
  std::string digits = text();
  if (digits.size() != kHashDigits ||
      digits.find_first_not_of("0123456789abcdef") != std::string::npos) {
    refuse("must be a SHA-256 in lower case");
  }
  return digits;
}

ObjectKind JsonInput::kind() const {
  const std::string name = text();
  const auto found = std::ranges::find(all_kinds(), name, &KindNames::directive);
  if (found == all_kinds().end()) refuse("must be a kind of object, such as \"Picture\"");
  return found->kind;
}

ObjectId JsonInput::object_id() const {
  const std::vector<JsonInput> parts = items(3);
  if (parts.size() != 3) refuse(R"(must be like ["Picture", 4, 0])");
  return {parts[0].kind(), parts[1].byte(),
          static_cast<Page>(parts[2].number({0, kPageCount - 1}))};
}

std::size_t JsonInput::index_in(std::span<const std::string_view> names) const {
  const auto found = std::ranges::find(names, text());
  if (found == names.end()) {
    refuse("must be " + join_words(std::vector<std::string>(names.begin(), names.end()), "or"));
  }
  return found - names.begin();
}

std::string bytes_text(ByteView bytes) {
  std::string text;
  for (std::size_t at = 0; at < bytes.size();) {
    std::size_t run = 1;
    while (at + run < bytes.size() && bytes[at + run] == bytes[at]) ++run;
    if (run < kShortestRun) {
      text += to_hex(bytes.subspan(at, run), "");
    } else {
      text += fmt::format("{}{:02X}*{} ", text.empty() || text.back() == ' ' ? "" : " ", bytes[at],
                          run);
    }
    at += run;
  }
  return std::string(trim(text));
}

LayoutJson json_of(ObjectId id) {
  return LayoutJson::array({names_of(id.kind).directive, id.number, number_of(id.page)});
}

}  // namespace edipc
