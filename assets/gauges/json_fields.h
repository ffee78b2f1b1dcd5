// Reads a JSON object's values, and names the key and line of each mistake.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "assets/gauges/gauge.h"

namespace edipc::gauges {

/// Everything throws InputError.
class Fields {
 public:
  using Keys = std::vector<std::string>;

  /// Of a whole file, which may hold comments.
  Fields(ByteView content, const Keys& keys);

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

  [[noreturn]] void refuse(const std::string& key, const std::string& cause,
                           const std::string& remedy = {}) const;

 private:
  struct Document;

  Fields(const Fields& parent, const std::string& key, const nlohmann::json& value,
         const Keys& keys);
  void check_keys(const Keys& keys) const;
  [[nodiscard]] std::vector<const nlohmann::json*> items(const std::string& key) const;
  [[nodiscard]] std::size_t offset_of(const std::string& key) const;

  std::shared_ptr<const Document> document_;
  const nlohmann::json* object_;
  /// "scale.labels."
  std::string prefix_;
  std::size_t offset_ = 0;
};

}  // namespace edipc::gauges
