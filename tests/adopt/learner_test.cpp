// What must always hold: a build by a learnt layout is the made-up compiler's file, or is refused.
#include "adopt/learner.h"

#include <fmt/core.h>

#include "backends/images/layout_file.h"
#include "support/checksum.h"
#include "support/text.h"
#include "tests/adopt/made_up_compiler.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

using enum ObjectKind;

/// Random projects and edits of them.
class ProjectDice {
 public:
  explicit ProjectDice(unsigned seed)
      : dice_(seed), device_(require_device(seed % 3 == 0 ? "KIT320F" : "eDIP320")) {}

  MadeUpCompiler compiler() { return MadeUpCompiler::random(dice_, device_); }

  /// Its kinds are mixed and its numbers out of order, as in any project that has grown.
  Program project() {
    Program program{&device_, to_bytes("Old panel")};
    for (const int number : {7, 2, 4}) {
      for (const ObjectKind kind : {kMacro, kPicture, kTouchMacro, kFont}) {
        if (kind != kFont || number != 4) add(program, {kind, number + below(2)});
      }
    }
    add(program, {kResetMacro});
    if (below(2) == 0) add(program, {kWatchdogMacro});
    if (device_.pages > 1 && below(2) == 0) add(program, {kMacro, 2, Page{1}});
    if (below(3) == 0) add(program, {kMenuMacro, 9});
    return program;
  }

  Program edited(Program program) {
    const auto any = program.objects.begin() + below(static_cast<int>(program.objects.size()));
    const int what = below(8);
    if (what < 3) {
      any->bytes = content_for(any->id.kind);
    } else if (what < 6) {
      const std::array kinds = {kMacro, kPicture, kTouchMacro, kMenuMacro};
      const auto page = static_cast<Page>(device_.pages > 1 && below(5) == 0 ? 1 : 0);
      const ObjectId id{kinds[below(4)], 10 + below(246), page};
      if (std::ranges::count(program.objects, id, &Object::id) > 0) return program;
      program.objects.insert(any, {id, content_for(id.kind)});
    } else if (what == 6) {
      program.objects.erase(any);
    } else {
      program.title = Bytes(below(33), 'T');
    }
    return program;
  }

 private:
  int below(int count) { return static_cast<int>(dice_() % static_cast<unsigned>(count)); }

  void add(Program& program, ObjectId id) { program.objects.push_back({id, content_for(id.kind)}); }

  Frame frame(Size size, int colours) {
    Frame result{.size = size};
    while (result.pixels.size() < area(size)) {
      result.pixels.insert(result.pixels.end(), 1 + below(3), static_cast<Pixel>(below(colours)));
    }
    result.pixels.resize(area(size));
    return result;
  }

  Bytes content_for(ObjectKind kind) {
    if (is_macro(kind)) {
      Bytes macro = hex("1B 'ZL' 5 0 5 0");
      for (int left = 3 + below(12); left > 0; --left) append_le(macro, 'A' + below(26), 1);
      macro.push_back(0);
      return macro;
    }
    const AssetFormat format = device_.format_of(kind);
    Sprite sprite{.depth = format == AssetFormat::kBh7Colour ? 4 : 1,
                  .first = kind == kFont ? 'A' : 0};
    for (int blue = 0; sprite.depth == 4 && blue < 16; ++blue)
      sprite.palette.push_back(static_cast<Rgb565>(blue));
    const Size size{9 + below(below(8) == 0 && kind != kFont ? 300 : 30), 7 + below(8)};
    const int frames = sprite.depth == 1 && below(4) == 0 ? 2 : 1;
    while (std::ssize(sprite.frames) < frames)
      sprite.frames.push_back(frame(size, 1 << sprite.depth));
    return encode_asset(format, sprite).record;
  }

  std::mt19937 dice_;
  const Device& device_;
};

