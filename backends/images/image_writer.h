// Writes an image's head, tables and records, for both linkers.
#pragma once

#include "backends/images/image.h"
#include "backends/images/records.h"

namespace edipc {

class ImageWriter {
 public:
  /// Writes the head and makes room for the directories' tables. Throws InputError if the layout
  /// has no place for an object.
  ImageWriter(const Program& program, const Layout& layout);

  [[nodiscard]] std::size_t tables_end() const { return tables_end_; }
  [[nodiscard]] const Records& records() const { return records_; }
  /// The caller gives the areas their size, and seals it.
  FlashImage& image() { return image_; }

  /// Stores each record and its entry, by the objects' addresses.
  void write_objects();

 private:
  void reserve_tables();
  void write_entry(const Object& object, std::size_t record_bytes);

  const Program& program_;
  const Layout& layout_;
  FlashImage image_;
  /// The tables of the directories, by the offset of their slots.
  std::map<std::size_t, FixedTable> tables_;
  std::size_t tables_end_ = 0;
  Records records_;
};

}  // namespace edipc
