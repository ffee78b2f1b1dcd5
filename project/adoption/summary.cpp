#include "project/adoption/summary.h"

#include <fmt/core.h>

#include "backends/images/layout_file.h"
#include "project/adoption/adopted_folder.h"
#include "support/shell.h"
#include "support/text.h"

namespace edipc {
namespace {

using Points = std::vector<std::string>;

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", with_thousands(count), noun, count == 1 ? "" : "s");
}

/// A few by name, and more by their kinds.
std::string name_objects(const std::vector<ObjectId>& ids) {
  constexpr std::size_t kMostNamed = 6;
  std::vector<std::string> words;
  std::map<ObjectKind, std::size_t> counts;
  for (const ObjectId id : std::set(ids.begin(), ids.end())) {
    if (ids.size() <= kMostNamed) words.push_back(describe(id));
    ++counts[id.kind];
  }
  for (const auto& [kind, count] : counts) {
    if (ids.size() > kMostNamed) words.push_back(counted(count, names_of(kind).noun));
  }
  return join_words(words);
}

std::string name_kinds(const std::vector<ObjectKind>& kinds) {
  std::vector<std::string> words;
  words.reserve(kinds.size());
  for (const ObjectKind kind : kinds) {
    words.push_back(fmt::format("{}{}", names_of(kind).noun, is_system_macro(kind) ? "" : "s"));
  }
  return join_words(words);
}

std::string describe_checksum(const Checksums& checksums) {
  const bool closes = checksums.closing != ChecksumMethod::kNone;
  const ChecksumMethod method = closes ? checksums.closing : checksums.leading;
  if (method == ChecksumMethod::kNone) return "no checksum";
  return fmt::format("a {} {}", closes ? "closing" : "leading",
                     method == ChecksumMethod::kCrc ? "CRC" : "sum");
}

/// Whether source order was taken, where an order by kind fits the source as well.
bool is_order_assumed(const Layout& layout, const Program& program) {
  if (layout.origin != LayoutOrigin::kLearnt || layout.adoption->files.size() > 1) return false;
  if (layout.has_data_area() || !layout.placement.ranks.empty()) return false;
  std::vector<ObjectKind> runs;
  for (const Object& object : program.objects) {
    if (!runs.empty() && runs.back() == object.id.kind) continue;
    if (std::ranges::count(runs, object.id.kind) > 0) return false;
    runs.push_back(object.id.kind);
  }
  return true;
}

std::string describe_learnt(const Layout& layout, const Program& program) {
  const Placement& placement = layout.placement;
  const bool by_kind = !layout.has_data_area() && !placement.ranks.empty();
  std::vector<std::string> parts = {
      layout.directories.empty() ? "fixed tables" : "directories",
      fmt::format("addresses of {} bytes", layout.entry.macro_address_bytes),
      by_kind ? "objects by kind" : "objects in source order"};
  if (layout.has_data_area()) parts.back() = "objects in two areas";
  if (is_order_assumed(layout, program)) parts.pop_back();
  if (placement.alignment > 1)
    parts.push_back(fmt::format("an alignment of {}", placement.alignment));
  parts.push_back(describe_checksum(layout.checksums));
  return fmt::format("a layout, learnt from {}: {}", counted(layout.adoption->files.size(), "file"),
                     join_words(parts));
}

Points proved_points(const Adopted& adopted) {
  const Layout& layout = adopted.upload->layout;
  Points points;
  if (layout.origin == LayoutOrigin::kLearnt) {
    points.push_back(describe_learnt(layout, *adopted.program));
  } else {
    points.push_back(
        fmt::format("edipc's own layout for the {} gives this file", adopted.upload->device->name));
  }
  const auto is_macro_object = [](const Object& object) { return is_macro(object.id.kind); };
  const auto macros = std::ranges::count_if(adopted.program->objects, is_macro_object);
  if (macros > 0) points.push_back(fmt::format("the bytes of {}", counted(macros, "macro")));
  if (!adopted.keeping->reproduced.empty()) {
    points.push_back("the conversion of " + name_objects(adopted.keeping->reproduced));
  }
  if (!adopted.evidence.empty())
    points.push_back("the file is taken for the vendor's: " + adopted.evidence);
  return points;
}

Points kept_points(const Adopted& adopted) {
  // In the order of KeepReason.
  constexpr auto kReasons = std::to_array<std::string_view>({
      "drawn from a Windows font, whose family and style cannot be checked",
      "the files were not found; if they turn up, adopt again",
      "the files lie outside the project",
      "edipc would dither, shrink or compress otherwise",
      "too few such pictures show how one is written",
      "the format is unknown, so an edit must not move the bytes",
  });
  Points points;
  for (const auto& [reason, ids] : adopted.keeping->reasons) {
    points.push_back(fmt::format("{}: {}", name_objects(ids), kReasons[static_cast<int>(reason)]));
  }
  if (!adopted.includes.empty()) {
    points.push_back(join_words(adopted.includes) + ": copied from outside the project");
  }
  return points;
}

void add_unknown_places(const Device& device, const Layout& layout, Points& points) {
  std::map<ObjectKind, std::set<int>> pages;
  for (const FixedTable& table : layout.fixed_tables)
    pages[table.kind].insert(number_of(table.page));
  for (const auto& [kind, entry] : layout.entries) {
    const Range range = layout.directories[entry.directory].pages;
    for (int page = range.min; page <= range.max; ++page) pages[kind].insert(page);
  }
  std::vector<ObjectKind> unplaced;
  std::vector<ObjectKind> without_pages;
  std::vector<ObjectKind> unconverted;
  for (const auto& [kind, support] : device.kinds) {
    if (!pages.contains(kind)) {
      unplaced.push_back(kind);
      continue;
    }
    const bool has_pages = device.layout.value().entries.contains(kind);
    if (has_pages && std::ssize(pages[kind]) < device.pages) without_pages.push_back(kind);
    const auto form = layout.records.find(kind);
    if (form == layout.records.end() || form->second.as_compiled) continue;
    if (std::ranges::none_of(form->second.pictures, &PictureForm::writes))
      unconverted.push_back(kind);
  }
  if (!unplaced.empty()) points.push_back("the place of " + name_kinds(unplaced));
  if (!without_pages.empty()) points.push_back("further pages of " + name_kinds(without_pages));
  if (!unconverted.empty()) points.push_back("how to convert new " + name_kinds(unconverted));
}

Points unknown_points(const Adopted& adopted) {
  const Layout& layout = adopted.upload->layout;
  const Adoption& adoption = *layout.adoption;
  Points points;
  if (adopted.evidence.empty()) {
    points.emplace_back(
        "whether the vendor's compiler built this file: edipc would build the same, so it confirms "
        "nothing. If it did, put its log beside it, or give --vendor-built");
  }
  if (layout.origin != LayoutOrigin::kLearnt) {
    std::vector<ObjectKind> assumed;
    for (const auto& [kind, entry] : layout.entries) {
      if (!is_settled(entry.evidence)) assumed.push_back(kind);
    }
    if (!assumed.empty())
      points.push_back("the directory numbers of " + name_kinds(assumed) + ", which stay assumed");
    return points;
  }
  for (const std::string& doubt : adoption.doubts)
    points.push_back(doubt + ", so every edit is refused");
  add_unknown_places(*adopted.upload->device, layout, points);
  for (const std::vector<ObjectId>& twins : adoption.twins) {
    points.push_back("which is which of " + name_objects(twins) + ", so they must stay equal");
  }
  if (adoption.title_lengths) {
    points.push_back(fmt::format("titles of other than {} to {} characters",
                                 adoption.title_lengths->min, adoption.title_lengths->max));
  }
  if (adoption.doubts.empty() && !adoption.rivals.empty()) {
    points.push_back(
        fmt::format("which of {} layouts is right, so an edit is built only if all agree on it",
                    adoption.rivals.size() + 1));
  }
  return points;
}

std::string section(std::string_view heading, const Points& points) {
  std::string text = points.empty() ? "" : fmt::format("\n{}\n", heading);
  for (const std::string& point : points) text += fmt::format("  - {}\n", printable(point));
  return text;
}

}  // namespace