/// As a build would have it: through its layout file.
std::optional<Layout> learnt_from(const MadeUpCompiler& compiler,
                                  const std::vector<Program>& programs) {
  std::vector<adopt::Sample> samples;
  samples.reserve(programs.size());
  for (const Program& program : programs)
    samples.push_back({"old.DF", compiler.compile(program), program});
  adopt::Lesson lesson = adopt::learn_layout(samples);
  if (!lesson.layout) return std::nullopt;
  const Device& device = *programs[0].device;
  lesson.adoption.device = device.name;
  for (const adopt::Sample& sample : samples) {
    lesson.adoption.files.push_back({sample.name, "old.kmc", sha256(sample.file)});
  }
  lesson.layout->adoption = std::make_shared<Adoption>(lesson.adoption);
  return parse_layout(as_bytes(format_layout(*lesson.layout)), device);
}

/// Nothing if it is refused.
std::optional<Bytes> built_by(const Layout& layout, Program program) try {
  return link_upload(program, layout).bytes;
} catch (const InputError&) {
  return std::nullopt;
}

struct Tally {
  int layouts = 0;
  int learnt = 0;
  int exact = 0;
  int refused = 0;
};

void try_edits(unsigned seed, Tally& tally, Tally& tally_with_quirks) {
  ProjectDice dice(seed);
  const MadeUpCompiler compiler = dice.compiler();
  Tally& counts = compiler.quirk == MadeUpCompiler::Quirk::kNone ? tally : tally_with_quirks;
  std::vector<Program> programs{dice.project()};
  if (seed % 4 == 0) {
    programs.push_back(dice.project());
    programs.back().objects.resize(programs.front().objects.size() - 4);
  }
  ++counts.layouts;
  const std::optional<Layout> layout = learnt_from(compiler, programs);
  if (!layout) {
    EXPECT_NE(compiler.quirk, MadeUpCompiler::Quirk::kNone) << "not learnt, with seed " << seed;
    return;
  }
  ++counts.learnt;
  for (int edit = 0; edit < 12; ++edit) {
    const Program program = dice.edited(dice.edited(programs.front()));
    const std::optional<Bytes> built = built_by(*layout, program);
    if (!built) {
      ++counts.refused;
      continue;
    }
    ++counts.exact;
    ASSERT_TRUE(*built == compiler.compile(program)) << "seed " << seed << ", edit " << edit;
  }
}

// EDIPC_SEEDS sets how many layouts are tried.
TEST(Learner, EveryBuildIsExactOrRefused) {
  const char* wanted = std::getenv("EDIPC_SEEDS");
  const auto seeds = static_cast<unsigned>(parse_int(wanted != nullptr ? wanted : "").value_or(60));
  Tally known;
  Tally with_quirks;
  for (unsigned seed = 1; seed <= seeds; ++seed) try_edits(seed, known, with_quirks);
  for (const Tally& tally : {known, with_quirks}) {
    fmt::print("{} of {} layouts learnt; {} edits exact, {} refused\n", tally.learnt, tally.layouts,
               tally.exact, tally.refused);
  }
  EXPECT_GT(known.exact, known.refused) << "refusing everything is no answer";
  EXPECT_GT(with_quirks.refused, 0);
}

class OneLayout : public testing::Test {
 protected:
  OneLayout() {
    for (const auto& [kind, support] : old_.device->kinds) compiler_.kinds.push_back(kind);
  }

  [[nodiscard]] std::string refusal_of(Program program, const std::vector<Program>& adopted) const {
    const Layout layout = learnt_from(compiler_, adopted).value();
    return error_of(
        [&] { EXPECT_TRUE(link_upload(program, layout).bytes == compiler_.compile(program)); });
  }

  [[nodiscard]] Program with(ObjectId id, std::string_view bytes = "1B 'DL'") const {
    Program program = old_;
    std::erase_if(program.objects, [id](const Object& object) { return object.id == id; });
    program.objects.push_back({id, hex(bytes)});
    return program;
  }

  MadeUpCompiler compiler_;
  Program old_ = ProjectDice(1).project();
};

TEST_F(OneLayout, NamesTheKindOrPageThatNoFileShows) {
  EXPECT_THAT(refusal_of(with({kBrownOutMacro}), {old_}),
              HasSubstr("where a brown-out macro goes"));
  EXPECT_THAT(refusal_of(with({kTouchMacro, 1, Page{1}}), {old_}),
              testing::AllOf(HasSubstr("touch macro of page 1"), HasSubstr("edipc adopt --kit")));
}

