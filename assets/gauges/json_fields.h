// Reads a JSON object's values, and names the key and line of each mistake.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "assets/gauges/gauge.h"

namespace edipc::gauges {

/// A number or a colour may be an expression in quotes, which the context evaluates. Everything
/// throws InputError.
class Fields {
 public:
  using Keys = std::vector<std::string>;

  /// Of a whole file, which may hold comments. The context must outlive all its Fields.
  Fields(ByteView content, const Keys& keys, const Context& context);

  [[nodiscard]] bool has(const std::string& key) const;
  [[nodiscard]] bool is_text(const std::string& key) const;
  [[nodiscard]] std::optional<double> number(const std::string& key, double least,
                                             double most) const;
  [[nodiscard]] std::optional<int> whole(const std::string& key, int least, int most) const;
  [[nodiscard]] std::optional<Spot> spot(const std::string& key) const;
  [[nodiscard]] bool flag(const std::string& key) const;
  [[nodiscard]] std::optional<Rgba> colour(const std::string& key) const;
  /// One value or a list of them; empty if the key is absent.
  [[nodiscard]] std::vector<std::string> texts(const std::string& key) const;
  [[nodiscard]] std::vector<Rgba> colours(const std::string& key) const;
  [[nodiscard]] std::vector<Fields> objects(const std::string& key, const Keys& keys) const;
  [[nodiscard]] std::optional<Fields> object(const std::string& key, const Keys& keys) const;
  /// Empty if the key is absent.
  [[nodiscard]] std::string text(const std::string& key) const;

  /// How a message starts that is about a key, or about this object: "line 3: 'scale.labels'".
  [[nodiscard]] std::string name_of(const std::string& key) const;
  [[nodiscard]] std::string name() const { return name_of(self_); }
  [[noreturn]] void refuse(const std::string& key, const std::string& cause,
                           const std::string& remedy = {}) const;

 private:
  struct Document;
  /// A value, and the way to it from the top.
  struct Entry {
    /// Null for a key that is absent.
    const nlohmann::json* value = nullptr;
    /// Its keys and places in lists, each after a line break.
    std::string path{};
    /// "scale.zones.colour".
    std::string keys{};
    /// Its place in the innermost list, from 1; 0 outside of lists.
    std::size_t place = 0;
  };

  Fields(const Fields& parent, Entry entry, const Keys& keys);
  void check_keys(const Keys& keys) const;
  [[nodiscard]] Entry entry_of(const std::string& key) const;
  [[nodiscard]] std::vector<Entry> items(const std::string& key) const;
  /// Nothing if it is neither a number nor an expression.
  [[nodiscard]] std::optional<double> number_in(const Entry& entry) const;
  [[nodiscard]] Rgba colour_in(const Entry& entry) const;
  [[nodiscard]] int evaluate(const Entry& entry, const std::string& wanted) const;
  [[nodiscard]] std::string name_of(const Entry& entry) const;
  [[noreturn]] void refuse(const Entry& entry, const std::string& cause,
                           const std::string& remedy = {}) const;

  std::shared_ptr<const Document> document_;
  const Context* context_;
  Entry self_;
};

}  // namespace edipc::gauges
