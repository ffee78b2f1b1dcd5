#include "adopt/kit.h"

#include <fmt/core.h>

#include "adopt/kit_artwork.h"
#include "backends/bytecode/disassemble.h"

namespace edipc::adopt {
namespace {

using enum ObjectKind;

constexpr std::size_t kKilobyte = 1024;
constexpr int kMiddleNumber = 9;
constexpr int kFirstFillNumber = 20;

/// With small values in range, which differ so that their order shows. Nothing for a command that
/// holds a picture, whose form is not known beforehand.
std::optional<Command> example_of(const Device& device, const CommandSpec& spec) {
  Command command{&spec};
  for (const Parameter& parameter : spec.parameters) {
    const Range range = device.range_of(parameter);
    const int wanted =
        parameter.refers_to ? kMiddleNumber : 1 + static_cast<int>(command.numbers.size());
    if (parameter.type == ParameterType::kImage || parameter.type == ParameterType::kGlyph) {
      return std::nullopt;
    }
    if (parameter.type == ParameterType::kXs || parameter.type == ParameterType::kYs) {
      command.numbers.insert(command.numbers.end(), {1, 2});
    } else if (parameter.takes_rest()) {
      command.tail = to_bytes("Kit");
    } else {
      command.numbers.push_back(std::clamp(wanted, range.min, range.max));
    }
  }
  return command;
}

class KitWriter {
 public:
  explicit KitWriter(const Device& device) : device_(device) {}

  std::map<Path, Bytes> write() {
    write_first();
    write_second();
    return std::move(files_);
  }

 private:
  [[nodiscard]] bool is_tft() const { return device_.colours == ColourModel::kHighColour; }
  [[nodiscard]] int deepest() const { return device_.colours == ColourModel::kMonochrome ? 1 : 4; }

  /// The numbered kinds, with macros before and between the assets.
  [[nodiscard]] std::vector<ObjectKind> mixed_kinds() const {
    std::vector<ObjectKind> kinds;
    for (const auto& [kind, support] : device_.kinds) {
      // An instrument's file comes only from the vendor's editor.
      if (!is_system_macro(kind) && kind != kInstrument) kinds.push_back(kind);
    }
    std::vector<ObjectKind> mixed;
    for (std::size_t i = 0; i < kinds.size(); ++i) {
      mixed.push_back(kinds[i % 2 == 0 ? kinds.size() - 1 - i / 2 : i / 2]);
    }
    return mixed;
  }

  void add_line(std::string_view line) { source_ += fmt::format("{}\r\n", line); }

  void begin(std::string_view title) {
    source_.clear();
    add_line(fmt::format("{} \"{}\"", device_.name, title));
    add_line("; Compile this with the vendor's compiler, and run `edipc adopt` on it.");
    add_line("; It only shows edipc where things go. Do not send it to a display.");
  }

  /// Gives the file's name in angle brackets.
  std::string add_file(std::string_view ending, Bytes content) {
    const std::string name = fmt::format("kit{:03}.{}", files_.size(), ending);
    files_[name] = std::move(content);
    return fmt::format("<{}>", name);
  }

  std::string add_bmp(Size size, int depth, Texture texture = Texture::kNoise) {
    return add_file("bmp", kit_bmp({size, depth, texture, ++seed_}));
  }

  /// Each picture has another size.
  Size next_size() {
    ++sizes_;
    return {17 + sizes_ * 6 % 53, 9 + sizes_ * 5 % 31};
  }

  std::string files_for(ObjectId id) {
    const Range only_its_number{id.number, id.number};
    switch (device_.format_of(id.kind)) {
      case AssetFormat::kG16Font:
      case AssetFormat::kFh7Font:
        return add_file("fxt", kit_fxt({{7, 9}, 1, Texture::kNoise, ++seed_}, {'A', 'D'}));
      case AssetFormat::kGlyphPattern:
        return add_file("fxt", kit_fxt({{16, 16}, 1, Texture::kNoise, ++seed_}, only_its_number));
      case AssetFormat::kGlyphBorder:
        return add_file("fxt", kit_fxt({{24, 24}, 1, Texture::kNoise, ++seed_}, only_its_number));
      case AssetFormat::kPattern:
        return add_bmp({8, 8}, 1);
      case AssetFormat::kBorder:
        return add_bmp({24, 24}, 4);
      case AssetFormat::kG16Button:
      case AssetFormat::kG16Animation:
        return two_frames();
      default:
        return add_bmp(next_size(), deepest());
    }
  }

  std::string two_frames() {
    const Size size = next_size();
    const std::string first = add_bmp(size, deepest());
    return fmt::format("{},{}", first, add_bmp(size, deepest()));
  }

