#include "flasher/line/occupant.h"

namespace edipc {

std::optional<Duration> Occupant::patience() const {
  if (silence_ == Silence::kLong) return std::nullopt;
  return patience_;
}

void Occupant::note_miss(Duration asked) {
  // The silence began up to one look before the first miss, and outlasts the last.
  constexpr Duration kLongSpan = kQuickestSwap * 3 / 4;
  if (silence_ == Silence::kNone) {
    silence_ = Silence::kShort;
    first_miss_ = asked;
  }
  if (asked - first_miss_ >= kLongSpan) silence_ = Silence::kLong;
}

void Occupant::see(const Connection& connection) {
  silence_ = Silence::kNone;
  last_seen_ = connection.now();
}

bool Occupant::holds_its_image(Connection& connection) {
  if (identify(connection).flash != traits_.flash) return false;
  const std::optional<int> tag = std::exchange(traits_.tag, std::nullopt);
  if (!tag) return true;
  // Putting a tag waits out a silence, so it may land on the next unit.
  const bool is_tagged = connection.put_tag(*tag);
  if (identify(connection).flash != traits_.flash) return false;
  if (is_tagged) traits_.tag = tag;
  return true;
}

bool Occupant::is_on(Connection& connection, const std::function<void()>& on_doubt) {
  // On a bus, nobody watches a seat while another is flashed.
  const bool was_watched = connection.now() - last_seen_ < kQuickestSwap + patience_;
  const bool has_tag = traits_.tag && connection.shows_tag(*traits_.tag);
  const bool lost_tag = traits_.tag && !has_tag;

  bool same = false;
  if (!traits_.passed) {
    // Fitting it again is how the operator asks for another try.
    same = !lost_tag && silence_ != Silence::kLong;
  } else if (silence_ == Silence::kNone && (has_tag || (!lost_tag && was_watched))) {
    same = true;
  } else {
    on_doubt();
    // One that holds the same image may be another unit, unless there was no time for a swap.
    const bool had_time = silence_ == Silence::kLong || (lost_tag && !was_watched);
    const bool flash_tells = traits_.flash && (traits_.has_own_image || !had_time);
    const bool nothing_happened = silence_ == Silence::kNone && !lost_tag;
    same = (has_tag || flash_tells || nothing_happened) && holds_its_image(connection);
  }
  if (same) see(connection);
  return same;
}

bool Occupant::is_on_after_command(Connection& connection) {
  const bool has_tag = traits_.tag && connection.shows_tag(*traits_.tag);
  const bool same = has_tag || holds_its_image(connection);
  if (same) see(connection);
  return same;
}

}  // namespace edipc
