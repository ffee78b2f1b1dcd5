// The plain link, in which the layout alone says where each record goes.
#include <fmt/core.h>

#include <unordered_map>

#include "backends/images/adoption.h"
#include "backends/images/image_writer.h"
#include "backends/images/placement.h"
#include "backends/images/trailers.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

std::vector<Piece> pieces_of(const Program& program, const Records& records) {
  std::vector<Piece> pieces;
  std::map<ObjectKind, std::unordered_map<std::string_view, std::size_t>> first_with_bytes;
  for (std::size_t i = 0; i < program.objects.size(); ++i) {
    const ObjectId id = program.objects[i].id;
    Piece& piece = pieces.emplace_back(Piece{id, records[i].size()});
    if (!program.share_identical) continue;
    piece.shared = first_with_bytes[id.kind].try_emplace(as_text(records[i]), i).first->second;
  }
  return pieces;
}

std::string largest_objects(std::vector<Piece> pieces) {
  constexpr std::size_t kMostNamed = 5;
  std::ranges::stable_sort(pieces, std::greater(), &Piece::bytes);
  pieces.resize(std::min(pieces.size(), kMostNamed));
  std::vector<std::string> names;
  names.reserve(pieces.size());
  for (const Piece& piece : pieces) {
    names.push_back(fmt::format("{} ({} bytes)", describe(piece.id), with_thousands(piece.bytes)));
  }
  return join_words(names);
}

struct AreaUse {
  std::string_view name;
  std::size_t used;
  std::size_t capacity;
};

void require_room(const AreaUse& area, const std::vector<Piece>& pieces) {
  if (area.used <= area.capacity) return;
  throw InputError(
      fmt::format("{} is full: the project needs {} bytes more than the {} that it holds; the "
                  "largest objects are {}",
                  area.name, with_thousands(area.used - area.capacity),
                  with_thousands(area.capacity), largest_objects(pieces)),
      "try --optimize, a lower MaxColorDepth, fewer characters in a font, or fewer 'steps' in a "
      "gauge");
}

void require_pinned_places(const Program& program) {
  for (const Object& object : program.objects) {
    if (!object.pinned || *object.pinned == object.address) continue;
    throw InputError(
        fmt::format("{} is kept in a format that edipc does not know, which may hold addresses, "
                    "and this edit would move it from ${:X} to ${:X}",
                    describe(object.id), offset_of(*object.pinned), offset_of(object.address)),
        fmt::format("give the vendor's file as --base, which leaves it in its place, or {}",
                    kHowToLearnMore));
  }
}

}  // namespace

FlashImage link_program(Program& program, const Layout& layout) {
  ImageWriter writer(program, layout);
  const std::vector<Piece> pieces = pieces_of(program, writer.records());
  const Places places = place_pieces(pieces, layout, writer.tables_end());

  const Bytes ledger = encode_ledger(program.ledger);
  const std::size_t trailing = ledger.size() + layout.closing_bytes();
  if (layout.has_data_area()) {
    require_room({"the flash's system area", places.system_bytes, layout.system_capacity}, pieces);
    require_room({"the flash", places.data_bytes + trailing, layout.data_capacity}, pieces);
  } else {
    require_room({"the flash", places.system_bytes + trailing, layout.system_capacity}, pieces);
  }

  for (std::size_t i = 0; i < pieces.size(); ++i) program.objects[i].address = places.addresses[i];
  if (layout.is_real()) require_pinned_places(program);
  FlashImage& image = writer.image();
  image.system.resize(places.system_bytes, layout.placement.padding_byte);
  image.data.resize(places.data_bytes, layout.placement.padding_byte);
  writer.write_objects();
  append(image.last_area(layout), ledger);
  image.seal(layout);
  return std::move(image);
}

}  // namespace edipc
