#include <gif_lib.h>

#include <algorithm>
#include <bit>
#include <memory>
#include <unordered_map>

#include "assets/pictures/files/lzw.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/pace.h"
#include "support/error.h"

namespace edipc {
namespace {

constexpr GraphicsControlBlock kNoControl{DISPOSAL_UNSPECIFIED, false, 0, NO_TRANSPARENT_COLOR};

/// One of the images that a GIF draws onto its canvas.
struct Layer {
  Rect place;
  GraphicsControlBlock control;
  std::vector<Rgba> palette;
  Bytes indices;
};

struct Gif {
  Size size;
  bool loops = false;
  std::vector<Layer> layers;
};

/// giflib refuses LZW roots wider than this, although the format allows 11 bits.
constexpr int kWidestRoot = 8;

struct Input {
  ByteView rest;
  /// The next image's root width in the file; giflib is shown one that it takes.
  const std::uint8_t* root_bits = nullptr;
};

int on_read(GifFileType* gif, GifByteType* data, int wanted) {
  auto& [rest, root_bits] = *static_cast<Input*>(gif->UserData);
  const std::size_t count = std::min<std::size_t>(wanted, rest.size());
  std::copy_n(rest.data(), count, data);
  if (count == 1 && rest.data() == root_bits) *data = std::min<GifByteType>(*data, kWidestRoot);
  rest = rest.subspan(count);
  return static_cast<int>(count);
}

/// After an image's descriptor and its palette.
const std::uint8_t* find_root_bits(ByteView image) {
  constexpr std::size_t kFlags = 8;
  if (image.size() <= kFlags) return nullptr;
  const std::size_t at = kFlags + 1 + (image[kFlags] >= 0x80 ? 6U << (image[kFlags] & 7) : 0);
  return at < image.size() ? &image[at] : nullptr;
}

[[noreturn]] void fail(int code) {
  const char* cause =
      code == D_GIF_ERR_READ_FAILED ? "the file is cut short" : GifErrorString(code);
  throw InputError(std::string("damaged GIF: ") + (cause != nullptr ? cause : "bad data"));
}

void check(const GifFileType& gif, int result) {
  if (result == GIF_ERROR) fail(gif.Error);
}

void read_extension(GifFileType& file, Gif& gif, GraphicsControlBlock& control) {
  int code = 0;
  GifByteType* block = nullptr;
  check(file, DGifGetExtension(&file, &code, &block));
  if (block != nullptr && code == GRAPHICS_EXT_FUNC_CODE) {
    check(file, DGifExtensionToGCB(block[0], block + 1, &control));
  } else if (block != nullptr && code == APPLICATION_EXT_FUNC_CODE) {
    const std::string_view name = as_text({block + 1, block[0]});
    gif.loops |= name == "NETSCAPE2.0" || name == "ANIMEXTS1.0";
  }
  while (block != nullptr) check(file, DGifGetExtensionNext(&file, &block));
}

Bytes read_indices(GifFileType& file, std::size_t count) {
  const int root_bits = *static_cast<Input*>(file.UserData)->root_bits;
  if (root_bits <= kWidestRoot) {
    Bytes indices(count);
    check(file, DGifGetLine(&file, indices.data(), static_cast<int>(count)));
    return indices;
  }
  Bytes codes;
  int shown_bits = 0;
  GifByteType* block = nullptr;
  check(file, DGifGetCode(&file, &shown_bits, &block));
  for (; block != nullptr; check(file, DGifGetCodeNext(&file, &block)))
    append(codes, {block + 1, block[0]});
  return decode_gif_lzw(codes, root_bits, count);
}

Layer read_layer(GifFileType& file, const GraphicsControlBlock& control) {
  const GifImageDesc& image = file.Image;
  const Size size = checked_size(image.Width, image.Height);
  const ColorMapObject* map = image.ColorMap != nullptr ? image.ColorMap : file.SColorMap;
  if (map == nullptr) fail(D_GIF_ERR_NO_COLOR_MAP);
  Layer layer{Rect::at({image.Left, image.Top}, size), control, {}, Bytes(area(size))};
  for (const GifColorType& c : std::span(map->Colors, map->ColorCount)) {
    layer.palette.push_back({c.Red, c.Green, c.Blue});
  }
  const Bytes stored = read_indices(file, area(size));
  auto row = stored.begin();
  const auto read_rows = [&](int first, int step) {
    for (int y = first; y < size.height; y += step, row += size.width)
      std::copy_n(row, size.width, &layer.indices[area({size.width, y})]);
  };
  if (!image.Interlace) {
    read_rows(0, 1);
  } else {
    for (const auto& [first, step] : {std::pair{0, 8}, {4, 8}, {2, 4}, {1, 2}})
      read_rows(first, step);
  }
  return layer;
}

Gif read_layers(ByteView bytes) {
  Input input{bytes};
  int error = 0;
  const auto close = [](GifFileType* file) { DGifCloseFile(file, nullptr); };
  const std::unique_ptr<GifFileType, decltype(close)> file(DGifOpen(&input, on_read, &error));
  if (!file) fail(error);
  Gif gif{checked_size(file->SWidth, file->SHeight), false, {}};
  GraphicsControlBlock control = kNoControl;
  std::size_t pixels = 0;
  for (GifRecordType record = UNDEFINED_RECORD_TYPE; record != TERMINATE_RECORD_TYPE;) {
    check(*file, DGifGetRecordType(file.get(), &record));
    if (record == EXTENSION_RECORD_TYPE) read_extension(*file, gif, control);
    if (record != IMAGE_DESC_RECORD_TYPE) continue;
    input.root_bits = find_root_bits(input.rest);
    if (input.root_bits == nullptr) fail(D_GIF_ERR_READ_FAILED);
    check(*file, DGifGetImageDesc(file.get()));
    pixels += std::max(area(gif.size), area({file->Image.Width, file->Image.Height}));
    check_totals(gif.layers.size() + 1, pixels);
    gif.layers.push_back(read_layer(*file, std::exchange(control, kNoControl)));
  }
  if (gif.layers.empty()) throw InputError("the GIF holds no picture");
  return gif;
}

/// Draws layers with one palette for them all, which starts as the first layer's.
class Canvas {
 public:
  static constexpr int kUncovered = -1;

