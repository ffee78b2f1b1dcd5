// The commands with which a host writes into a field.
#pragma once

#include "compiler/fields/fields.h"
#include "compiler/fields/setting_habits.h"

namespace edipc {

class FieldWriting {
 public:
  explicit FieldWriting(const FieldContext& context);

  /// Every string code that the project uses.
  [[nodiscard]] std::set<int> string_codes() const;
  /// Whether the display places a text in an area by itself, and so any number of lines.
  [[nodiscard]] bool places_text() const { return text_in_area_ != nullptr; }

  /// Fills in the field's wrappings, and the settings that they leave. `text_height` counts only
  /// where the display does not place the text.
  void wrap(const FieldDeclaration& declared, int text_height, Field& field) const;

 private:
  void add_setting(const SettingHabit& habit, const FieldDeclaration& declared, Field& field) const;
  void add_clearing(const FieldLook& look, Bytes& out) const;
  void add_text_command(const FieldLook& look, int text_height, Bytes& out) const;
  void add_string_code(const SettingHabit& habit, Field& field) const;

  const Device& device_;
  Reporter& report_;
  std::vector<SettingHabit> text_habits_;
  std::optional<SettingHabit> string_habit_;
  const CommandSpec* text_in_area_;
};

}  // namespace edipc
