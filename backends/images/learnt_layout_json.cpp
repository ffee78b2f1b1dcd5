// A learnt layout in a layout file.
#include "backends/images/file_text.h"
#include "backends/images/learnt_json.h"
#include "support/error.h"

namespace edipc {
namespace {

constexpr auto kMeasureNames =
    std::to_array<std::string_view>({"system bytes", "data bytes", "all bytes", "end of records",
                                     "end of tail", "bytes after head"});
constexpr auto kChecksumNames =
    std::to_array<std::string_view>({"none", "crc", "byte sum", "word sum"});
constexpr auto kMacroEndNames =
    std::to_array<std::string_view>({"length in entry", "length before body", "mark"});
constexpr auto kOrderNames =
    std::to_array<std::string_view>({"source", "page, then number", "number, then page"});
constexpr auto kPaddingNames =
    std::to_array<std::string_view>({"before", "after", "around", "to length"});
constexpr auto kBlockRuleNames = std::to_array<std::string_view>({"fixed", "by size"});
constexpr auto kOverflowNames = std::to_array<std::string_view>({"unknown", "stays", "wraps"});

constexpr int kLargestFlash = 16 << 20;
constexpr int kLongestHead = 256 << 10;
constexpr int kLongestTail = 256;
constexpr int kLongestPattern = 8192;
constexpr std::size_t kMostKinds = 32;
constexpr std::size_t kMostTables = kMostKinds * kPageCount;

template <typename Enum, std::size_t kCount>
std::string_view word_for(Enum value, const std::array<std::string_view, kCount>& names) {
  return names[static_cast<std::size_t>(value)];
}

LayoutJson head_json(const Layout& layout) {
  LayoutJson json;
  json["bytes"] = bytes_text(layout.head);
  for (const HeadField& field : layout.fields) {
    json["fields"].push_back({{"holds", word_for(field.measure, kMeasureNames)},
                              {"offset", field.offset},
                              {"bytes", field.bytes}});
  }
  json["title"] = {{"offset", layout.title.offset},
                   {"bytes", layout.title.bytes},
                   {"padding", layout.title.padding},
                   {"cut_at", layout.title_bytes}};
  json["checksum"] = word_for(layout.checksums.leading, kChecksumNames);
  json["checksum_offset"] = layout.checksums.leading_offset;
  json["empty_slot"] = bytes_text(layout.empty_slot);
  return json;
}

LayoutJson entry_json(const EntryForm& form) {
  return {{"asset_address_bytes", form.asset_address_bytes},
          {"macro_address_bytes", form.macro_address_bytes},
          {"slot_address_bytes", form.slot_address_bytes},
          {"macro_end", word_for(form.macro_end, kMacroEndNames)},
          {"length_bytes", form.length_bytes},
          {"end_mark", bytes_text(form.end_mark)}};
}

LayoutJson placement_json(const Placement& placement) {
  LayoutJson json;
  for (const auto& [kind, rank] : placement.ranks) {
    json["ranks"].push_back({{"kind", names_of(kind).directive}, {"rank", rank}});
  }
  for (const ObjectKind kind : placement.data_kinds) {
    json["data_kinds"].push_back(names_of(kind).directive);
  }
  json["order"] = word_for(placement.order, kOrderNames);
  json["spills"] = placement.spills;
  json["alignment"] = placement.alignment;
  json["padding"] = word_for(placement.padding, kPaddingNames);
  json["padding_byte"] = placement.padding_byte;
  json["aligns_tables"] = placement.aligns_tables;
  return json;
}

LayoutJson file_form_json(const FileForm& form) {
  return {{"preamble", form.preamble},
          {"progress", form.progress},
          {"epilogue", form.epilogue},
          {"first_step", form.first_step},
          {"step_overflow", word_for(form.overflow, kOverflowNames)},
          {"system_letter", static_cast<std::uint8_t>(form.system_letter)},
          {"data_letter", static_cast<std::uint8_t>(form.data_letter)},
          {"address_bytes", form.address_bytes},
          {"length_bytes", form.length_bytes},
          {"block_rule", word_for(form.block_rule, kBlockRuleNames)},
          {"block_bytes", form.fixed_block_bytes},
          {"system_is_one_block", form.system_is_one_block}};
}

class LearntLayoutReader {
 public:
  explicit LearntLayoutReader(const Device& device) : device_(device) {}

