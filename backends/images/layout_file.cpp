#include "backends/images/layout_file.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "support/encoding.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

using Json = nlohmann::ordered_json;

/// Format 2 adds "measured_on".
constexpr int kNewestFormat = 2;
/// In the order of Witness::Kind.
constexpr std::array<std::string_view, 4> kWitnessNames = {"display", "vendor file",
                                                           "virtual display", "edipc's own build"};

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

std::vector<Witness> read_witnesses(const Json& list) {
  const auto refuse = [] {
    throw InputError(
        R"("measured_on" must be like [{"kind": "display", "detail": "EA eDIPTFT43-A V1.9"}])");
  };
  if (!list.is_array()) refuse();
  std::vector<Witness> witnesses;
  for (const Json& entry : list) {
    if (!entry.is_object() || !entry.value("kind", Json()).is_string() ||
        !entry.value("detail", Json("")).is_string())
      refuse();
    const auto* kind = std::ranges::find(kWitnessNames, entry["kind"].get<std::string>());
    if (kind == kWitnessNames.end()) refuse();
    witnesses.push_back(
        {static_cast<Witness::Kind>(kind - kWitnessNames.begin()), entry.value("detail", "")});
  }
  return witnesses;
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
  if (!file.is_object() || !file.contains("format") ||
      (file["format"] != 1 && file["format"] != kNewestFormat)) {
    throw InputError("it lacks \"format\": 1 or 2, so it is no layout that this edipc reads");
  }
  Layout layout = device.scheme->layout;
  if (file.contains("measured_on")) layout.measured_on = read_witnesses(file["measured_on"]);
  const Evidence measured = std::ranges::all_of(layout.measured_on, &Witness::is_evidence)
                                ? Evidence::kCalibrated
                                : Evidence::kRehearsed;
  for (const auto& item : file.items()) {
    if (item.key() == "format" || item.key() == "measured_on") continue;
    if (item.key() != "confirmed" && item.key() != "assumed") {
      throw InputError(fmt::format("unknown key \"{}\"", item.key()),
                       R"(use "confirmed" or "assumed")");
    }
    read_numbers(item.value(), item.key() == "confirmed" ? measured : Evidence::kAssumed,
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
  Json file = {{"format", layout.measured_on.empty() ? 1 : kNewestFormat}};
  for (const Witness& witness : layout.measured_on) {
    file["measured_on"].push_back(
        {{"kind", kWitnessNames[static_cast<int>(witness.kind)]}, {"detail", witness.detail}});
  }
  file["confirmed"] = Json::object();
  file["assumed"] = Json::object();
  for (const auto& [kind, entry] : layout.entries) {
    if (entry.evidence == Evidence::kProved) continue;
    const char* group = entry.evidence == Evidence::kAssumed ? "assumed" : "confirmed";
    file[group][std::string(names_of(kind).directive)] = entry.directory;
  }
  return file.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

UpdatedLayout update_layout(const Path& path, const Device& device, Findings& findings,
                            const Witness& witness) {
  const Layout earlier = os::exists(path) ? load_layout(path, device) : Layout();
  const bool any_new = std::ranges::any_of(
      findings, [](const auto& entry) { return entry.second.directory.has_value(); });
  bool earlier_is_evidence = false;
  bool carried_over = false;
  for (const auto& [kind, entry] : earlier.entries) {
    if (entry.evidence != Evidence::kCalibrated) continue;
    earlier_is_evidence = true;
    if (!witness.is_evidence() || findings[kind].directory) continue;
    findings[kind] = {entry.directory, "confirmed earlier, in " + path.string()};
    carried_over = true;
  }
  UpdatedLayout result{
      layout_from(*device.scheme, findings),
      (any_new || carried_over) && (witness.is_evidence() || !earlier_is_evidence)};
  std::vector<Witness>& witnesses = result.layout.measured_on;
  if (carried_over) witnesses = earlier.measured_on;
  if (std::ranges::count(witnesses, witness) == 0) witnesses.push_back(witness);
  for (auto& [kind, entry] : result.layout.entries) {
    if (entry.evidence == Evidence::kCalibrated && !witness.is_evidence())
      entry.evidence = Evidence::kRehearsed;
  }
  return result;
}

}  // namespace edipc