TEST_F(OneLayout, AnUnexplainedByteRefusesEditsUntilASecondFileHasIt) {
  compiler_.quirk = MadeUpCompiler::Quirk::kVersionInHead;
  EXPECT_EQ(refusal_of(old_, {old_}), "no error");
  EXPECT_THAT(refusal_of(with({kMacro, 40}), {old_}),
              HasSubstr("address $C to $D, which may be a checksum"));
  EXPECT_EQ(refusal_of(with({kMacro, 40}), {old_, with({kMacro, 41})}), "no error");
}

TEST_F(OneLayout, ASizeOfTheRecordsAndThePaddingBeforeThemAreExplained) {
  compiler_.has_directories = false;
  compiler_.has_records_size = true;
  EXPECT_EQ(refusal_of(with({kMacro, 40}), {old_}), "no error");
  compiler_.alignment = 64;
  compiler_.pads_otherwise = true;
  EXPECT_EQ(refusal_of(with({kMacro, 40}), {old_}), "no error");
}

TEST_F(OneLayout, TablesOfAnUnknownFormAreNotBlamedOnTheSource) {
  compiler_.quirk = MadeUpCompiler::Quirk::kHighByteFirst;
  const adopt::Lesson lesson = adopt::learn_layout({{"old.DF", compiler_.compile(old_), old_}});
  EXPECT_FALSE(lesson.layout);
  EXPECT_TRUE(lesson.differences.empty());
}

TEST_F(OneLayout, AnUnknownChecksumBuildsOnlyTheAdoptedFiles) {
  compiler_.quirk = MadeUpCompiler::Quirk::kXorLast;
  const std::vector<Program> adopted{old_, with({kMacro, 41})};
  for (const Program& program : adopted) EXPECT_EQ(refusal_of(program, adopted), "no error");
  EXPECT_THAT(refusal_of(with({kMacro, 40}), adopted), HasSubstr("2 bytes after the last object"));
}

TEST_F(OneLayout, EqualMacrosMustStayEqualWhereTheOrderCannotTellThem) {
  compiler_.order = MadeUpCompiler::Order::kByKind;
  std::ranges::reverse(compiler_.kinds);
  old_ = with({kPowerOnMacro}, "1B 'MN' 0");
  old_ = with({kBrownOutMacro}, "1B 'MN' 0");
  EXPECT_EQ(refusal_of(with({kMacro, 40}), {old_}), "no error");
  EXPECT_THAT(refusal_of(with({kPowerOnMacro}), {old_}), HasSubstr("must stay alike"));
}

TEST_F(OneLayout, AnAddressThatOverflowsIsRefused) {
  compiler_.width = 2;
  Program program = with({kMacro, 40});
  program.objects.insert(program.objects.begin(), {{kMacro, 50}, Bytes(65'000, 1)});
  EXPECT_THAT(refusal_of(program, {old_}), HasSubstr("overflows its field of 2 bytes"));
}

TEST_F(OneLayout, AMacroThatDiffersComesBackWithBothSetsOfBytes) {
  for (const auto lengths :
       {MadeUpCompiler::Lengths::kInEntry, MadeUpCompiler::Lengths::kBeforeBody}) {
    compiler_.lengths = lengths;
    const Bytes file = compiler_.compile(with({kMacro, 5}, "1B 'MN' 1"));
    const adopt::Lesson lesson =
        adopt::learn_layout({{"old.DF", file, with({kMacro, 5}, "1B 'MN' 2")}});
    ASSERT_EQ(lesson.differences.size(), 1);
    EXPECT_EQ(lesson.differences[0].theirs, hex("1B 'MN' 1"));
  }
}

TEST_F(OneLayout, ALayoutFileThatLeavesTheHeadIsRefusedByItsKey) {
  std::string text = format_layout(learnt_from(compiler_, {old_}).value());
  text.replace(text.find("\"offset\": "), 10, "\"offset\": 9999");
  EXPECT_THAT(error_of([&] { parse_layout(as_bytes(text), *old_.device); }),
              HasSubstr("\"learnt.head.fields[0].offset\" lies past the end of the head"));
}

}  // namespace
}  // namespace edipc::test