  Layout read(const JsonInput& input) {
    layout_.system_capacity = input["system_capacity"].size(1, kLargestFlash);
    layout_.data_capacity = input["data_capacity"].size(0, kLargestFlash);
    layout_.filler = input["filler"].byte();
    layout_.tail = input["tail"].bytes(kLongestTail);
    layout_.checksums.closing = input["closing_checksum"].choice<ChecksumMethod>(kChecksumNames);
    read_entry(input["entry"]);
    read_head(input["head"]);
    for (const JsonInput& table : input["fixed_tables"].items(kMostTables)) read_table(table);
    for (const JsonInput& directory : input["directories"].items(kMostKinds))
      read_directory(directory);
    read_placement(input["placement"]);
    for (const JsonInput& record : input["records"].items(kMostKinds)) read_record_form(record);
    read_file_form(input["file"]);
    return std::move(layout_);
  }

 private:
  [[nodiscard]] ObjectKind kind_of(const JsonInput& input) const {
    const ObjectKind kind = input.kind();
    if (!device_.has(kind)) input.refuse("is a kind that this display lacks");
    return kind;
  }

  /// Reads an offset at which `bytes` must lie in the head.
  [[nodiscard]] std::size_t offset_for(const JsonInput& input, std::size_t bytes) const {
    const std::size_t offset = input.size(0, kLongestHead);
    if (offset + bytes > layout_.head.size()) input.refuse("lies past the end of the head");
    return offset;
  }

  void read_entry(const JsonInput& input) {
    constexpr std::size_t kLongestMark = 8;
    EntryForm& form = layout_.entry;
    form = {input["asset_address_bytes"].size(2, 4),
            input["macro_address_bytes"].size(2, 4),
            input["slot_address_bytes"].size(2, 4),
            input["macro_end"].choice<MacroEnd>(kMacroEndNames),
            input["length_bytes"].size(1, 4),
            input["end_mark"].bytes(kLongestMark)};
    if (form.end_mark.empty() == (form.macro_end == MacroEnd::kMark)) {
      input["end_mark"].refuse("does not suit \"macro_end\"");
    }
  }

  void read_head(const JsonInput& input) {
    constexpr std::size_t kMostFields = 64;
    layout_.head =
        input["bytes"].bytes(std::min<std::size_t>(kLongestHead, layout_.system_capacity));
    if (layout_.head.empty()) input["bytes"].refuse("is empty");
    for (const JsonInput& field : input.items_of("fields", kMostFields)) {
      const std::size_t bytes = field["bytes"].size(1, 4);
      layout_.fields.push_back({field["holds"].choice<Measure>(kMeasureNames),
                                offset_for(field["offset"], bytes), bytes});
    }
    const JsonInput title = input["title"];
    const std::size_t title_bytes = title["bytes"].byte();
    layout_.title = {offset_for(title["offset"], title_bytes), title_bytes,
                     title["padding"].byte()};
    layout_.title_bytes = title["cut_at"].byte();
    layout_.checksums.leading = input["checksum"].choice<ChecksumMethod>(kChecksumNames);
    if (layout_.checksums.leading != ChecksumMethod::kNone) {
      layout_.checksums.leading_offset = offset_for(input["checksum_offset"], kChecksumBytes);
    }
    layout_.empty_slot = input["empty_slot"].bytes(layout_.entry.slot_bytes());
  }

  void read_table(const JsonInput& input) {
    FixedTable table{.kind = kind_of(input["kind"]), .first = input["first"].byte()};
    table.count = input["last"].number({table.first, 255}) - table.first + 1;
    table.page = static_cast<Page>(input["page"].number({0, kPageCount - 1}));
    table.offset = offset_for(input["offset"], table.count * layout_.entry.entry_bytes(table.kind));
    layout_.fixed_tables.push_back(table);
  }

  void read_directory(const JsonInput& input) {
    const ObjectKind kind = kind_of(input["kind"]);
    Directory directory{.step = input["step"].size(0, kLongestHead)};
    directory.pages.min = input["first_page"].number({0, kPageCount - 1});
    directory.pages.max = input["last_page"].number({directory.pages.min, kPageCount - 1});
    const std::size_t extent =
        directory.slot_offset(directory.pages.max) + layout_.entry.slot_bytes();
    directory.offset = offset_for(input["offset"], extent);
    for (int page = directory.pages.min; page <= directory.pages.max; ++page) {
      if (!slots_.insert(directory.slot_offset(page)).second) input.refuse("shares a slot");
    }
    const Layout::Entry entry{static_cast<int>(layout_.directories.size()), Evidence::kCalibrated};
    if (!layout_.entries.emplace(kind, entry).second) input["kind"].refuse("has two directories");
    layout_.directories.push_back(directory);
  }

