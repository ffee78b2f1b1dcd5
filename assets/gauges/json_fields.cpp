#include "assets/gauges/json_fields.h"

#include <fmt/core.h>

#include <map>
#include <nlohmann/json.hpp>
#include <sstream>

#include "support/encoding.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc::gauges {
namespace {

using Json = nlohmann::json;
/// By the path of each key, and of each entry of a list.
using LineTable = std::map<std::string, std::size_t>;

/// Follows the parser, which keeps no places itself.
class LineRecorder {
 public:
  explicit LineRecorder(const std::string& text) : text_(text), stream_(text) {}

  std::istream& stream() { return stream_; }
  LineTable take_lines() { return std::move(lines_); }

  void follow(Json::parse_event_t event, const Json& value) {
    using Event = Json::parse_event_t;
    if (event == Event::key) {
      add_key(value.get<std::string>());
    } else if (event == Event::object_end || event == Event::array_end) {
      open_.pop_back();
    } else {
      add_value();
    }
    if (event == Event::object_start || event == Event::array_start) {
      if (open_.size() > kDeepest)
        throw InputError(fmt::format("its brackets nest deeper than {} levels", kDeepest));
      open_.push_back({path_, event == Event::array_start});
    }
  }

 private:
  static constexpr std::size_t kDeepest = 16;
  /// No key that a gauge knows is so long, and paths would repeat one for each of its entries.
  static constexpr std::size_t kLongestKey = 100;

  struct Bracket {
    std::string path;
    bool is_list;
    std::size_t entries = 0;
  };

  /// Of the last character that the parser has taken.
  std::size_t line() {
    const std::streamoff taken = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    for (; counted_ + 1 < static_cast<std::size_t>(taken); ++counted_) {
      if (text_[counted_] == '\n') ++line_;
    }
    return line_;
  }

  void add_key(const std::string& key) {
    if (key.size() > kLongestKey)
      throw InputError(fmt::format("line {}: a key is longer than {} bytes", line(), kLongestKey));
    path_ = open_.back().path + '\n' + printable(key);
    if (lines_.emplace(path_, line()).second) return;
    throw InputError(fmt::format("line {}: the key '{}' is given twice", line(), printable(key)));
  }

  void add_value() {
    constexpr std::size_t kMostValues = 100'000;
    if (open_.empty()) lines_[path_] = line();
    if (open_.empty() || !open_.back().is_list) return;
    if (lines_.size() > kMostValues)
      throw InputError(fmt::format("line {}: it has far too many entries", line()));
    Bracket& list = open_.back();
    ++list.entries;
    path_ = fmt::format("{}\n{}", list.path, list.entries);
    lines_[path_] = line();
  }

  std::string_view text_;
  std::istringstream stream_;
  std::size_t counted_ = 0;
  std::size_t line_ = 1;
  std::vector<Bracket> open_;
  /// Of the value at hand.
  std::string path_;
  LineTable lines_;
};

Json parse_json(const std::string& text, LineTable& lines) {
  LineRecorder recorder(text);
  const auto follow = [&](int /*depth*/, Json::parse_event_t event, const Json& value) {
    recorder.follow(event, value);
    return true;
  };
  try {
    Json root = Json::parse(recorder.stream(), follow, /*allow_exceptions=*/true,
                            /*ignore_comments=*/true);
    lines = recorder.take_lines();
    return root;
  } catch (const Json::parse_error& error) {
    const std::string_view before = std::string_view(text).substr(0, error.byte - 1);
    const std::string_view cause = error.what();
    const bool closes_early = cause.find("unexpected '}'") != std::string_view::npos ||
                              cause.find("unexpected ']'") != std::string_view::npos;
    throw InputError(
        fmt::format("line {}: this is not JSON: {}", 1 + std::ranges::count(before, '\n'),
                    printable(cause.substr(cause.find(": ") + 2))),
        closes_early ? "no comma may stand before a closing bracket" : "");
  } catch (const Json::exception&) {
    throw InputError("a number in it is too large");
  }
}

/// So that a hex colour with a digit missing is not taken for a number.
bool starts_as_expression(const std::string& text) {
  const auto first = static_cast<unsigned char>(text[0]);
  return std::isalpha(first) != 0 || first == '_' || first == '(' || first > 127;
}

}  // namespace