  Canvas(Size size, const Layer& first)
      : size_(size),
        cells_(area(size), kUncovered),
        palette_(first.palette),
        first_palette_(first.palette),
        drawn_(first.palette.size()),
        clear_slot_(first.control.TransparentColor) {}

  void draw(const Layer& layer) {
    std::vector<int> slots(layer.palette.size(), kUncovered);
    for_each_cell(layer, [&](int& cell, std::size_t source) {
      const int index = layer.indices[source];
      if (index == layer.control.TransparentColor) return;
      if (index >= std::ssize(slots))
        throw InputError("damaged GIF: a colour is not in the palette");
      if (slots[index] == kUncovered) slots[index] = slot_for(index, layer.palette[index]);
      cell = slots[index];
    });
  }
  void clear(const Layer& layer) {
    for_each_cell(layer, [](int& cell, std::size_t /*source*/) { cell = kUncovered; });
  }
  std::vector<int>& cells() { return cells_; }

  /// Call once all layers are drawn.
  void reserve_clear_slot() {
    if (clear_slot_ < 0 || clear_slot_ >= std::ssize(drawn_) || drawn_[clear_slot_]) {
      clear_slot_ =
          static_cast<int>(std::find(drawn_.begin(), drawn_.end(), false) - drawn_.begin());
      if (clear_slot_ == std::ssize(palette_)) palette_.push_back(kClear);
    }
    palette_[clear_slot_].a = 0;
  }

  [[nodiscard]] Picture picture(const std::vector<int>& cells) const {
    Picture picture{.size = size_};
    if (palette_.size() <= 256) {
      picture.depth = indexed_depth(static_cast<int>(std::bit_width(palette_.size() - 1)));
      picture.palette = palette_;
    }
    for (const int cell : cells) {
      const int slot = cell == kUncovered ? clear_slot_ : cell;
      if (picture.indexed()) {
        picture.indices.push_back(static_cast<std::uint8_t>(slot));
      } else {
        picture.pixels.push_back(palette_[slot]);
      }
    }
    return picture;
  }

 private:
  template <typename Visit>
  void for_each_cell(const Layer& layer, const Visit& visit) {
    const Rect visible = layer.place.intersection(Rect::at({}, size_));
    for (int y = visible.top; y <= visible.bottom; ++y) {
      for (int x = visible.left; x <= visible.right; ++x) {
        visit(cells_[area({size_.width, y}) + x],
              area({layer.place.width(), y - layer.place.top}) + x - layer.place.left);
      }
    }
  }

  int slot_for(int index, Rgba colour) {
    if (index >= std::ssize(first_palette_) || first_palette_[index] != colour) {
      const auto known = std::ranges::find(first_palette_, colour);
      index = static_cast<int>(known - first_palette_.begin());
      if (known == first_palette_.end()) {
        const auto [entry, added] =
            added_.emplace(std::bit_cast<std::uint32_t>(colour), static_cast<int>(palette_.size()));
        if (added) palette_.push_back(colour);
        index = entry->second;
      }
    }
    drawn_.resize(palette_.size());
    drawn_[index] = true;
    return index;
  }

