// The parts and elements are those of ECMA-376.
#include "frontend/xlsx.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <utility>

#include "frontend/xml_events.h"
#include "frontend/zip_archive.h"
#include "support/error.h"
#include "support/limits.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

constexpr std::size_t kMostSheetCells = 1'000'000;
constexpr int kLastRow = 1'048'576;
constexpr std::size_t kLastColumn = 16'384;

struct Relation {
  std::string type;
  std::string part;
};

/// The parts that `part` refers to, by their ids.
std::map<std::string, Relation> relations_of(ByteView archive, const std::string& part) {
  const std::size_t name = part.rfind('/') + 1;
  const std::string folder = part.substr(0, name);
  const std::string list = fmt::format("{}_rels/{}.rels", folder, part.substr(name));
  std::map<std::string, Relation> relations;
  const auto start = [&](const XmlElement& element) {
    if (element.name != "Relationship") return;
    const std::string_view type = element["Type"];
    const std::string target(element["Target"]);
    relations[std::string(element["Id"])] = {
        std::string(type.substr(type.rfind('/') + 1)),
        target.starts_with('/') ? target.substr(1) : folder + target};
  };
  if (const auto document = read_from_zip(archive, list, limits::kTextFileBytes))
    read_xml(*document, {start});
  return relations;
}

/// Empty if there is none.
std::string part_of_type(const std::map<std::string, Relation>& relations, std::string_view type) {
  for (const auto& [id, relation] : relations) {
    if (relation.type == type) return relation.part;
  }
  return {};
}

void read_part(ByteView archive, const std::string& part, const XmlEvents& events) {
  const auto document = read_from_zip(archive, part, limits::kTextFileBytes);
  if (!document) throw InputError(fmt::format("it is damaged: its {} is missing", part));
  read_xml(*document, events);
}

/// `_x000D_` stands for a character that XML cannot hold. Line ends become LF.
std::string unescaped(std::string_view text) {
  constexpr std::size_t kEscapeLength = 7;
  std::string plain;
  while (!text.empty()) {
    unsigned code = 0;
    const bool is_escape = text.size() >= kEscapeLength && text.starts_with("_x") &&
                           text[6] == '_' &&
                           std::from_chars(&text[2], &text[6], code, 16).ptr == &text[6];
    const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (is_escape) plain += to_utf8(is_surrogate ? kReplacementCharacter : char32_t{code});
    if (!is_escape) plain += text[0];
    text.remove_prefix(is_escape ? kEscapeLength : 1);
  }
  for (std::size_t at = plain.find("\r\n"); at != std::string::npos; at = plain.find("\r\n", at))
    plain[at++] = '\xFF';
  std::erase(plain, '\xFF');
  std::ranges::replace(plain, '\r', '\n');
  return compose_accents(plain);
}

/// Gathers a cell's text, which may come in runs of different looks, without Japanese readings.
class CellText {
 public:
  void start(std::string_view element) {
    if (element == "rPh") is_reading_ = true;
    is_open_ = !is_reading_ && (element == "t" || element == "v");
  }
  void end(std::string_view element) {
    if (element == "rPh") is_reading_ = false;
    is_open_ = false;
  }
  void add(std::string_view text) {
    if (is_open_) text_ += text;
  }
  std::string take() { return unescaped(std::exchange(text_, {})); }

 private:
  std::string text_;
  bool is_open_ = false;
  bool is_reading_ = false;
};

std::vector<std::string> read_shared_strings(ByteView archive, const std::string& part) {
  std::vector<std::string> strings;
  if (part.empty()) return strings;
  CellText cell;
  const auto start = [&](const XmlElement& element) { cell.start(element.name); };
  const auto end = [&](std::string_view name) {
    cell.end(name);
    if (name == "si") strings.push_back(cell.take());
    if (strings.size() > kMostSheetCells) throw InputError("it has more than a million texts");
  };
  read_part(archive, part, {start, end, [&](std::string_view text) { cell.add(text); }});
  return strings;
}

/// For each cell style, whether it shows a number otherwise than as its plain digits.
std::vector<bool> read_number_styles(ByteView archive, const std::string& part) {
  std::vector<bool> is_formatted;
  if (part.empty()) return is_formatted;
  // "General", "0" and "@".
  std::vector<std::string> plain_formats{"", "0", "1", "49"};
  bool in_cell_styles = false;
  const auto start = [&](const XmlElement& element) {
    const std::string_view code = element["formatCode"];
    if (element.name == "numFmt" && plain_formats.size() < 100 &&
        (equals_ignoring_case(code, "General") || code == "@"))
      plain_formats.emplace_back(element["numFmtId"]);
    in_cell_styles |= element.name == "cellXfs";
    if (in_cell_styles && element.name == "xf")
      is_formatted.push_back(std::ranges::count(plain_formats, element["numFmtId"]) == 0);
  };
  const auto end = [&](std::string_view name) { in_cell_styles &= name != "cellXfs"; };
  read_part(archive, part, {start, end});
  return is_formatted;
}