  /// No two macros or strings are equal, and their lengths vary, so that padding shows.
  void add_object(ObjectId id) {
    const std::string text = describe(id) + std::string(++seed_ % 4, '.');
    if (is_asset(id.kind)) {
      add_line(fmt::format("{} {}", directive_for(id), files_for(id)));
    } else if (id.kind == kString) {
      add_line(fmt::format("{} \"{}\"", directive_for(id), text));
    } else {
      add_line(directive_for(id));
      add_line(fmt::format("  #SB \"{}\"", text));
    }
  }

  void add_every_command(int number) {
    add_line(directive_for({kMacro, number}));
    for (const auto& [letters, spec] : device_.commands) {
      const std::optional<Command> command = example_of(device_, *spec);
      if (command) add_line("  " + format_command(device_, *command));
    }
  }

  /// Every kind, with its first and last number and page.
  void write_first() {
    begin("Kit one");
    const std::vector<ObjectKind> kinds = mixed_kinds();
    for (const ObjectKind kind : kinds) add_object({kind, device_.kinds.at(kind).numbers.max});
    for (std::size_t left = all_kinds().size(); left > 0; --left) {
      const ObjectKind kind = all_kinds()[left - 1].kind;
      if (is_system_macro(kind) && device_.has(kind)) add_object({kind});
    }
    for (const ObjectKind kind : kinds) {
      const bool has_pages = device_.pages > 1 && device_.layout.value().entries.contains(kind);
      if (has_pages) add_object({kind, kMiddleNumber, static_cast<Page>(device_.pages - 1)});
      add_object({kind, device_.kinds.at(kind).numbers.min});
      add_object({kind, kMiddleNumber});
    }
    add_every_command(kFirstFillNumber);
    files_[kKitSources[0]] = to_bytes(source_);
  }

  void add_picture(const std::string& files) {
    add_line(fmt::format("Picture: {} {}", next_picture_, files));
    ++next_picture_;
  }

  void add_telling_pictures() {
    constexpr int kWidestInAByte = 255;
    const bool has_byte_sizes = device_.format_of(kPicture) == AssetFormat::kBlh;
    const int widest = std::min(device_.screen.width - 1, has_byte_sizes ? kWidestInAByte : 319);
    for (const int depth : std::set{1, deepest()}) {
      add_picture(add_bmp({widest, 11}, depth));
      add_picture(add_bmp({widest - 7, 23}, depth, Texture::kBands));
      add_picture(add_bmp({12, 7}, depth));
    }
    if (device_.kinds.at(kPicture).most_files < 2) return;
    add_picture(two_frames());
    add_picture(two_frames());
  }

  /// Past 64 kB where the flash has room, else past half of it.
  void fill_with_pictures() {
    constexpr std::size_t kPast64 = 66 * kKilobyte;
    const std::size_t capacity = device_.layout.value().capacity();
    const std::size_t bytes = capacity > kPast64 ? kPast64 : capacity * 5 / 8;
    const Size size{std::min(device_.screen.width, 240), 60};
    const std::size_t each = row_bytes(size.width, deepest()) * size.height;
    for (std::size_t filled = 0; filled < bytes; filled += each)
      add_picture(add_bmp(size, deepest()));
  }

  void fill_with_macros() {
    constexpr int kMacros = 36;
    constexpr int kLinesEach = 16;
    for (int number = kFirstFillNumber; number < kFirstFillNumber + kMacros; ++number) {
      add_line(directive_for({kMacro, number}));
      for (int line = 0; line < kLinesEach; ++line) {
        add_line(fmt::format("  #SB \"{:.>60}\"", fmt::format("{}/{}", number, line)));
      }
    }
  }

  /// Few kinds, so that empty ones show, a title that fills its field, and much data.
  void write_second() {
    begin(std::string_view("Kit two, with the longest title.")
              .substr(0, device_.layout.value().title_bytes));
    add_object({kMacro, 3});
    add_telling_pictures();
    add_object({kFont, kMiddleNumber});
    add_object({kTouchMacro, 2});
    fill_with_pictures();
    if (is_tft()) {
      add_line("Compress: 1");
      add_object({kAnimation, 2});
      fill_with_macros();
    }
    add_object({kMacro, 1});
    files_[kKitSources[1]] = to_bytes(source_);
  }

  const Device& device_;
  std::map<Path, Bytes> files_;
  std::string source_;
  unsigned seed_ = 0;
  int sizes_ = 0;
  int next_picture_ = kFirstFillNumber;
};

}  // namespace

std::map<Path, Bytes> kit_files(const Device& device) { return KitWriter(device).write(); }

}  // namespace edipc::adopt
