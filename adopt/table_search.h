// Finds the places where the table of each group may be.
#pragma once

#include "adopt/specimen.h"

namespace edipc::adopt {

/// The objects of one kind and page.
struct Group {
  ObjectKind kind{};
  Page page{};
  /// For each specimen: the objects' indices, by their numbers.
  std::vector<std::map<int, std::size_t>> members{};

  [[nodiscard]] int member_count() const;
};

/// In the order in which the sources first have them.
std::vector<Group> groups_of(const Specimens& specimens);

/// Where an entry points.
struct Hit {
  std::size_t object = 0;
  std::size_t entry = 0;
  std::size_t address = 0;
  /// The record's length without an end mark, if it is exactly ours; else 0.
  std::size_t known_bytes = 0;
};

/// A table in one specimen.
struct Sighting {
  /// From the first member's entry to the end of the last one's; empty without members.
  std::size_t begin = 0;
  std::size_t end = 0;
  /// By address.
  std::vector<Hit> hits{};
  /// The numbers that it has and the source lacks.
  std::vector<int> strays{};
};

struct Candidate {
  const Group* group = nullptr;
  /// 0 for a fixed table.
  std::size_t slot_address_bytes = 0;
  /// A slot's, or where a fixed table's entry for number 0 would be.
  std::ptrdiff_t offset = 0;
  /// For each specimen.
  std::vector<Sighting> sightings{};
  /// The sum of the members' Likeness.
  int score = 0;
  /// How many of its bytes are not filler.
  std::size_t explained_bytes = 0;

  [[nodiscard]] bool is_directory() const { return slot_address_bytes > 0; }
  [[nodiscard]] bool has_strays() const;
  [[nodiscard]] bool is_exact() const;
};

using Candidates = std::vector<Candidate>;

struct TableForm {
  std::uint8_t filler = 0xFF;
  /// Its slots' width and its end mark are not known yet.
  EntryForm entry{};
};

class TableSearch {
 public:
  TableSearch(Specimens& specimens, const TableForm& form, Budget& budget);

  /// The best of the tables that point at some member's very bytes.
  Candidates anchored(const Group& group);
  /// The best of all tables that point anywhere after themselves.
  Candidates scanned(const Group& group) { return scanned_apart_from(group, {}); }
  /// The same, of those that leave room for the `sure` tables and their records.
  Candidates scanned_apart_from(const Group& group, const Candidates& sure);
  /// Takes it that one of these is right, so that no table lies after its records.
  void narrow(const Candidates& candidates);

 private:
  /// Adds the candidates in which the member with `number` has its entry at `entry`.
  void try_entry(const Group& group, std::size_t entry, int number, Candidates& found);
  /// Adds the table of one specimen, without judging its records. False if there can be none.
  bool sight(Candidate& candidate, std::size_t index);
  void judge_all(Candidate& candidate);
  std::optional<std::size_t> table_begin(const Candidate& candidate, std::size_t specimen) const;
  Likeness judge(Specimen& specimen, ObjectKind kind, Hit& hit) const;

  Specimens& specimens_;
  TableForm form_;
  Budget& budget_;
  /// For each specimen: no table reaches past this.
  std::vector<std::size_t> zone_ends_;
  /// While scanning: what a candidate must be compatible with.
  std::span<const Candidate> sure_;
};

}  // namespace edipc::adopt