/// A file has 17 digits, as in 0.30000000000000004, and a spreadsheet shows 15.
std::string shown_number(const std::string& stored) {
  double value = 0;
  const char* end = stored.data() + stored.size();
  if (std::from_chars(stored.data(), end, value).ptr != end || stored.empty()) return stored;
  return fmt::format("{:.15g}", value);
}

/// "C7" is column 2.
std::optional<std::size_t> column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference) {
    if (letter < 'A' || letter > 'Z') break;
    column = column * 26 + static_cast<std::size_t>(letter - 'A' + 1);
    if (column > kLastColumn) throw InputError("it is damaged: a cell lies outside the sheet");
  }
  return column > 0 ? std::optional(column - 1) : std::nullopt;
}

class SheetReader {
 public:
  SheetReader(std::vector<std::string> shared, std::vector<bool> is_formatted)
      : shared_(std::move(shared)), is_formatted_(std::move(is_formatted)) {}

  std::vector<CsvRow> read(ByteView archive, const std::string& part) {
    read_part(archive, part,
              {[this](const XmlElement& element) { start(element); },
               [this](std::string_view name) { end(name); },
               [this](std::string_view text) { text_.add(text); }});
    return std::move(rows_);
  }

 private:
  void start(const XmlElement& element) {
    text_.start(element.name);
    if (element.name == "row") {
      const int number = parse_int(element["r"]).value_or(row_.line + 1);
      if (number <= row_.line || number > kLastRow)
        throw InputError("it is damaged: its rows are out of order");
      row_ = {number};
      next_column_ = 0;
    }
    has_formula_ |= element.name == "f";
    if (element.name != "c") return;
    next_column_ = column_of(element["r"]).value_or(next_column_);
    type_ = element["t"];
    style_ = static_cast<std::size_t>(parse_int(element["s"]).value_or(0));
    has_formula_ = false;
  }

  void end(std::string_view name) {
    text_.end(name);
    if (name == "c") end_cell(next_column_++);
    if (name == "row" && !row_.cells.empty()) rows_.push_back(std::exchange(row_, {row_.line}));
  }

  void end_cell(std::size_t column) {
    std::string cell = value_of(text_.take(), column);
    if (trim(cell).empty()) return;
    cells_ += column + 1 - std::min(column + 1, row_.cells.size());
    bytes_ += cell.size();
    if (cells_ > kMostSheetCells) throw InputError("the table has more than a million cells");
    if (bytes_ > limits::kTextFileBytes) {
      throw InputError(
          fmt::format("its texts are past the limit of {} MiB", limits::kTextFileBytes >> 20));
    }
    row_.cells.resize(std::max(row_.cells.size(), column + 1));
    row_.cells[column] = std::move(cell);
  }

  std::string value_of(const std::string& stored, std::size_t column) {
    if (type_ == "s" && !stored.empty()) {
      const auto index = static_cast<std::size_t>(parse_int(stored).value_or(-1));
      if (index >= shared_.size())
        throw InputError(fmt::format("it is damaged: a text of row {} is missing", row_.line));
      return shared_[index];
    }
    // A program that cannot calculate saves a formula with no value.
    if (has_formula_ && stored.empty() && type_ != "str") return "#N/A";
    if (type_ == "b") return stored == "0" ? "FALSE" : "TRUE";
    const bool is_number = type_.empty() || type_ == "n";
    const bool has_format = style_ < is_formatted_.size() && is_formatted_[style_];
    const bool is_formatted = type_ == "d" || (is_number && has_format);
    if (is_formatted && !stored.empty()) row_.formatted.push_back(column);
    return is_number ? shown_number(stored) : stored;
  }

  std::vector<std::string> shared_;
  std::vector<bool> is_formatted_;
  std::vector<CsvRow> rows_;
  CsvRow row_;
  std::size_t next_column_ = 0;
  std::size_t cells_ = 0;
  std::size_t bytes_ = 0;
  /// Of the cell at hand.
  CellText text_;
  std::string type_;
  std::size_t style_ = 0;
  bool has_formula_ = false;
};

}  // namespace

bool is_zip(ByteView content) { return as_text(content).starts_with("PK\3\4"); }

std::vector<CsvRow> parse_xlsx(ByteView content) {
  const std::string workbook = part_of_type(relations_of(content, ""), "officeDocument");
  const std::map<std::string, Relation> relations = relations_of(content, workbook);
  if (!workbook.ends_with(".xml") || part_of_type(relations, "worksheet").empty())
    throw InputError("it is no .xlsx workbook", "save it as .xlsx, or as CSV in UTF-8");
  std::string sheet;
  const auto start = [&](const XmlElement& element) {
    if (element.name != "sheet" || !sheet.empty()) return;
    const auto relation = relations.find(std::string(element["id"]));
    const bool is_shown = element["state"].empty() || element["state"] == "visible";
    if (is_shown && relation != relations.end() && relation->second.type == "worksheet")
      sheet = relation->second.part;
  };
  read_part(content, workbook, {start});
  if (sheet.empty()) throw InputError("all its sheets are hidden");
  SheetReader reader(read_shared_strings(content, part_of_type(relations, "sharedStrings")),
                     read_number_styles(content, part_of_type(relations, "styles")));
  return reader.read(content, sheet);
}

}  // namespace edipc
