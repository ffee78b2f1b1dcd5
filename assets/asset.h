// Between the files that a source names and the records that go into flash.
//
// An *asset* is a font, picture, button, border, pattern, animation or instrument, and its *record*
// is its bytes in flash. A reader turns a file into Pictures, which have the file's own colours and
// alpha. `prepare` settles their size and transparency, and `reduce` brings them to the display's
// colours. That gives a Sprite, whose *frames* are the forms of a button, the steps of an animation
// or the glyphs of a font. A writer in formats/ packs it. What cannot be kept on the way is a Loss,
// which the caller reports as a warning.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "assets/losses.h"
#include "assets/options.h"
#include "assets/sprite.h"
#include "support/files.h"

namespace edipc {

/// What a display keeps an asset as.
enum class AssetFormat {
  kG16Font,
  kG16Picture,
  kG16Button,
  kG16Animation,
  kPattern,
  kBorder,
  kInstrument,
  kFh7Font,
  kBlh,
  kBlv,
  kBh7Mono,
  kBh7Colour,
  /// The KIT320F's, from the glyphs of an FXT. That they are kept as BH7 is assumed.
  kGlyphPattern,
  kGlyphBorder,
};

/// A file on disk, or one that edipc carries inside.
struct AssetFile {
  Path path;
  Bytes built_in{};

  [[nodiscard]] Bytes read() const { return built_in.empty() ? read_file(path) : built_in; }
};

struct Asset {
  /// The bytes that go into flash.
  Bytes record{};
  /// The greatest width and height of its frames.
  Size size{};
  Losses losses{};
  /// Its gauge's values run counter-clockwise, which the record cannot say.
  bool counter_clockwise = false;
};

/// Converts the files that one directive names. Errors name the file.
Asset convert_asset(AssetFormat format, const std::vector<AssetFile>& files,
                    const PictureOptions& options);

/// For kGlyphPattern and kGlyphBorder: an asset for each glyph, by its code.
std::map<int, Asset> convert_glyph_tiles(AssetFormat format, const AssetFile& file);

Asset encode_asset(AssetFormat format, const Sprite& sprite, RleMode rle = RleMode::kWherePays);
Sprite decode_asset(AssetFormat format, ByteView record);

/// Reads the picture in a `#UL` command or a hardcopy, after its position.
Sprite read_image_parameter(AssetFormat format, ByteReader& reader);
/// The reverse: a picture's record without its `ESC U L x y`.
ByteView image_parameter(AssetFormat format, ByteView record);

/// The same pixels in as few bytes as the format allows; never more than `record` has.
Bytes optimize_asset(AssetFormat format, ByteView record);

/// Like read_pictures, and also BLH and BLV, which only the file's ending can tell.
std::vector<Picture> read_picture_file(const Path& name, ByteView content,
                                       const PictureOptions& options);

}  // namespace edipc
