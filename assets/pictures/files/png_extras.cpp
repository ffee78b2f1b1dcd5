// What libpng is not asked for: APNG frames, the colour profile and the EXIF turn.
#include <fmt/core.h>
#include <libdeflate.h>

#include <algorithm>
#include <memory>

#include "assets/pictures/files/orientation.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/files/png_chunks.h"
#include "assets/pictures/pace.h"
#include "support/error.h"

namespace edipc {
namespace {

/// Empty if it is damaged, as other programs then ignore it too.
Bytes unpack_profile(ByteView chunk) {
  const std::size_t start = std::ranges::find(chunk, 0) - chunk.begin() + 2;
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  for (const std::size_t room : {8U << 10, 8U << 20}) {
    Bytes profile(room);
    std::size_t size = 0;
    if (start >= chunk.size() ||
        libdeflate_zlib_decompress(inflater.get(), &chunk[start], chunk.size() - start,
                                   profile.data(), room, &size) != LIBDEFLATE_SUCCESS)
      continue;
    profile.resize(size);
    return profile;
  }
  return {};
}

struct PngFrame {
  enum Disposal { kKeep, kClearArea, kRestore };

  Rect place;
  int milliseconds = 0;
  std::uint8_t disposal = kKeep;
  bool blends = false;
  /// It is also the picture that programs without APNG show.
  bool is_still = false;
  Bytes data{};
};

PngFrame read_frame_control(ByteView chunk, Size canvas) {
  ByteReader reader(chunk, 4);
  const std::uint32_t width = reader.be(4);
  const Size size = checked_size(width, reader.be(4));
  const std::int64_t x = reader.be(4);
  const std::int64_t y = reader.be(4);
  if (x + size.width > canvas.width || y + size.height > canvas.height)
    throw InputError("damaged APNG: a frame lies outside the picture");
  const std::uint32_t count = reader.be(2);
  const std::uint32_t per_second = reader.be(2);
  const std::uint32_t divisor = per_second != 0 ? per_second : 100;
  PngFrame frame{Rect::at({static_cast<int>(x), static_cast<int>(y)}, size),
                 static_cast<int>((count * 1000 + divisor / 2) / divisor)};
  frame.disposal = reader.u8();
  frame.blends = reader.u8() != 0;
  return frame;
}

std::vector<PngFrame> frames_in(const std::vector<PngChunk>& chunks, Size canvas) {
  const auto control = std::ranges::find(chunks, "acTL", &PngChunk::name);
  const std::size_t announced = control != chunks.end() ? ByteReader(control->data).be(4) : 0;
  if (announced == 0) return {};
  std::vector<PngFrame> frames;
  for (const auto& [name, data, crc] : chunks) {
    constexpr std::size_t kSequenceBytes = 4;
    if (name == "fcTL") {
      check_totals(frames.size() + 1, (frames.size() + 1) * area(canvas));
      frames.push_back(read_frame_control(data, canvas));
    } else if (name == "IDAT" && !frames.empty()) {
      append(frames.back().data, data);
      frames.back().is_still = true;
    } else if (name == "fdAT" && !frames.empty()) {
      append(frames.back().data, data.subspan(std::min(kSequenceBytes, data.size())));
    }
  }
  if (frames.size() != announced)
    throw InputError(
        fmt::format("damaged APNG: it has {} of its {} frames", frames.size(), announced));
  return frames;
}

/// A frame is a PNG of its own but for the header.
Picture decode_frame(ByteView file, const std::vector<PngChunk>& chunks, const PngFrame& frame,
                     bool apply_gamma) {
  Bytes png = to_bytes(file.first(kPngSignatureBytes));
  Bytes header;
  append_be(header, frame.place.width());
  append_be(header, frame.place.height());
  append(header, chunks[0].data.subspan(header.size()));
  append_chunk(png, "IHDR", header);
  for (const std::string_view name : {"gAMA", "PLTE", "tRNS"}) {
    const auto found = std::ranges::find(chunks, name, &PngChunk::name);
    if (found != chunks.end()) append_chunk(png, name, found->data);
  }
  append_chunk(png, "IDAT", frame.data);
  append_chunk(png, "IEND", {});
  return read_png(png, apply_gamma);
}

Rgba put_over(Rgba top, Rgba under) {
  const int kept = under.a * (255 - top.a);
  const int whole = top.a * 255 + kept;
  if (whole == 0) return kClear;
  const auto mix = [&](int x, int y) { return (x * top.a * 255 + y * kept + whole / 2) / whole; };
  return rgba(mix(top.r, under.r), mix(top.g, under.g), mix(top.b, under.b), (whole + 127) / 255);
}

std::vector<Picture> play(ByteView file, const std::vector<PngChunk>& chunks,
                          const std::vector<PngFrame>& frames, const Picture& still,
                          bool apply_gamma) {
  Picture canvas = Picture::filled(still.size, kClear);
  canvas.depth = still.depth;
  canvas.grey = still.grey;
  std::vector<Picture> pictures;
  for (const PngFrame& frame : frames) {
    const Picture part = decode_frame(file, chunks, frame, apply_gamma);
    Picture& shown = pictures.emplace_back(canvas);
    shown.milliseconds = frame.milliseconds;
    shown.delay = nearest_delay(frame.milliseconds);
    for (int i = 0; i < static_cast<int>(area(part.size)); ++i) {
      const std::size_t at = area({canvas.size.width, frame.place.top + i / part.size.width}) +
                             frame.place.left + i % part.size.width;
      const Rgba colour = part.at(static_cast<std::size_t>(i));
      shown.pixels[at] = frame.blends ? put_over(colour, shown.pixels[at]) : colour;
      if (frame.disposal != PngFrame::kRestore)
        canvas.pixels[at] = frame.disposal == PngFrame::kClearArea ? kClear : shown.pixels[at];
    }
  }
  return pictures;
}

}  // namespace

std::vector<Picture> read_png_frames(ByteView file, bool apply_gamma) {
  std::vector<Picture> pictures;
  pictures.push_back(read_png(file, apply_gamma));
  const std::vector<PngChunk> chunks = chunks_of(file);
  const std::vector<PngFrame> frames = frames_in(chunks, pictures[0].size);
  if (frames.size() > 1 || (frames.size() == 1 && !frames[0].is_still))
    pictures = play(file, chunks, frames, pictures[0], apply_gamma);
  const auto exif = std::ranges::find(chunks, "eXIf", &PngChunk::name);
  const auto packed = std::ranges::find(chunks, "iCCP", &PngChunk::name);
  const Bytes profile = packed != chunks.end() ? unpack_profile(packed->data) : Bytes();
  check_totals(1, pictures.size() * profile.size());
  for (Picture& picture : pictures) {
    picture.profile = profile;
    if (exif != chunks.end()) picture = upright(std::move(picture), exif_orientation(exif->data));
  }
  return pictures;
}

}  // namespace edipc
