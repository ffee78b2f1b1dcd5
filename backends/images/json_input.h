// Reads the values of a layout file, none of which is trusted.
#pragma once

#include <nlohmann/json.hpp>

#include "backends/object.h"
#include "support/range.h"

namespace edipc {

using LayoutJson = nlohmann::ordered_json;

/// Throws an InputError that names the line.
LayoutJson parse_layout_json(ByteView content);
std::string layout_json_text(const LayoutJson& json);

/// A value and the way to it. Everything throws an InputError that names that way.
class JsonInput {
 public:
  explicit JsonInput(const LayoutJson& json, std::string path = {})
      : json_(&json), path_(std::move(path)) {}

  [[nodiscard]] const LayoutJson& json() const { return *json_; }
  [[nodiscard]] bool has(const char* key) const {
    return json_->is_object() && json_->contains(key);
  }
  JsonInput operator[](const char* key) const;
  [[nodiscard]] std::vector<JsonInput> items(std::size_t most) const;
  /// Empty if the key is missing.
  [[nodiscard]] std::vector<JsonInput> items_of(const char* key, std::size_t most) const;

  [[nodiscard]] int number(Range range) const;
  [[nodiscard]] std::size_t size(int least, int most) const { return number({least, most}); }
  [[nodiscard]] std::uint8_t byte() const { return static_cast<std::uint8_t>(number({0, 255})); }
  [[nodiscard]] bool flag() const;
  [[nodiscard]] std::string text() const;
  /// Hex digits in pairs, where `FF*12` stands for twelve of them.
  [[nodiscard]] Bytes bytes(std::size_t most) const;
  /// 64 hex digits, which may then be part of a file's name.
  [[nodiscard]] std::string hash() const;
  [[nodiscard]] ObjectKind kind() const;
  /// As `["Picture", 4, 0]`.
  [[nodiscard]] ObjectId object_id() const;

  /// `names` are in the enumeration's order.
  template <typename Enum>
  [[nodiscard]] Enum choice(std::span<const std::string_view> names) const {
    return static_cast<Enum>(index_in(names));
  }

  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  [[nodiscard]] std::size_t index_in(std::span<const std::string_view> names) const;

  const LayoutJson* json_;
  std::string path_;
};

/// The forms that JsonInput reads.
std::string bytes_text(ByteView bytes);
LayoutJson json_of(ObjectId id);

}  // namespace edipc
