#include "preview/web/live_session.h"

#include <fmt/core.h>

#include <random>

#include "preview/screen_text.h"
#include "preview/scripts/ui_script.h"
#include "tests/preview/built_project.h"

namespace edipc::test {
namespace {

using Kind = LiveEvent::Kind;

/// Three screens in a ring, in two languages. `shift` moves the keys and changes every number.
std::string ring_source(int shift) {
  return fmt::format(R"(eDIPTFT32-A
Include <default_font.kmi>
Next = 10 + {0}
Last = 11 + {0}
Language = 12 + {0}
Again = 13 + {0}
First = 1 + {0}
Second = 2 + {0}
Third = 3 + {0}
Greeting = 4 + {0}
Template: Screen, !title!, key
  #AL 0,0
  #DL
  #ZL 0,200, !title!
  #MN Greeting
  #AT 60*{0},0, 60*{0}+49,49, key,0, ""
  #AT 60*{0},100, 60*{0}+49,149, Language,0, ""
EndTemplate
PowerOnMacro:
  #TC 0
  #AE 0,0
  #MN First
Macro: First
  Screen: "one", Next
Macro: Second
  Screen: "two", Last
Macro: Third
  Screen: "three", Again
TouchMacro: Next
  #MN Second
TouchMacro: Last
  #MN Third
TouchMacro: Again
  #MN First
TouchMacro: Language
  #MK 1
  #MN First
TouchMacro: Language[1]
  #MK 0
  #MN First
Macro: Greeting
  #ZL 0,220, "hello"
Macro: Greeting[1]
  #ZL 0,220, "hallo"
)",
                     shift);
}

class Session : public testing::Test {
 protected:
  void load(const Project& project) {
    if (display_) session_.leave(*display_);
    display_ = watched_display(project);
    session_.arrive(project, *display_);
  }

  void tap(Point point) {
    session_.act({.kind = Kind::kTouch, .point = point}, *display_);
    session_.act({.kind = Kind::kRelease}, *display_);
  }

  void host_sends(std::string_view commands) {
    display_->receive(as_bytes(commands));
    session_.observe(*display_);
  }

  [[nodiscard]] std::string shown() const { return ScreenText(*display_, nullptr).describe(); }

  TempDir dir_;
  LiveSession session_{dir_ / "p.kmc", {}};
  std::unique_ptr<sim::Display> display_;
};

TEST_F(Session, AnyWayLeadsToTheSameScreenAfterKeysHaveMovedAndNumbersChanged) {
  const std::array builds{project_of(ring_source(0)), project_of(ring_source(1)),
                          project_of(ring_source(2))};
  const std::array<std::string, 3> titles = {"one", "two", "three"};
  std::mt19937 random(1);
  int shift = 0;
  std::size_t screen = 0;
  bool german = false;
  load(builds[0]);
  for (int step = 0; step < 40; ++step) {
    const std::size_t action = random() % 6;
    if (action < 2) {
      tap({60 * shift + 5, 5});
      screen = (screen + 1) % 3;
    } else if (action == 2) {
      tap({60 * shift + 40, 140});
      german = !german;
      screen = 0;
    } else if (action == 3) {
      session_.act({.kind = Kind::kMacro, .macro = {ObjectKind::kMacro, 3 + shift}}, *display_);
      screen = 2;
    } else {
      shift = static_cast<int>(random() % builds.size());
      load(builds[shift]);
      EXPECT_THAT(session_.observe(*display_).findings, IsEmpty());
    }
    ASSERT_EQ(shown(), fmt::format(R"("{}", "{}")", titles[screen], german ? "hallo" : "hello"))
        << step;
  }
}

TEST_F(Session, AWayThatBreaksOffKeepsTheLanguageAndIsTriedAgain) {
  std::string source = ring_source(0);
  const Project whole = project_of(source);
  load(whole);
  tap({5, 105});
  tap({5, 5});
  source.insert(source.find("#AT 60*0,100"), ";");
  load(project_of(source));
  EXPECT_EQ(shown(), R"("one", "hallo")");
  EXPECT_THAT(session_.observe(*display_).findings.at(0).message,
              HasSubstr("key Language is gone"));
  load(whole);
  EXPECT_EQ(shown(), R"("two", "hallo")");
}

TEST_F(Session, TheHostsScreenStaysAndItGetsNoKeyTwice) {
  const Project project = project_of(ring_source(0));
  load(project);
  host_sends("#MN 3,#AT 200,0,299,49,99,0,\r#ZL 0,160,unit\r");
  tap({250, 20});
  for (int i = 0; i < 3000; ++i) host_sends("#GP 300,200,#GP 301,200,");
  host_sends("#ZL 0,180,last\r");
  load(project);
  EXPECT_EQ(shown(), R"("unit", "last", "three", "hello")");
  EXPECT_THAT(display_->take_replies(), IsEmpty());
}

TEST_F(Session, TheHostsCallsFollowNewNumbersAndItIsToldToFollowToo) {
  load(project_of(ring_source(0)));
  host_sends("#MN 3,");
  load(project_of(ring_source(1)));
  EXPECT_EQ(shown(), R"("three", "hello")");
  EXPECT_THAT(session_.observe(*display_).findings.at(0).message, HasSubstr("Third has another"));
}

TEST_F(Session, ARecordingKeepsWhatTheHostDid) {
  const Project project = project_of(ring_source(0));
  load(project);
  session_.start_recording(*display_);
  tap({5, 5});
  host_sends("#MN 3,#ZL 0,160,Gr\x81n\r#TW 1,20,1,10,2,plain");
  session_.act({.kind = Kind::kTyped, .line = "#RI 0,0,9,9"}, *display_);
  EXPECT_THAT(session_.save(session_.recorded(*display_)), HasSubstr("host's commands"));
  const std::string text = dir_.read("recording-1.uitest");
  EXPECT_THAT(text, HasSubstr("#MN Third  ; from the host"));
  EXPECT_THAT(text, HasSubstr("#TW 1,20,1,10,2  ; from the host"));

  const std::unique_ptr<sim::Display> fresh = watched_display(project);
  fresh->power_on();
  const UiScript script(dir_ / "recording-1.uitest", as_bytes(text), *project.device,
                        {.project = &project});
  EXPECT_THAT(script.run(*fresh).diagnostics, IsEmpty());
  EXPECT_TRUE(fresh->screen().pixels == display_->screen().pixels);
}

}  // namespace
}  // namespace edipc::test
