#include "simulator/actions/animations.h"

#include "simulator/drawing/frames.h"
#include "simulator/drawing/inks.h"

namespace edipc::sim {
namespace {

constexpr int kOwnTiming = 255;
constexpr int kByHand = 7;

void show(Machine& m, Player& player) {
  const Frame* frame = player.animation->find(player.frames.current);
  if (frame != nullptr)
    player.drawn = draw_frame(m, player.corner, *player.animation, *frame, player.look);
  const int own_delay = frame != nullptr ? std::max(frame->delay, 1) : 1;
  const int delay = player.tenths == kOwnTiming ? own_delay : player.tenths;
  player.due.reset();
  if (delay > 0 && !player.by_hand) player.due = m.now + tenths(delay);
}

/// Types 1 to 3 run forwards once, round or up and down, and 4 to 6 backwards.
void set_type(Player& player, int type) {
  Sequence& frames = player.frames;
  player.by_hand = type < 1 || type >= kByHand;
  frames = {player.animation->first, player.animation->last(),
            player.by_hand ? Sequence::Way::kOnce : static_cast<Sequence::Way>((type - 1) % 3),
            frames.current};
  if (type > 3 && !player.by_hand) std::swap(frames.first, frames.last);
}

void start(Machine& m, const Command& c) {
  SpritePointer animation = m.load(ObjectKind::kAnimation, c[3]);
  if (!animation) return;
  Player& player = m.ram.players[c[0]];
  player = {.corner = *c.point(),
            .animation = animation,
            .look = m.ram.settings[Tool::kAnimation],
            .tenths = c[5],
            .origin = m.ram.canvas.origin};
  set_type(player, c[4]);
  player.frames.current = player.frames.first;
  show(m, player);
}

void control(Machine& m, const Command& c, Player& player) {
  const Sprite& animation = *player.animation;
  const int count = static_cast<int>(animation.frames.size());
  int& current = player.frames.current;
  const auto named_frame = [&] { return std::clamp(c[1], animation.first, animation.last()); };
  const auto frame_after = [&](int steps) {
    return animation.first + (current - animation.first + steps) % count;
  };
  switch (c.spec->op) {
    case Op::kAnimationType:
      set_type(player, c[1]);
      break;
    case Op::kAnimationTime:
      player.tenths = c[1];
      break;
    case Op::kAnimationNext:
      current = frame_after(1);
      break;
    case Op::kAnimationPrevious:
      current = frame_after(count - 1);
      break;
    case Op::kAnimationShow:
      current = named_frame();
      break;
    default:
      player.frames = {current, named_frame(), Sequence::Way::kOnce, current};
      player.by_hand = false;
  }
  show(m, player);
}

}  // namespace

void advance_player(Machine& m, Player& player) {
  player.due.reset();
  m.draw_as(player.origin);
  if (player.frames.step()) show(m, player);
}

bool run_animations(Machine& m, const Command& c) {
  const Op op = c.spec->op;
  if (op < Op::kAnimationFrame || op > Op::kAnimationStop) return false;
  if (op == Op::kAnimationFrame) {
    const SpritePointer animation = m.load(ObjectKind::kAnimation, c[2]);
    const Frame* frame = animation ? animation->find(c[3]) : nullptr;
    if (frame != nullptr)
      draw_frame(m, *c.point(), *animation, *frame, m.ram.settings[Tool::kAnimation]);
  } else if (op == Op::kAnimationStart) {
    start(m, c);
  } else if (const auto player = m.ram.players.find(c[0]); player != m.ram.players.end()) {
    if (op != Op::kAnimationStop) {
      control(m, c, player->second);
    } else {
      erase(m, player->second.drawn);
      m.ram.players.erase(player);
    }
  }
  return true;
}

}  // namespace edipc::sim
