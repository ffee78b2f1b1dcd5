// Works out a layout from vendor-built files and the sources that they were built from.
//
// A *sample* is such a file with its program. The learner takes all samples together:
//   1. unwrap.h takes each file apart into its image and the commands round it.
//   2. table_search.h finds, for each *group* of objects of one kind and page, the places where a
//      table of them may be. Each is a *candidate*, for one filler and one form of entry.
//   3. combinations.h picks a candidate for each group, so that no two overlap.
//   4. explanation.h turns such a *combination* into layouts: the records' forms, their order and
//      padding, and every other byte of the head.
//   5. The ordinary linker must then give each sample's file again.
// The layouts that leave the fewest bytes unexplained win. If there are several, the others become
// the first one's *rivals*. backends/images/layout.h defines the other words.
#pragma once

#include "backends/images/adoption.h"
#include "backends/program.h"

namespace edipc::adopt {

struct Sample {
  /// For messages.
  std::string name{};
  Bytes file{};
  /// An asset whose files are gone has no bytes.
  Program program{};
};

/// A macro or string that a file holds otherwise than its source says.
struct Difference {
  ObjectId id{};
  /// Nothing if only the file has it.
  std::optional<Bytes> ours{};
  /// Nothing if it was not found.
  std::optional<Bytes> theirs{};
};

struct Lesson {
  /// Nothing if no layout gives all files. Its `adoption` is not set yet.
  std::optional<Layout> layout{};
  /// All but the device, the files and the kept assets.
  Adoption adoption{};
  /// How far the learner came, a line a step, and where it failed, why.
  std::vector<std::string> steps{};
  std::string failure{};

  /// These two are of the last sample, and only set after a failure.
  std::vector<Difference> differences{};
  /// The fonts that were found all the same. With them, a source that measures its texts may give
  /// the right macros.
  std::map<ObjectId, Bytes> sighted_fonts{};
};

/// The samples are for one display, which has flash. It uses only the size of that display's flash
/// and its title, and nothing else of its built-in layout.
Lesson learn_layout(const std::vector<Sample>& samples);

}  // namespace edipc::adopt
