// Follows If, ElseIf, Else and EndIf.
#pragma once

#include <functional>

#include "compiler/reporter.h"

namespace edipc {

/// The `If` blocks that are open. Each must end in the file, template or loop where it began.
class Branches {
 public:
  [[nodiscard]] bool skipping() const { return !open_.empty() && !open_.back().taking; }

  void begin_if(const Place& place, bool holds) { open_.push_back({place, holds, holds}); }
  /// An If that is skipped or faulty still needs its EndIf, and neither of its parts is taken.
  void begin_void_if(const Place& place) { open_.push_back({.place = place, .settled = true}); }
  /// These take the place of their keyword, and throw SourceError. `holds` is asked only if no
  /// earlier part was taken.
  void begin_else_if(const Place& keyword, const std::function<bool()>& holds);
  void begin_else(const Place& keyword);
  void end_if(const Place& keyword);
  /// Reports and closes those that a file, or else an expansion in it, leaves open.
  void end_block(const SourceFile& file, const Expansion* expansion, Reporter& report);

 private:
  struct Branch {
    Place place;
    bool taking = false;
    /// Whether no later part of it may be taken.
    bool settled = false;
    bool in_else = false;
  };

  Branch& innermost(const Place& keyword);

  std::vector<Branch> open_;
};

}  // namespace edipc