  Size size_;
  std::vector<int> cells_;
  std::vector<Rgba> palette_;
  std::vector<Rgba> first_palette_;
  std::unordered_map<std::uint32_t, int> added_;
  std::vector<bool> drawn_;
  int clear_slot_;
};

bool waits(const Layer& layer) { return layer.control.DelayTime > 0; }

/// Images with no delay, and the one that ends them.
using Group = std::span<const Layer>;

bool lie_side_by_side(Group group) {
  for (std::size_t i = 0; i < group.size(); ++i) {
    for (const Layer& earlier : group.first(i)) {
      if (!earlier.place.intersection(group[i].place).empty()) return false;
    }
  }
  return true;
}

/// Whether merging them would lose something that one of them shows.
bool paint_over_each_other(Group group, Size size) {
  std::vector<bool> painted(area(size));
  for (const Layer& layer : group) {
    const bool vanishes = layer.control.DisposalMode >= DISPOSE_BACKGROUND;
    if (vanishes && &layer != &group.back()) return true;
    const Rect visible = layer.place.intersection(Rect::at({}, size));
    for (int y = visible.top; y <= visible.bottom; ++y) {
      for (int x = visible.left; x <= visible.right; ++x) {
        const std::size_t source =
            area({layer.place.width(), y - layer.place.top}) + x - layer.place.left;
        if (layer.indices[source] == layer.control.TransparentColor) continue;
        if (painted[area({size.width, y}) + x]) return true;
        painted[area({size.width, y}) + x] = true;
      }
    }
  }
  return false;
}

bool are_frames(Group group, Size size, Undelayed undelayed) {
  if (undelayed != Undelayed::kGuess) return undelayed == Undelayed::kFrames;
  return group.size() > 2 && paint_over_each_other(group, size);
}

struct Timing {
  /// For each image, how long it is shown; nothing if the next is drawn first.
  std::vector<std::optional<int>> milliseconds;
  std::size_t merged = 0;
};

Timing timing_of(const Gif& gif, Undelayed undelayed) {
  // Browsers show a delay below two hundredths for a tenth.
  constexpr int kShortestWait = 100;
  Timing timing;
  if (gif.loops && std::ranges::none_of(gif.layers, waits)) {
    timing.milliseconds.assign(gif.layers.size(), 0);
    return timing;
  }
  for (Group rest = gif.layers; !rest.empty();) {
    const auto last = std::find_if(rest.begin(), rest.end() - 1, waits);
    const Group group(rest.begin(), last + 1);
    rest = rest.subspan(group.size());
    const bool tiles = lie_side_by_side(group);
    const bool frames = !tiles && are_frames(group, gif.size, undelayed);
    if (!tiles && !frames) timing.merged += group.size() - 1;
    for (std::size_t i = 1; i < group.size(); ++i)
      timing.milliseconds.push_back(frames ? std::optional(kShortestWait) : std::nullopt);
    const int hundredths = last->control.DelayTime;
    const bool too_short = hundredths == 1 || (hundredths == 0 && frames);
    timing.milliseconds.emplace_back(too_short ? kShortestWait : 10 * hundredths);
  }
  return timing;
}

}  // namespace

bool is_gif(ByteView file) { return as_text(file).starts_with("GIF8"); }

GifFrames read_gif(ByteView file, Undelayed undelayed) {
  const Gif gif = read_layers(file);
  const Timing timing = timing_of(gif, undelayed);
  Canvas canvas(gif.size, gif.layers.front());
  std::vector<std::pair<std::vector<int>, int>> frames;
  bool uncovered = false;
  for (std::size_t i = 0; i < gif.layers.size(); ++i) {
    const Layer& layer = gif.layers[i];
    const int disposal = layer.control.DisposalMode;
    std::vector<int> before = disposal == DISPOSE_PREVIOUS ? canvas.cells() : std::vector<int>();
    canvas.draw(layer);
    if (const std::optional<int> milliseconds = timing.milliseconds[i]) {
      frames.emplace_back(canvas.cells(), *milliseconds);
      uncovered |= std::ranges::count(canvas.cells(), Canvas::kUncovered) > 0;
    }
    if (disposal == DISPOSE_BACKGROUND) canvas.clear(layer);
    if (disposal == DISPOSE_PREVIOUS) canvas.cells() = std::move(before);
  }
  if (uncovered) canvas.reserve_clear_slot();

  GifFrames result{.merged = timing.merged};
  for (auto& [cells, milliseconds] : frames) {
    Picture& picture = result.pictures.emplace_back(canvas.picture(std::exchange(cells, {})));
    picture.milliseconds = milliseconds;
    picture.delay = nearest_delay(milliseconds);
  }
  return result;
}

}  // namespace edipc
