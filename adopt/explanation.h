// Turns a combination into layouts.
#pragma once

#include "adopt/arrangement.h"
#include "adopt/file_form.h"

namespace edipc::adopt {

struct Explanation {
  /// For each specimen. They differ only in bytes that nothing explains.
  std::vector<Layout> layouts{};
  /// Without rivals.
  Adoption adoption{};
  /// For each specimen and object: the record that the vendor has stored.
  std::vector<std::vector<ByteView>> records{};

  std::size_t unexplained_bytes = 0;
  std::size_t unknown_records = 0;
  OrderSort sort = OrderSort::kSource;

  /// Less is better.
  [[nodiscard]] auto cost() const {
    const bool is_padded = layouts.front().placement.alignment > 1;
    return std::tuple(unexplained_bytes, unknown_records, sort, is_padded);
  }
};

class Explainer {
 public:
  /// Throws InputError if the specimens' areas or blocks do not agree.
  Explainer(Specimens& specimens, Budget& budget);

  /// `form` has the width of its slots now.
  std::vector<Explanation> explain(const Combination& combination, const TableForm& form);

  /// Why the combination that came farthest has failed.
  [[nodiscard]] const std::string& setback() const { return setback_; }
  /// For the learner's steps: the areas and a closing checksum.
  [[nodiscard]] const Layout& frame() const { return frame_; }

 private:
  std::optional<std::vector<Site>> survey(const Combination& combination, Layout& layout);
  void learn_records(std::vector<Site>& sites, Layout& layout);
  RecordForm learn_record_form(ObjectKind kind, const std::vector<Site>& sites);
  std::optional<Explanation> complete(const Combination& combination,
                                      const std::vector<Site>& sites,
                                      const Arrangement& arrangement, Layout layout);
  const FileFindings& file_findings(const Layout& layout);
  void note_setback(int stage, std::string cause);

  Specimens& specimens_;
  Budget& budget_;
  Layout frame_;
  /// By kind and the records' addresses.
  std::map<std::pair<ObjectKind, std::vector<std::size_t>>, RecordForm> record_forms_;
  /// By the leading checksum, which the commands may repeat.
  std::map<std::pair<ChecksumMethod, std::size_t>, FileFindings> file_findings_;
  int farthest_stage_ = 0;
  std::string setback_;
};

}  // namespace edipc::adopt