struct Fields::Document {
  LineTable lines;
  Json root;

  explicit Document(const std::string& text) : root(parse_json(text, lines)) {}
};

Fields::Fields(ByteView content, const Keys& keys, const Context& context) : context_(&context) {
  constexpr std::size_t kLargestFile = 1 << 20;
  if (content.size() > kLargestFile) throw InputError("it is past the limit of 1 MiB for a gauge");
  document_ = std::make_shared<Document>(decode_text(content, context.encoding).text);
  self_.value = &document_->root;
  if (!self_.value->is_object()) throw InputError("a gauge is a JSON object, between { and }");
  check_keys(keys);
}

Fields::Fields(const Fields& parent, Entry entry, const Keys& keys)
    : document_(parent.document_), context_(parent.context_), self_(std::move(entry)) {
  if (!self_.value->is_object())
    refuse(self_, "must be an object, between { and }", "its keys are " + join_words(keys));
  check_keys(keys);
}

void Fields::check_keys(const Keys& keys) const {
  for (const auto& item : self_.value->items()) {
    if (std::ranges::count(keys, item.key()) > 0) continue;
    const std::string guess = suggest(item.key(), keys);
    refuse(item.key(), "is not a key here",
           guess.empty() ? "the keys are " + join_words(keys) : guess);
  }
}

Fields::Entry Fields::entry_of(const std::string& key) const {
  Entry entry = self_;
  entry.value = nullptr;
  if (!entry.keys.empty()) entry.keys += '.';
  entry.keys += printable(key);
  // One that is missing gets the line of the object that lacks it.
  if (!has(key)) return entry;
  entry.value = &self_.value->at(key);
  entry.path += '\n' + printable(key);
  return entry;
}

std::string Fields::name_of(const Entry& entry) const {
  std::string name = fmt::format("line {}: '{}'", document_->lines.at(entry.path), entry.keys);
  if (entry.place > 0) name += fmt::format(" in entry {}", entry.place);
  return name;
}

std::string Fields::name_of(const std::string& key) const { return name_of(entry_of(key)); }

void Fields::refuse(const Entry& entry, const std::string& cause, const std::string& remedy) const {
  throw InputError(name_of(entry) + ' ' + cause, remedy);
}

void Fields::refuse(const std::string& key, const std::string& cause,
                    const std::string& remedy) const {
  refuse(entry_of(key), cause, remedy);
}

bool Fields::has(const std::string& key) const { return self_.value->contains(key); }

bool Fields::is_text(const std::string& key) const {
  return has(key) && self_.value->at(key).is_string();
}

std::vector<Fields::Entry> Fields::items(const std::string& key) const {
  constexpr std::size_t kLongestList = 256;
  if (!has(key)) return {};
  const Entry list = entry_of(key);
  if (!list.value->is_array()) return {list};
  if (list.value->size() > kLongestList)
    refuse(list, fmt::format("has more than {} entries", kLongestList));
  std::vector<Entry> all;
  for (const Json& item : *list.value) {
    const std::size_t place = all.size() + 1;
    // The colours of a zone go by the zone's place.
    const std::size_t shown = list.place > 0 ? list.place : place;
    all.push_back({&item, fmt::format("{}\n{}", list.path, place), list.keys, shown});
  }
  return all;
}

int Fields::evaluate(const Entry& entry, const std::string& wanted) const {
  if (!context_->evaluate) refuse(entry, "must be " + wanted);
  try {
    return context_->evaluate(entry.value->get<std::string>());
  } catch (const InputError& error) {
    refuse(entry, fmt::format("must be {}, or a constant: {}", wanted, error.what()),
           error.remedy());
  }
}

std::optional<double> Fields::number_in(const Entry& entry) const {
  if (entry.value->is_string()) return evaluate(entry, "a number");
  if (entry.value->is_number()) return entry.value->get<double>();
  return std::nullopt;
}

