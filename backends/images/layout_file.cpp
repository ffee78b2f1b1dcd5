#include "backends/images/layout_file.h"

#include <fmt/core.h>

#include "backends/images/learnt_json.h"
#include "support/encoding.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

using Json = LayoutJson;

/// Format 2 adds "measured_on", and format 3 "adopted" and "learnt".
enum LayoutFormat : int { kNumbersOnly = 1, kWithWitnesses, kWithAdoption };
/// In the order of Witness::Kind.
constexpr std::array<std::string_view, 4> kWitnessNames = {"display", "vendor file",
                                                           "virtual display", "edipc's own build"};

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

void read_numbers(const Json& numbers, Evidence evidence, Layout& layout) {
  const std::size_t count = layout.directories.size();
  if (!numbers.is_object()) throw InputError("a group of numbers must be like {\"Picture\": 4}");
  for (const auto& item : numbers.items()) {
    Layout::Entry& entry = layout.entries.at(kind_named(item.key(), layout));
    const Json& number = item.value();
    if (!number.is_number_unsigned() || number >= count) {
      throw InputError(fmt::format("the directory of \"{}\" must be a number from 0 to {}",
                                   item.key(), count - 1));
    }
    if (entry.evidence != Evidence::kProved) {
      entry = {number.get<int>(), evidence};
    } else if (number != entry.directory) {
      throw InputError(
          fmt::format("the directory of \"{}\" is proved to be {}", item.key(), entry.directory));
    }
  }
}

void require_own_directories(const Layout& layout) {
  std::map<int, ObjectKind> holders;
  for (const auto& [kind, entry] : layout.entries) {
    const auto [holder, is_first] = holders.emplace(entry.directory, kind);
    if (is_first) continue;
    throw InputError(fmt::format(R"("{}" and "{}" both have directory {})",
                                 names_of(holder->second).directive, names_of(kind).directive,
                                 entry.directory));
  }
}

int format_of(const Json& file) {
  for (const int format : {kNumbersOnly, kWithWitnesses, kWithAdoption}) {
    if (file.is_object() && file.contains("format") && file["format"] == format) return format;
  }
  throw InputError("it lacks \"format\": 1, 2 or 3, so it is no layout that this edipc reads");
}

const Device* device_adopted_in(const Json& file) {
  if (format_of(file) != kWithAdoption) return nullptr;
  const JsonInput name = JsonInput(file)["adopted"]["device"];
  const Device* device = find_device(name.text());
  if (device == nullptr || !device->layout) name.refuse("must be a display that has flash");
  return device;
}

void read_directory_numbers(const Json& file, Layout& layout) {
  const bool is_evidence = std::ranges::all_of(layout.measured_on, &Witness::is_evidence);
  const Evidence measured = is_evidence ? Evidence::kCalibrated : Evidence::kRehearsed;
  for (const auto& item : file.items()) {
    const std::string& key = item.key();
    const bool is_adopted =
        format_of(file) == kWithAdoption && (key == "adopted" || key == "learnt");
    if (key == "format" || key == "measured_on" || is_adopted) continue;
    if (key != "confirmed" && key != "assumed") {
      throw InputError(fmt::format("unknown key \"{}\"", key), R"(use "confirmed" or "assumed")");
    }
    read_numbers(item.value(), key == "confirmed" ? measured : Evidence::kAssumed, layout);
  }
  require_own_directories(layout);
}

Layout layout_in(const Json& file, const Device& device) {
  const bool is_adopted = device_adopted_in(file) == &device;
  const JsonInput input(file);
  std::optional<JsonInput> learnt;
  if (is_adopted && input.has("learnt")) learnt = input["learnt"];

  Layout layout = learnt ? read_learnt_layout(*learnt, device) : device.layout.value();
  if (file.contains("measured_on")) layout.measured_on = read_witnesses(file["measured_on"]);
  if (!learnt) read_directory_numbers(file, layout);
  if (is_adopted) {
    layout.adoption = std::make_shared<Adoption>(
        read_adoption(input["adopted"], learnt ? &*learnt : nullptr, device));
  }
  return layout;
}

void add_directory_numbers(const Layout& layout, Json& file) {
  file["confirmed"] = Json::object();
  file["assumed"] = Json::object();
  for (const auto& [kind, entry] : layout.entries) {
    if (entry.evidence == Evidence::kProved) continue;
    const char* group = entry.evidence == Evidence::kAssumed ? "assumed" : "confirmed";
    file[group][std::string(names_of(kind).directive)] = entry.directory;
  }
}

}  // namespace

Layout parse_layout(ByteView content, const Device& device) {
  if (!device.layout) throw InputError(fmt::format("the {} has no flash to lay out", device.name));
  return layout_in(parse_layout_json(content), device);
}

const Device* adopted_device(ByteView content) {
  // An older file is left unread, since only a TFT's build minds its faults.
  if (decode_text(content).text.find("\"adopted\"") == std::string::npos) return nullptr;
  return device_adopted_in(parse_layout_json(content));
}

Layout load_layout(const Path& path, const Device& device) {
  const Bytes content = read_file(path);
  return naming_file(path.string(), [&] { return parse_layout(content, device); });
}

std::string format_layout(const Layout& layout) {
  Json file = {{"format", layout.measured_on.empty() ? kNumbersOnly : kWithWitnesses}};
  for (const Witness& witness : layout.measured_on) {
    file["measured_on"].push_back(
        {{"kind", kWitnessNames[static_cast<int>(witness.kind)]}, {"detail", witness.detail}});
  }
  if (layout.origin == LayoutOrigin::kLearnt) {
    file["learnt"] = learnt_layout_json(layout);
  } else {
    add_directory_numbers(layout, file);
  }
  if (layout.adoption) {
    file["format"] = kWithAdoption;
    file["adopted"] = adoption_json(layout);
  }
  return layout_json_text(file);
}

UpdatedLayout update_layout(const Path& path, const Device& device, Findings& findings,
                            const Witness& witness) {
  const bool exists = os::exists(path);
  const Layout earlier = exists ? load_layout(path, device) : Layout();
  // A learnt layout has no numbers to settle, and another display's adoption must not be lost.
  if (earlier.origin == LayoutOrigin::kLearnt) return {earlier};
  const bool is_of_another =
      exists && !earlier.adoption && adopted_device(read_file(path)) != nullptr;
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
  const bool loses_nothing = !is_of_another && (witness.is_evidence() || !earlier_is_evidence);
  UpdatedLayout result{layout_from(device.layout.value(), findings),
                       (any_new || carried_over) && loses_nothing};
  result.layout.adoption = earlier.adoption;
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
