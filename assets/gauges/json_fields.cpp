#include "assets/gauges/json_fields.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <set>

#include "support/encoding.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc::gauges {

using Json = nlohmann::json;

struct Fields::Document {
  std::string text;
  Json root;

  [[nodiscard]] std::size_t line_at(std::size_t offset) const {
    return 1 + std::ranges::count(std::string_view(text).substr(0, offset), '\n');
  }
};

Fields::Fields(ByteView content, const Keys& keys) {
  constexpr std::size_t kLargestFile = 1 << 20;
  constexpr int kDeepest = 16;
  if (content.size() > kLargestFile) throw InputError("it is past the limit of 1 MiB for a gauge");
  const auto document = std::make_shared<Document>();
  document->text = decode_text(content).text;
  std::vector<std::set<std::string>> open;
  const auto watch = [&](int depth, Json::parse_event_t event, const Json& value) {
    if (depth > kDeepest)
      throw InputError(fmt::format("its brackets nest deeper than {} levels", kDeepest));
    if (event == Json::parse_event_t::object_start) open.emplace_back();
    if (event == Json::parse_event_t::object_end) open.pop_back();
    if (event == Json::parse_event_t::key && !open.back().insert(value.get<std::string>()).second) {
      throw InputError(fmt::format("line {}: the key '{}' is given twice",
                                   document->line_at(document->text.rfind(value.dump())),
                                   printable(value.get<std::string>())));
    }
    return true;
  };
  try {
    document->root = Json::parse(document->text, watch, true, true);
  } catch (const Json::parse_error& error) {
    const std::string_view cause = error.what();
    throw InputError(fmt::format("line {}: this is not JSON: {}", document->line_at(error.byte - 1),
                                 printable(cause.substr(cause.find(": ") + 2))));
  } catch (const Json::exception&) {
    throw InputError("a number in it is too large");
  }
  if (!document->root.is_object()) throw InputError("a gauge is a JSON object, between { and }");
  document_ = document;
  object_ = &document->root;
  check_keys(keys);
}

Fields::Fields(const Fields& parent, const std::string& key, const Json& value, const Keys& keys)
    : document_(parent.document_),
      object_(&value),
      prefix_(parent.prefix_ + key + '.'),
      offset_(parent.offset_of(key)) {
  if (!value.is_object())
    parent.refuse(key, "must be an object, between { and }", "its keys are " + join_words(keys));
  check_keys(keys);
}

void Fields::check_keys(const Keys& keys) const {
  for (const auto& item : object_->items()) {
    if (std::ranges::count(keys, item.key()) > 0) continue;
    const std::string guess = suggest(item.key(), keys);
    refuse(item.key(), "is not a key here",
           guess.empty() ? "the keys are " + join_words(keys) : guess);
  }
}

// The parser keeps no places, so this is the key's first mention after its parent's.
std::size_t Fields::offset_of(const std::string& key) const {
  const std::size_t found = document_->text.find('"' + key + '"', offset_);
  return found != std::string::npos ? found : offset_;
}

void Fields::refuse(const std::string& key, const std::string& cause,
                    const std::string& remedy) const {
  throw InputError(fmt::format("line {}: '{}{}' {}", document_->line_at(offset_of(key)), prefix_,
                               printable(key), cause),
                   remedy);
}

bool Fields::has(const std::string& key) const { return object_->contains(key); }

bool Fields::is_text(const std::string& key) const {
  return has(key) && object_->at(key).is_string();
}

std::vector<const Json*> Fields::items(const std::string& key) const {
  constexpr std::size_t kLongestList = 256;
  if (!has(key)) return {};
  const Json& value = object_->at(key);
  if (!value.is_array()) return {&value};
  if (value.size() > kLongestList)
    refuse(key, fmt::format("has more than {} entries", kLongestList));
  std::vector<const Json*> all;
  for (const Json& item : value) all.push_back(&item);
  return all;
}

std::optional<double> Fields::number(const std::string& key, double least, double most) const {
  if (!has(key)) return std::nullopt;
  const Json& value = object_->at(key);
  if (!value.is_number() || value.get<double>() < least || value.get<double>() > most)
    refuse(key, fmt::format("must be a number from {} to {}", least, most));
  return value.get<double>();
}

std::optional<int> Fields::whole(const std::string& key, int least, int most) const {
  const std::optional<double> value = number(key, least, most);
  if (value && *value != static_cast<int>(*value)) refuse(key, "must be a whole number");
  return value ? std::optional(static_cast<int>(*value)) : std::nullopt;
}

std::optional<Spot> Fields::spot(const std::string& key) const {
  constexpr double kFarthest = 10000;
  if (!has(key)) return std::nullopt;
  const std::vector<const Json*> pair = items(key);
  if (pair.size() != 2 || !std::ranges::all_of(pair, [](const Json* value) {
        return value->is_number() && std::abs(value->get<double>()) <= kFarthest;
      }))
    refuse(key, fmt::format("must be two numbers up to {}, as in [100, 100]", kFarthest));
  return Spot{pair[0]->get<double>(), pair[1]->get<double>()};
}

bool Fields::flag(const std::string& key) const {
  if (has(key) && !object_->at(key).is_boolean()) refuse(key, "must be true or false");
  return has(key) && object_->at(key).get<bool>();
}

std::vector<std::string> Fields::texts(const std::string& key) const {
  constexpr std::size_t kLongestText = 4096;
  std::vector<std::string> all;
  for (const Json* item : items(key)) {
    if (!item->is_string() || all.emplace_back(item->get<std::string>()).size() > kLongestText)
      refuse(key, fmt::format("must be in quotes, and at most {} bytes long", kLongestText));
  }
  return all;
}

std::string Fields::text(const std::string& key) const {
  if (!has(key)) return {};
  if (!is_text(key) || texts(key)[0].empty()) refuse(key, "must be a name in quotes");
  return texts(key)[0];
}

std::vector<Rgba> Fields::colours(const std::string& key) const {
  std::vector<Rgba> all;
  for (const Json* item : items(key)) {
    const std::optional<Rgba> parsed =
        item->is_string() ? parse_rgb(item->get<std::string>()) : std::nullopt;
    if (!parsed) refuse(key, "must be a colour such as \"#FF8A3D\"");
    all.push_back(*parsed);
  }
  if (has(key) && all.empty()) refuse(key, "names no colour");
  return all;
}

std::optional<Rgba> Fields::colour(const std::string& key) const {
  const std::vector<Rgba> all = colours(key);
  if (all.size() > 1) refuse(key, "takes only one colour");
  return all.empty() ? std::nullopt : std::optional(all[0]);
}

std::vector<Fields> Fields::objects(const std::string& key, const Keys& keys) const {
  std::vector<Fields> all;
  for (const Json* item : items(key)) all.push_back({*this, key, *item, keys});
  return all;
}

std::optional<Fields> Fields::object(const std::string& key, const Keys& keys) const {
  return has(key) ? std::optional(Fields(*this, key, object_->at(key), keys)) : std::nullopt;
}

}  // namespace edipc::gauges
