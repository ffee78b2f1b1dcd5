// Makes workbooks for tests, by PKWARE's APPNOTE and ECMA-376.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "support/bytes.h"

namespace edipc::test {

inline std::uint32_t zip_crc(std::string_view content) {
  std::uint32_t crc = 0xFFFFFFFF;
  for (const std::uint8_t byte : as_bytes(content)) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1) ^ ((crc & 1) != 0 ? 0xEDB88320 : 0);
  }
  return ~crc;
}

/// Its files are stored, not compressed.
inline Bytes zip_of(const std::vector<std::pair<std::string, std::string>>& files) {
  Bytes archive;
  Bytes directory;
  for (const auto& [name, content] : files) {
    // The version, and no flags, method, time or date.
    Bytes facts{20, 0, 0, 0, 0, 0, 0, 0, 0, 0};
    append_le(facts, zip_crc(content), 4);
    append_le(facts, content.size(), 4);
    append_le(facts, content.size(), 4);
    append_le(facts, name.size(), 4);
    append(directory, Bytes{'P', 'K', 1, 2, 20, 0});
    append(directory, facts);
    directory.resize(directory.size() + 10);
    append_le(directory, archive.size(), 4);
    append(directory, as_bytes(name));
    append(archive, Bytes{'P', 'K', 3, 4});
    append(archive, facts);
    append(archive, as_bytes(name + content));
  }
  const std::size_t start = archive.size();
  append(archive, directory);
  append(archive, Bytes{'P', 'K', 5, 6, 0, 0, 0, 0});
  append_le(archive, files.size(), 2);
  append_le(archive, files.size(), 2);
  append_le(archive, directory.size(), 4);
  append_le(archive, start, 4);
  append_le(archive, 0, 2);
  return archive;
}

/// Its first sheet is hidden, and the second has these rows. Style 1 is a date's.
inline Bytes workbook_of(std::string_view rows, std::string_view shared_strings = "") {
  const auto relation = [](const std::string& id, const std::string& type,
                           const std::string& part) {
    return "<Relationship Id='" + id + "' Type='http://x/" + type + "' Target='" + part + "'/>";
  };
  return zip_of({
      {"_rels/.rels", "<r>" + relation("1", "officeDocument", "xl/workbook.xml") + "</r>"},
      {"xl/_rels/workbook.xml.rels", "<r>" + relation("1", "worksheet", "old.xml") +
                                         relation("2", "worksheet", "/xl/texts.xml") +
                                         relation("3", "sharedStrings", "shared.xml") +
                                         relation("4", "styles", "styles.xml") + "</r>"},
      {"xl/workbook.xml", "<workbook><sheet state='hidden' r:id='1'/><sheet r:id='2'/></workbook>"},
      {"xl/texts.xml", "<worksheet><sheetData>" + std::string(rows) + "</sheetData></worksheet>"},
      {"xl/shared.xml", "<sst>" + std::string(shared_strings) + "</sst>"},
      {"xl/styles.xml", "<s><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></s>"},
  });
}

}  // namespace edipc::test
