// A program to its upload file, with the refusals that keep a learnt layout from guessing.
#include <fmt/core.h>

#include "backends/images/adoption.h"
#include "backends/images/trailers.h"
#include "backends/images/upload.h"
#include "support/checksum.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

Bytes linked_file(Program& program, const Layout& layout, const FlashImage* base) {
  std::optional<FlashImage> image;
  if (base != nullptr) image = link_on_base(program, layout, *base);
  if (!image) image = link_program(program, layout);
  return write_upload(layout, program.title, *image);
}

[[noreturn]] void refuse_as_open(const std::string& cause) {
  throw InputError(cause, std::string(kHowToLearnMore));
}

void require_equal_twins(const Program& program, const std::vector<ObjectId>& twins) {
  std::set<std::pair<ObjectKind, Page>> tables;
  std::vector<std::string> names;
  for (const ObjectId id : twins) {
    tables.emplace(id.kind, id.page);
    names.push_back(describe(id));
  }
  // By table, what it holds from its first number on.
  std::map<std::pair<ObjectKind, Page>, std::map<int, std::string_view>> held;
  std::size_t count = 0;
  bool has_new_number = false;
  for (const Object& object : program.objects) {
    if (!tables.contains({object.id.kind, object.id.page})) continue;
    held[{object.id.kind, object.id.page}][object.id.number] = as_text(object.bytes);
    has_new_number = has_new_number || std::ranges::count(twins, object.id) == 0;
    ++count;
  }
  if (count == 0) return;
  const auto same_bytes = [](const auto& a, const auto& b) { return a.second == b.second; };
  const auto like_the_first = [&](const auto& table) {
    return std::ranges::equal(table.second, held.begin()->second, same_bytes);
  };
  if (!has_new_number && count == twins.size() && std::ranges::all_of(held, like_the_first)) return;
  refuse_as_open(
      fmt::format("{} are alike in the adopted files, so their tables cannot be told apart; they "
                  "must stay alike, and get no further numbers",
                  join_words(names)));
}

void require_nothing_open(const Program& program, const Adoption& adoption) {
  if (!adoption.doubts.empty()) {
    refuse_as_open(fmt::format("only the adopted project can be built, and not an edit of it: {}",
                               adoption.doubts.front()));
  }
  const int title_length = static_cast<int>(program.title.size());
  if (adoption.title_lengths && !adoption.title_lengths->contains(title_length)) {
    refuse_as_open(
        fmt::format("no adopted file shows how a title of {} characters is stored", title_length));
  }
  std::set<ObjectKind> kinds;
  for (const Object& object : program.objects) kinds.insert(object.id.kind);
  for (const auto& [one, other] : adoption.unordered_kinds) {
    if (!kinds.contains(one) || !kinds.contains(other)) continue;
    refuse_as_open(fmt::format("no adopted file shows whether {}s or {}s come first",
                               names_of(one).noun, names_of(other).noun));
  }
  for (const std::vector<ObjectId>& twins : adoption.twins) require_equal_twins(program, twins);
}

bool is_adopted(const Adoption& adoption, ByteView file) {
  return std::ranges::count(adoption.files, sha256(file), &AdoptedFile::sha256) > 0;
}

/// The file that one explanation gives, or why it gives none.
struct Outcome {
  const Layout* layout = nullptr;
  Bytes file{};
  std::optional<InputError> refusal{};
};

Outcome outcome_of(Program& program, const Layout& layout, const FlashImage* base) {
  try {
    return {&layout, linked_file(program, layout, base)};
  } catch (const InputError& error) {
    return {&layout, {}, error};
  }
}

std::string_view name_disagreement(const Layout& a, const Layout& b) {
  if (a.entry != b.entry) return "the form of an entry, or where a macro ends";
  if (a.placement != b.placement) return "the order or the padding of the objects";
  if (a.fixed_tables != b.fixed_tables || a.directories != b.directories)
    return "the places of the tables";
  if (a.file != b.file) return "the blocks of the file";
  return "the bytes before or after the objects";
}

Upload link_learnt(Program& program, const Layout& layout, const FlashImage* base) {
  const Adoption& adoption = *layout.adoption;
  std::vector<const Layout*> explanations{&layout};
  for (const Layout& rival : adoption.rivals) explanations.push_back(&rival);

  std::vector<Outcome> outcomes;
  for (const Layout* explanation : explanations) {
    Outcome& outcome = outcomes.emplace_back(outcome_of(program, *explanation, base));
    if (outcome.refusal || !is_adopted(adoption, outcome.file)) continue;
    return read_upload(std::move(outcome.file), *program.device, layout);
  }

  require_nothing_open(program, adoption);
  for (const Outcome& outcome : outcomes) {
    if (outcome.refusal) throw InputError(outcome.refusal->what(), outcome.refusal->remedy());
    if (outcome.file == outcomes[0].file) continue;
    refuse_as_open(
        fmt::format("the adopted files fit {} layouts, which write this source differently: they "
                    "disagree on {}",
                    outcomes.size(), name_disagreement(*outcome.layout, layout)));
  }
  return read_upload(std::move(outcomes[0].file), *program.device, layout);
}

}  // namespace

Upload link_upload(Program& program, const Layout& layout, const FlashImage* base) {
  if (layout.origin == LayoutOrigin::kLearnt && layout.adoption) {
    return link_learnt(program, layout, base);
  }
  return read_upload(linked_file(program, layout, base), *program.device, layout);
}

bool is_arranged_like_ours(const Upload& upload, const Layout& layout) try {
  if (!upload.image) return false;
  if (has_trailer(*upload.image, layout)) return true;
  Program program = read_contents(upload, &layout).program;
  return linked_file(program, layout, nullptr) == upload.bytes;
} catch (const InputError&) {
  return false;
}

}  // namespace edipc
