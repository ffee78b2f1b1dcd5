#include "adopt/picture_forms.h"

#include <algorithm>

#include "adopt/picture_header.h"
#include "support/error.h"

namespace edipc::adopt {
namespace {

struct Searched {
  StoredPicture stored;
  std::vector<RowMatch> matches;
};
using Pictures = std::vector<const Searched*>;

/// Forms that all fit the same pictures.
struct Fit {
  std::vector<PictureForm> forms{};
  Pictures pictures{};
  /// The bytes between their rows and the next records.
  std::size_t slack = 0;
};

std::size_t record_bytes(const RowMatch& rows) { return rows.header_bytes + rows.all_frame_bytes; }

/// The picture's match that is like `seed`. Of a plain and a packed one, the longer.
const RowMatch* match_like(const Searched& picture, const RowMatch& seed) {
  const RowMatch* best = nullptr;
  for (const RowMatch& match : picture.matches) {
    const bool is_like = match.header_bytes == seed.header_bytes &&
                         match.form.bits == seed.form.bits && match.form.order == seed.form.order;
    if (is_like && (best == nullptr || record_bytes(match) > record_bytes(*best))) best = &match;
  }
  return best;
}

/// False if two pictures have other codes for one colour.
bool merge_codes(const std::vector<FoundPicture>& pictures, PictureForm& form) {
  for (const FoundPicture& picture : pictures) {
    for (const auto& [pixel, code] : picture.rows->codes) {
      const int known = form.codes.try_emplace(picture.ours->colour(pixel), code).first->second;
      if (known != code) return false;
    }
  }
  return true;
}

bool writes_exactly(const PictureForm& form, const Pictures& pictures) {
  try {
    return std::ranges::all_of(pictures, [&](const Searched* picture) {
      const Bytes record = encode_by_form(form, *picture->stored.ours);
      return as_text(picture->stored.record).starts_with(as_text(record));
    });
  } catch (const InputError&) {
    return false;
  }
}

/// Whether two bytes of the header could be an address inside the record.
bool may_hold_address(const FoundPicture& picture, std::size_t address) {
  for (std::size_t offset = 0; offset + 2 <= picture.header.size(); ++offset) {
    const std::uint16_t value = ByteReader(picture.header, offset).u16();
    const auto distance = static_cast<std::uint16_t>(value - address);
    if (distance == 0 || distance == picture.header.size() ||
        distance == record_bytes(*picture.rows)) {
      return true;
    }
  }
  return false;
}

/// All but the colours, the header and the compression.
PictureForm outline_of(const std::vector<FoundPicture>& pictures) {
  PictureForm form{.rows = pictures.front().rows->form, .writes = false};
  for (const FoundPicture& picture : pictures) {
    form.depths.insert(picture.ours->depth);
    form.frame_counts.insert(static_cast<int>(picture.ours->frames.size()));
    if (picture.rows->padding) form.padding = picture.rows->padding;
    form.writes = form.writes || *picture.ours != *pictures.front().ours;
  }
  return form;
}

Fit fit_like(const RowMatch& seed, const Pictures& pictures) {
  Fit fit;
  std::vector<FoundPicture> found;
  for (const Searched* picture : pictures) {
    const RowMatch* rows = match_like(*picture, seed);
    if (rows == nullptr) continue;
    found.push_back({picture->stored.ours, picture->stored.record.first(seed.header_bytes), rows});
    fit.pictures.push_back(picture);
    fit.slack += picture->stored.record.size() - record_bytes(*rows);
  }
  const PictureForm outline = outline_of(found);
  if (!outline.writes && may_hold_address(found.front(), fit.pictures.front()->stored.address)) {
    return {};
  }

  std::vector<PictureForm> colourings;
  if (PictureForm form = outline; merge_codes(found, form)) colourings.push_back(form);
  PictureForm with_palette = outline;
  with_palette.palette = find_palette(found);
  if (with_palette.palette) colourings.push_back(with_palette);

  for (PictureForm& form : colourings) {
    if (!explain_header(found, form)) continue;
    for (const RleMode rle : {RleMode::kNever, RleMode::kWherePays, RleMode::kAlways}) {
      form.rows.rle = rle;
      if (writes_exactly(form, fit.pictures)) fit.forms.push_back(form);
    }
  }
  return fit.forms.empty() ? Fit() : fit;
}

/// The forms that fit the most of these pictures, `seed` among them.
Fit best_fit(const Searched& seed, const Pictures& pictures) {
  constexpr std::size_t kMostSeeds = 64;
  Fit best;
  for (std::size_t i = 0; i < std::min(seed.matches.size(), kMostSeeds); ++i) {
    Fit fit = fit_like(seed.matches[i], pictures);
    if (fit.forms.empty() || fit.pictures.size() < best.pictures.size()) continue;
    if (fit.pictures.size() > best.pictures.size() || fit.slack < best.slack) {
      best = std::move(fit);
    } else if (fit.slack == best.slack && fit.pictures == best.pictures) {
      for (const PictureForm& form : fit.forms) {
        if (std::ranges::count(best.forms, form) == 0) best.forms.push_back(form);
      }
    }
  }
  return best;
}

bool has_same_shape(const Sprite& a, const Sprite& b) {
  return a.depth == b.depth && a.frames.size() == b.frames.size();
}

/// With all that are left if it can, else with those of the seed's depth and frames.
Fit fit_with(const Searched& seed, Pictures pictures) {
  Fit fit = best_fit(seed, pictures);
  if (!fit.forms.empty()) return fit;
  std::erase_if(pictures, [&](const Searched* picture) {
    return !has_same_shape(*picture->stored.ours, *seed.stored.ours);
  });
  return best_fit(seed, pictures);
}

bool is_readable(const PictureForm& form, ByteView record) {
  try {
    decode_by_form(form, record);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// Where the vendor has stored a picture of the same sort in some other way, it may do so for the
/// next one too.
void distrust_if_bypassed(PictureForm& form, const std::vector<StoredPicture>& pictures) {
  for (const StoredPicture& picture : pictures) {
    const bool is_served =
        form.depths.contains(picture.ours->depth) &&
        form.frame_counts.contains(static_cast<int>(picture.ours->frames.size()));
    if (is_served && !is_readable(form, picture.record)) form.writes = false;
  }
}

}  // namespace

std::vector<PictureForm> learn_picture_forms(const std::vector<StoredPicture>& pictures) {
  std::vector<Searched> searched;
  searched.reserve(pictures.size());
  for (const StoredPicture& picture : pictures) {
    searched.push_back({picture, find_rows(*picture.ours, picture.record)});
  }
  Pictures left;
  for (const Searched& picture : searched) left.push_back(&picture);

  std::vector<PictureForm> forms;
  for (const Searched& seed : searched) {
    if (std::ranges::count(left, &seed) == 0 || !is_telling(*seed.stored.ours)) continue;
    const Fit fit = fit_with(seed, left);
    forms.insert(forms.end(), fit.forms.begin(), fit.forms.end());
    for (const Searched* covered : fit.pictures) std::erase(left, covered);
  }
  for (PictureForm& form : forms) distrust_if_bypassed(form, pictures);
  return forms;
}

}  // namespace edipc::adopt
