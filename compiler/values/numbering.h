// Chooses the numbers for `AutoNumber` and `Keys`.
//
// A name *claims* a number at its header, and gets the lowest that looks free. A number is *taken*
// if the source itself gives it to an object or a key of that kind. That may happen further down,
// and a name may be used above its header, so the numbers of a first pass can be wrong. Each pass
// therefore ends by making a *plan* from all that it saw, and the source is read again with that
// plan until a pass has used just the numbers that its own plan gives.
#pragma once

#include <bitset>

#include "backends/program.h"
#include "compiler/reporter.h"
#include "compiler/values/scope.h"

namespace edipc {

class Definitions;

using NumberSets = std::map<ObjectKind, std::bitset<256>>;

struct NumberPlan {
  /// By lower-case name.
  std::map<std::string, std::shared_ptr<const NumberedName>> names{};
  /// Taken or claimed.
  NumberSets used{};
  /// It comes from a pass that reached the end, so a name that it lacks is unknown.
  bool complete = false;
};

class Numbering {
 public:
  /// The names in the ledger of `base`, which may be null, keep their numbers.
  Numbering(const Definitions& definitions, const Program* base, Reporter& report);

  void turn(bool on);
  [[nodiscard]] bool is_on() const { return on_; }
  /// Whether AutoNumber is on, or has been.
  [[nodiscard]] bool was_on() const { return was_on_; }

  /// Throws SourceError if no number is free, or if the kind's numbers have a meaning.
  std::shared_ptr<const NumberedName> claim(const NumberedName& wanted, const Place& place);
  void take(ObjectKind kind, int number);
  /// What the plan has for a name that has not claimed its number yet; or null.
  [[nodiscard]] std::shared_ptr<const NumberedName> planned(std::string_view name) const;
  /// Whether an unknown name may yet be numbered.
  [[nodiscard]] bool may_guess() const { return was_on_ && !plan_.complete; }
  /// The same; but if so, this pass will not be the last.
  bool guess();
  void name_key(int code, std::string name) { key_names_[code].insert(std::move(name)); }

  void follow(const NumberPlan& plan);
  /// At the end of the source. True if it must be read again, with the new `plan`.
  bool revise(NumberPlan& plan);
  /// The same where errors have stopped the pass.
  bool revise_unfinished(NumberPlan& plan);
  /// The header of a name whose number the last revision changed.
  [[nodiscard]] const Place& unsettled_place() const { return unsettled_; }

  /// For Program::ledger. It keeps the base's names that are gone, so that none is mistaken for
  /// them.
  [[nodiscard]] std::map<std::string, int> ledger() const;
  [[nodiscard]] std::map<int, std::string> key_names() const;

 private:
  struct Claim {
    /// Its `first` is 0 if no number was free.
    std::shared_ptr<const NumberedName> name;
    Place place;
  };

  [[nodiscard]] std::optional<int> number_in_base(const NumberedName& name) const;
  [[nodiscard]] bool is_free(const NumberedName& name, int first, const NumberSets& used) const;
  /// The base's number if that is free, else the lowest, else 0.
  [[nodiscard]] int choose(const NumberedName& name, const NumberSets& used) const;
  [[nodiscard]] NumberPlan make_plan() const;
  void warn_if_moved(const NumberedName& name, const Place& place) const;

  const Definitions& definitions_;
  Reporter& report_;
  std::map<std::string, int> base_ledger_;
  /// The same by lower-case names, and just the numbers.
  std::map<std::string, int> base_numbers_;
  NumberSets in_base_;
  NumberPlan plan_;
  std::vector<Claim> claims_;
  NumberSets taken_;
  /// Taken, claimed or planned.
  NumberSets used_;
  std::map<int, std::set<std::string>> key_names_;
  Place unsettled_;
  bool on_ = false;
  bool was_on_ = false;
  bool guessed_ = false;
};

}  // namespace edipc