std::optional<double> Fields::number(const std::string& key, double least, double most) const {
  if (!has(key)) return std::nullopt;
  const std::optional<double> value = number_in(entry_of(key));
  if (value && *value >= least && *value <= most) return value;
  std::string cause = fmt::format("must be a number from {} to {}", least, most);
  if (value) cause += fmt::format(", not {}", *value);
  refuse(key, cause);
}

std::optional<int> Fields::whole(const std::string& key, int least, int most) const {
  const std::optional<double> value = number(key, least, most);
  if (!value) return std::nullopt;
  if (*value != static_cast<int>(*value)) refuse(key, "must be a whole number");
  return static_cast<int>(*value);
}

std::optional<Spot> Fields::spot(const std::string& key) const {
  constexpr double kFarthest = 10000;
  if (!has(key)) return std::nullopt;
  const std::string cause =
      fmt::format("must be two numbers up to {}, as in [100, 100]", kFarthest);
  std::vector<double> pair;
  for (const Entry& item : items(key)) {
    const std::optional<double> value = number_in(item);
    if (!value || std::abs(*value) > kFarthest) refuse(key, cause);
    pair.push_back(*value);
  }
  if (pair.size() != 2) refuse(key, cause);
  return Spot{pair[0], pair[1]};
}

bool Fields::flag(const std::string& key) const {
  if (!has(key)) return false;
  const Json& value = self_.value->at(key);
  if (!value.is_boolean()) refuse(key, "must be true or false");
  return value.get<bool>();
}

std::vector<std::string> Fields::texts(const std::string& key) const {
  constexpr std::size_t kLongestText = 4096;
  std::vector<std::string> all;
  for (const Entry& item : items(key)) {
    if (!item.value->is_string()) refuse(item, "must be in quotes");
    all.push_back(item.value->get<std::string>());
    if (all.back().size() > kLongestText)
      refuse(item, fmt::format("must be at most {} bytes long", kLongestText));
  }
  return all;
}

std::string Fields::text(const std::string& key) const {
  if (!has(key)) return {};
  if (!is_text(key) || texts(key)[0].empty()) refuse(key, "must be a name in quotes");
  return texts(key)[0];
}

Rgba Fields::colour_in(const Entry& entry) const {
  const std::string wanted = "a colour such as \"#FF8A3D\"";
  if (!entry.value->is_string()) refuse(entry, "must be " + wanted);
  const auto text = entry.value->get<std::string>();
  if (const std::optional<Rgba> colour = parse_rgb(text)) return *colour;
  if (!starts_as_expression(text))
    refuse(entry, "must be " + wanted, "it has six hex digits, and no alpha");
  const int value = evaluate(entry, wanted);
  if (value < 0 || value > 0xFFFFFF || is_colour_number(value)) {
    refuse(entry, fmt::format("must be {}, but {} is {}", wanted, printable(text), value),
           "a constant must hold $RRGGBB, not the number of one of the display's colours");
  }
  return from_rgb24(value);
}

std::vector<Rgba> Fields::colours(const std::string& key) const {
  std::vector<Rgba> all;
  for (const Entry& item : items(key)) all.push_back(colour_in(item));
  if (has(key) && all.empty()) refuse(key, "names no colour");
  return all;
}

std::optional<Rgba> Fields::colour(const std::string& key) const {
  const std::vector<Rgba> all = colours(key);
  if (all.empty()) return std::nullopt;
  if (all.size() > 1) refuse(key, "takes only one colour");
  return all[0];
}

std::vector<Fields> Fields::objects(const std::string& key, const Keys& keys) const {
  std::vector<Fields> all;
  for (const Entry& item : items(key)) all.push_back({*this, item, keys});
  return all;
}

std::optional<Fields> Fields::object(const std::string& key, const Keys& keys) const {
  if (!has(key)) return std::nullopt;
  return Fields(*this, entry_of(key), keys);
}

}  // namespace edipc::gauges
