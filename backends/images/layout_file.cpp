#include "backends/images/layout_file.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "support/encoding.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kFormat = 1;

Json parse_json(ByteView content) {
  try {
    return Json::parse(decode_text(content).text, [](int depth, Json::parse_event_t, Json&) {
      if (depth > 8) throw InputError("it nests deeper than a layout file does");
      return true;
    });
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    throw InputError(std::string(message.substr(message.find(']') + 2)));
  }
}

ObjectKind kind_named(const std::string& name, const Layout& layout) {
  std::vector<std::string> names;
  for (const auto& [kind, entry] : layout.entries) {
    names.emplace_back(names_of(kind).directive);
    if (equals_ignoring_case(names.back(), name)) return kind;
  }
  throw InputError(
      fmt::format("\"{}\" is no kind that has a directory", name),
      names.empty() ? "this display has no directories" : "use " + join_words(names, "or"));
}

void read_numbers(const Json& numbers, Evidence evidence, const ImageScheme& scheme,
                  Layout& layout) {
  if (!numbers.is_object()) throw InputError("a group of numbers must be like {\"Picture\": 4}");
  for (const auto& item : numbers.items()) {
    Layout::Entry& entry = layout.entries.at(kind_named(item.key(), layout));
    const Json& number = item.value();
    if (!number.is_number_unsigned() || number >= scheme.directory_count) {
      throw InputError(fmt::format("the directory of \"{}\" must be a number from 0 to {}",
                                   item.key(), scheme.directory_count - 1));
    }
    if (entry.evidence != Evidence::kProved) {
      entry = {number.get<int>(), evidence};
    } else if (number != entry.directory) {
      throw InputError(
          fmt::format("the directory of \"{}\" is proved to be {}", item.key(), entry.directory));
    }
  }
}

}  // namespace

Layout parse_layout(ByteView content, const Device& device) {
  if (!device.scheme) throw InputError(fmt::format("the {} has no flash to lay out", device.name));
  const Json file = parse_json(content);
  if (!file.is_object() || !file.contains("format") || file["format"] != kFormat) {
    throw InputError(
        fmt::format("it lacks \"format\": {}, so it is no layout that this edipc reads", kFormat));
  }
  Layout layout = device.scheme->layout;
  for (const auto& item : file.items()) {
    if (item.key() == "format") continue;
    if (item.key() != "confirmed" && item.key() != "assumed") {
      throw InputError(fmt::format("unknown key \"{}\"", item.key()),
                       R"(use "confirmed" or "assumed")");
    }
    read_numbers(item.value(),
                 item.key() == "confirmed" ? Evidence::kCalibrated : Evidence::kAssumed,
                 *device.scheme, layout);
  }
  std::map<int, ObjectKind> holders;
  for (const auto& [kind, entry] : layout.entries) {
    if (const auto [holder, added] = holders.emplace(entry.directory, kind); !added) {
      throw InputError(fmt::format(R"("{}" and "{}" both have directory {})",
                                   names_of(holder->second).directive, names_of(kind).directive,
                                   entry.directory));
    }
  }
  return layout;
}

Layout load_layout(const Path& path, const Device& device) {
  const Bytes content = read_file(path);
  return naming_file(path.string(), [&] { return parse_layout(content, device); });
}

std::string format_layout(const Layout& layout) {
  Json file = {{"format", kFormat}, {"confirmed", Json::object()}, {"assumed", Json::object()}};
  for (const auto& [kind, entry] : layout.entries) {
    if (entry.evidence == Evidence::kProved) continue;
    const char* group = entry.evidence == Evidence::kCalibrated ? "confirmed" : "assumed";
    file[group][std::string(names_of(kind).directive)] = entry.directory;
  }
  return file.dump(2) + '\n';
}

}  // namespace edipc