  void read_placement(const JsonInput& input) {
    constexpr int kLargestAlignment = 4096;
    Placement& placement = layout_.placement;
    for (const JsonInput& entry : input.items_of("ranks", kMostKinds)) {
      placement.ranks[entry["kind"].kind()] = entry["rank"].number({0, 65535});
    }
    for (const JsonInput& kind : input.items_of("data_kinds", kMostKinds)) {
      placement.data_kinds.insert(kind.kind());
    }
    placement.order = input["order"].choice<OrderInRank>(kOrderNames);
    placement.spills = input["spills"].flag();
    placement.alignment = input["alignment"].size(1, kLargestAlignment);
    placement.padding = input["padding"].choice<Padding>(kPaddingNames);
    placement.padding_byte = input["padding_byte"].byte();
    placement.aligns_tables = input["aligns_tables"].flag();
    if (!layout_.has_data_area() && (placement.spills || !placement.data_kinds.empty())) {
      input.refuse("uses a data area, but there is none");
    }
  }

  void read_record_form(const JsonInput& input) {
    constexpr std::size_t kMostForms = 1024;
    const ObjectKind kind = kind_of(input["kind"]);
    if (!is_asset(kind)) input["kind"].refuse("is no asset");
    RecordForm& form = layout_.records[kind];
    form.as_compiled = input["as_compiled"].flag();
    for (const JsonInput& picture : input.items_of("pictures", kMostForms)) {
      form.pictures.push_back(read_picture_form(picture));
    }
  }

  static std::string read_pattern(const JsonInput& input) {
    std::string pattern = input.text();
    if (pattern.size() > kLongestPattern) input.refuse("is too long");
    try {
      fill_pattern(pattern, {});
    } catch (const InputError& error) {
      input.refuse(std::string("is no pattern: ") + error.what());
    }
    return pattern;
  }

  void read_file_form(const JsonInput& input) {
    FileForm& form = layout_.file;
    form.ending = device_.layout.value().file.ending;
    form.preamble = read_pattern(input["preamble"]);
    form.progress = read_pattern(input["progress"]);
    form.epilogue = read_pattern(input["epilogue"]);
    form.first_step = input["first_step"].byte();
    form.overflow = input["step_overflow"].choice<CounterOverflow>(kOverflowNames);
    form.system_letter = static_cast<char>(input["system_letter"].byte());
    form.data_letter = static_cast<char>(input["data_letter"].byte());
    form.address_bytes = input["address_bytes"].size(2, 4);
    form.length_bytes = input["length_bytes"].size(1, 4);
    form.block_rule = input["block_rule"].choice<BlockRule>(kBlockRuleNames);
    const int least = form.block_rule == BlockRule::kFixed ? 1 : 0;
    form.fixed_block_bytes = input["block_bytes"].size(least, kLargestFlash);
    form.system_is_one_block = input["system_is_one_block"].flag();
    constexpr std::size_t kLongestProgress = 256;
    if (form.progress.size() > kLongestProgress) input["progress"].refuse("is too long");
  }

  const Device& device_;
  Layout layout_{.origin = LayoutOrigin::kLearnt};
  std::set<std::size_t> slots_;
};

}  // namespace

LayoutJson learnt_layout_json(const Layout& layout) {
  LayoutJson json;
  json["system_capacity"] = layout.system_capacity;
  json["data_capacity"] = layout.data_capacity;
  json["filler"] = layout.filler;
  json["head"] = head_json(layout);
  json["entry"] = entry_json(layout.entry);
  json["fixed_tables"] = LayoutJson::array();
  for (const FixedTable& table : layout.fixed_tables) {
    json["fixed_tables"].push_back({{"kind", names_of(table.kind).directive},
                                    {"page", number_of(table.page)},
                                    {"offset", table.offset},
                                    {"first", table.first},
                                    {"last", table.first + table.count - 1}});
  }
  json["directories"] = LayoutJson::array();
  for (const auto& [kind, entry] : layout.entries) {
    const Directory& directory = layout.directories[entry.directory];
    json["directories"].push_back({{"kind", names_of(kind).directive},
                                   {"offset", directory.offset},
                                   {"step", directory.step},
                                   {"first_page", directory.pages.min},
                                   {"last_page", directory.pages.max}});
  }
  json["placement"] = placement_json(layout.placement);
  json["records"] = LayoutJson::array();
  for (const auto& [kind, form] : layout.records) {
    LayoutJson record = {{"kind", names_of(kind).directive}, {"as_compiled", form.as_compiled}};
    for (const PictureForm& picture : form.pictures) {
      record["pictures"].push_back(picture_form_json(picture));
    }
    json["records"].push_back(std::move(record));
  }
  json["tail"] = bytes_text(layout.tail);
  json["closing_checksum"] = word_for(layout.checksums.closing, kChecksumNames);
  json["file"] = file_form_json(layout.file);
  return json;
}

Layout read_learnt_layout(const JsonInput& input, const Device& device) {
  return LearntLayoutReader(device).read(input);
}

}  // namespace edipc
