// A sample, with the look-ups that the searches share.
#pragma once

#include "adopt/learner.h"
#include "adopt/limits.h"
#include "adopt/unwrap.h"

namespace edipc::adopt {

/// How well the bytes at an address suit an object. Greater is better.
enum class Likeness { kNone = 0, kFormat = 1, kRows = 3, kExact = 4 };

class Specimen {
 public:
  /// Throws InputError.
  Specimen(const Sample& sample, Budget& budget);

  [[nodiscard]] const Sample& sample() const { return *sample_; }
  [[nodiscard]] const Device& device() const { return *sample_->program.device; }
  [[nodiscard]] const std::vector<Object>& objects() const { return sample_->program.objects; }
  [[nodiscard]] const Unwrapped& file() const { return file_; }
  [[nodiscard]] ByteView system() const { return file_.image.system; }

  /// A number in the system area, at `offset`, that could be the address of something after it.
  struct Pointer {
    std::uint32_t value;
    std::uint32_t offset;
    auto operator<=>(const Pointer&) const = default;
  };
  /// All of that width, by their value.
  std::span<const Pointer> pointers(std::size_t width);
  std::span<const Pointer> pointers_to(std::size_t address, std::size_t width);

  /// The addresses at which the object's bytes stand.
  const std::vector<std::size_t>& occurrences(std::size_t object);
  Likeness likeness_of_asset(std::size_t object, std::size_t address);
  /// The dots of a picture whose form may have to be learnt; null for any other object.
  const Sprite* picture(std::size_t object);

 private:
  Likeness judge_asset(std::size_t object, std::size_t address);

  const Sample* sample_;
  Budget* budget_;
  Unwrapped file_;
  std::map<std::size_t, std::vector<Pointer>> pointers_;
  std::map<std::size_t, std::vector<std::size_t>> occurrences_;
  std::map<std::pair<std::size_t, std::size_t>, Likeness> likenesses_;
  std::map<std::size_t, Sprite> pictures_;
};

using Specimens = std::vector<Specimen>;

/// Whether edipc's own record for this format is only a guess.
bool is_guessed_format(AssetFormat format);

}  // namespace edipc::adopt