std::string summarise_adoption(const Adopted& adopted) {
  const bool is_learnt = adopted.upload->layout.origin == LayoutOrigin::kLearnt;
  std::string command = "edipc build " + shell_word(adopted.source.string());
  if (adopted.layout_file != adopted.source.parent_path() / kLayoutFileName) {
    command += " --layout " + shell_word(adopted.layout_file.string());
  }
  std::string text = fmt::format("{} is adopted: `{}` gives it byte for byte.\n",
                                 printable(adopted.file.string()), printable(command));
  text += section("Proved", proved_points(adopted));
  if (is_order_assumed(adopted.upload->layout, *adopted.program)) {
    text +=
        section("Assumed", {"objects lie in source order, as in the proved layouts; an order by "
                            "kind fits this source too, and would give them other addresses"});
  }
  text += section("Kept as the vendor made them, until their line or their files change",
                  kept_points(adopted));
  const Points unknown = unknown_points(adopted);
  text += section("Still unknown", unknown);
  if (is_learnt && !unknown.empty()) {
    text += "  A build that needs any of this is refused. `edipc adopt --kit` shows the rest.\n";
  }
  return text +
         fmt::format("\nCommit {} and the folder {} beside it. It holds a copy of {}, as {}.\n",
                     printable(adopted.layout_file.string()), AdoptedFolder::kName,
                     printable(adopted.file.filename().string()),
                     printable(adopted.copy.filename().string()));
}

}  // namespace edipc
