// Between an object as the compiler makes it and its record in an image.
#pragma once

#include "backends/program.h"

namespace edipc {

/// The records of a program's objects, by their index. Most are the objects' own bytes.
class Records {
 public:
  /// Throws an InputError that names an object which the layout cannot store.
  Records(const Program& program, const Layout& layout);

  ByteView operator[](std::size_t index) const { return records_[index]; }

 private:
  std::vector<ByteView> records_;
  /// Those that had to be made.
  std::vector<Bytes> made_;
};

/// The vendor's record if the object has one, else its own bytes.
inline ByteView record_or_bytes(const Object& object) {
  return object.record.empty() ? object.bytes : object.record;
}

/// The record of one asset in edipc's own form. Throws InputError.
Bytes asset_record(const Device& device, const Layout& layout, ObjectKind kind, ByteView compiled);

/// The length of a record that is in one of edipc's own formats; nothing if it is not.
std::optional<std::size_t> length_in_own_format(AssetFormat format, ByteView record);

struct ReadAsset {
  /// In edipc's own form.
  Bytes compiled{};
  std::size_t record_bytes = 0;
};
/// Nothing if the record's format is unknown. `record` may go on after the asset.
std::optional<ReadAsset> read_asset(const Device& device, const Layout& layout, ObjectKind kind,
                                    ByteView record);

/// The body of a macro whose entry has no length, from the start of its record. Throws InputError
/// if it runs past `record`.
ByteView macro_body(const Device& device, const EntryForm& form, ByteView record);

}  // namespace edipc
