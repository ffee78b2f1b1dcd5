// The names that belong to one use of a template, or to one pass of a loop.
#pragma once

#include <deque>

#include "compiler/sources/source_file.h"
#include "compiler/values/scope.h"

namespace edipc {

/// A name that has no definition so far, and how many frames were open where it was written.
struct NewName {
  std::string_view name{};
  std::size_t depth = 0;
  /// Of the argument, if it came as one.
  Place place{};
};

struct Local {
  Constant constant{};
  /// For a parameter whose argument was just a name: that name's constant, if it is a global one.
  Constant* global = nullptr;
  /// If that name was new, the parameter only stands for it, so that a header can number it.
  NewName stands_for{};
};

/// A stack of frames, one for each template and loop that is being read. A line sees the frames of
/// the loops around it and of its template, but not those of the template's user. `depth` is a
/// count of frames from the bottom; 0 stands for the global names, which the Scope holds.
class LocalNames {
 public:
  enum class Block { kTemplate, kLoop };

  /// `title` is the template's or the counter's name, and must outlive this.
  void open(Block block, std::string_view title);
  void close();
  [[nodiscard]] std::size_t depth() const { return frames_.size(); }
  [[nodiscard]] bool in_template() const;

  /// The lowest depth whose names a line at `depth` sees, the global ones aside; at least 1.
  [[nodiscard]] std::size_t lowest_visible(std::size_t depth) const;
  /// The depth of the template that a line at `depth` stands in; 0 if there is none.
  [[nodiscard]] std::size_t outside_loops(std::size_t depth) const;
  /// `key` is in lower case. Null if no visible frame has it.
  Local* find(const std::string& key, std::size_t depth);
  /// Visible or not.
  [[nodiscard]] bool is_in_any_frame(const std::string& key) const;
  /// Finds or adds it in exactly that frame.
  Local& add(const std::string& key, std::size_t depth);
  /// A name that no other frame's can have, and that is the same in each build: "Key#3.Pressed".
  [[nodiscard]] std::string full_name(std::string_view name, std::size_t depth) const;

  /// The names that a line at `depth` sees, for suggestions.
  [[nodiscard]] std::vector<std::string> visible(std::size_t depth) const;
  /// Notes that the frame at `depth` has numbered a name, which its user may look for in vain.
  void remember_owner(const std::string& key, std::size_t depth);
  /// "one use of Key", if a template or a loop has numbered the name; else empty.
  [[nodiscard]] std::string owner_of(const std::string& key) const;

 private:
  struct Frame {
    Block block;
    std::string_view title;
    /// How many frames have had this title.
    int ordinal;
    std::unordered_map<std::string, Local> names{};
  };

  std::deque<Frame> frames_;
  std::unordered_map<std::string, int> counts_;
  std::map<std::string, std::string> owners_;
};

}  // namespace edipc
