#include "adopt/file_form.h"

#include <fmt/core.h>

#include <bit>

#include "adopt/wrapping_text.h"

namespace edipc::adopt {
namespace {

constexpr std::size_t kHighestStep = 255;

/// The bytes before a block, of which the first has them at the preamble's end.
ByteView progress_of(const Unwrapped& file, std::size_t block, std::size_t length) {
  const ByteView before = file.blocks[block].before;
  if (before.size() < length || (block > 0 && before.size() != length)) {
    throw InputError("the commands between its blocks differ in length");
  }
  return before.last(length);
}

std::size_t progress_length(const Specimens& specimens) {
  constexpr std::string_view kSetBar = "\033BA";
  constexpr std::size_t kSetBarBytes = 5;
  for (const Specimen& specimen : specimens) {
    const std::vector<WrappedBlock>& blocks = specimen.file().blocks;
    if (blocks.size() > 1) return blocks[1].before.size();
  }
  const std::string_view preamble = as_text(specimens.front().file().blocks.front().before);
  const bool sets_bar = preamble.size() >= kSetBarBytes &&
                        preamble.substr(preamble.size() - kSetBarBytes).starts_with(kSetBar);
  return sets_bar ? kSetBarBytes : 0;
}

/// Gives the length of the progress command.
std::size_t learn_progress(const Specimens& specimens, FileForm& form) {
  const std::size_t length = progress_length(specimens);
  const ByteView first = progress_of(specimens.front().file(), 0, length);
  std::set<std::size_t> varying;
  bool has_second_block = false;
  for (const Specimen& specimen : specimens) {
    for (std::size_t block = 0; block < specimen.file().blocks.size(); ++block) {
      const ByteView progress = progress_of(specimen.file(), block, length);
      has_second_block = has_second_block || block > 0;
      for (std::size_t i = 0; i < length; ++i) {
        if (progress[i] != first[i]) varying.insert(i);
      }
    }
  }
  if (!has_second_block && length > 0) varying.insert(length - 1);
  if (varying.size() > 1) throw InputError("the commands between its blocks do not just count");
  form.progress = literal_pattern(first);
  form.overflow = CounterOverflow::kUnknown;
  if (varying.empty()) return length;

  const std::size_t counter = *varying.begin();
  form.progress = literal_pattern(first.first(counter)) + "{step}" +
                  literal_pattern(first.subspan(counter + 1));
  form.first_step = first[counter];
  const std::size_t past_highest = kHighestStep + 1 - form.first_step;
  for (const Specimen& specimen : specimens) {
    if (specimen.file().blocks.size() <= past_highest) continue;
    const bool wraps = progress_of(specimen.file(), past_highest, length)[counter] == 0;
    form.overflow = wraps ? CounterOverflow::kWraps : CounterOverflow::kStays;
  }
  return length;
}

bool gives_the_blocks(const FileForm& form, const Unwrapped& file) {
  const FlashImage& image = file.image;
  return std::ranges::all_of(file.blocks, [&](const WrappedBlock& block) {
    const bool is_system = !file.is_in_data_area(block.address);
    const std::size_t left = file.from(block.address).size();
    if (is_system && form.system_is_one_block) return block.bytes == image.system.size();
    return block.bytes == std::min(left, form.block_bytes(image.size()));
  });
}

/// The size of a block that does not end its area; else nothing.
std::optional<std::size_t> full_block_bytes(const Specimens& specimens) {
  for (const Specimen& specimen : specimens) {
    for (const WrappedBlock& block : specimen.file().blocks) {
      if (block.bytes < specimen.file().from(block.address).size()) return block.bytes;
    }
  }
  return std::nullopt;
}

/// The TFT's rule if it fits, else a fixed size. False if the size had to be made up.
bool learn_blocks(const Specimens& specimens, const Layout& layout, FileForm& form) {
  std::size_t largest = 0;
  for (const Specimen& specimen : specimens) {
    for (const WrappedBlock& block : specimen.file().blocks) {
      const bool is_data = specimen.file().is_in_data_area(block.address);
      (is_data ? form.data_letter : form.system_letter) = block.letter;
      largest = std::max(largest, block.bytes);
    }
  }
  if (!layout.has_data_area()) form.data_letter = form.system_letter;
  const std::optional<std::size_t> seen = full_block_bytes(specimens);
  const auto fits = [&](const Specimen& specimen) {
    return gives_the_blocks(form, specimen.file());
  };
  for (const BlockRule rule : {BlockRule::kBySize, BlockRule::kFixed}) {
    form.block_rule = rule;
    form.fixed_block_bytes = rule == BlockRule::kFixed ? seen.value_or(std::bit_ceil(largest)) : 0;
    for (const bool system_is_one_block : {layout.has_data_area(), false}) {
      form.system_is_one_block = system_is_one_block;
      if (!std::ranges::all_of(specimens, fits)) continue;
      if (rule == BlockRule::kBySize && form.overflow == CounterOverflow::kUnknown) {
        form.overflow = CounterOverflow::kStays;
      }
      return rule == BlockRule::kBySize || seen.has_value();
    }
  }
  throw InputError("the sizes of its blocks follow no rule that edipc knows");
}

FileFields fields_of(const Specimen& specimen, const Layout& layout, const FileForm& form) {
  const FlashImage& image = specimen.file().image;
  return {.title = specimen.sample().program.title,
          .size = image.size(),
          .system_bytes = image.system.size(),
          .crc = image.whole_crc(),
          .checksum = image.stored_crc(layout),
          .whole_blocks = image.size() / form.block_bytes(image.size()),
          .blocks = specimen.file().blocks.size()};
}

/// What stands before a file's first progress command, and after its last block.
struct Wrapping {
  ByteView preamble;
  ByteView epilogue;
  FileFields fields;
};

bool gives_wrapping(const FileForm& form, const Wrapping& wrapping, std::size_t title_bytes) {
  FileFields fields = wrapping.fields;
  fields.title.resize(std::min(fields.title.size(), title_bytes));
  return std::ranges::equal(fill_pattern(form.preamble, fields), wrapping.preamble) &&
         std::ranges::equal(fill_pattern(form.epilogue, fields), wrapping.epilogue);
}

}  // namespace

FileFindings learn_file_form(const Specimens& specimens, const Layout& layout) {
  const Unwrapped& first = specimens.front().file();
  FileForm form{.ending = specimens.front().device().layout.value().file.ending,
                .address_bytes = first.address_bytes,
                .length_bytes = first.length_bytes};
  const std::size_t progress_bytes = learn_progress(specimens, form);
  FileFindings findings;
  findings.shows_block_size = learn_blocks(specimens, layout, form);

  std::vector<Wrapping> wrappings;
  std::vector<std::vector<std::string>> unexplained;
  for (const Specimen& specimen : specimens) {
    const ByteView before = specimen.file().blocks.front().before;
    const Wrapping& wrapping = wrappings.emplace_back(
        Wrapping{before.first(before.size() - progress_bytes), specimen.file().epilogue,
                 fields_of(specimen, layout, form)});
    const WrappingText preamble =
        read_preamble(wrapping.preamble, wrapping.fields, first.data_start);
    const WrappingText epilogue =
        read_commands(wrapping.epilogue, wrapping.fields, first.data_start);
    if (preamble.title_bytes) findings.title_bytes = preamble.title_bytes;
    form.preamble = preamble.pattern;
    form.epilogue = epilogue.pattern;
    findings.forms.push_back(form);
    std::vector<std::string>& own = unexplained.emplace_back(preamble.unexplained);
    own.insert(own.end(), epilogue.unexplained.begin(), epilogue.unexplained.end());
  }

  // One file may not show a field that another does: an empty title, say.
  for (std::size_t i = 0; i < specimens.size(); ++i) {
    const FileForm candidate = findings.forms[i];
    const auto fits = [&](const Wrapping& wrapping) {
      return gives_wrapping(candidate, wrapping, findings.title_bytes.value_or(SIZE_MAX));
    };
    if (!std::ranges::all_of(wrappings, fits)) continue;
    findings.forms.assign(specimens.size(), candidate);
    findings.unexplained = unexplained[i];
    return findings;
  }
  findings.unexplained = unexplained.back();
  if (findings.unexplained.empty()) findings.unexplained = {"the text round the blocks"};
  return findings;
}

}  // namespace edipc::adopt
