#include "support/os/child.h"

#include <fcntl.h>

#include <thread>

#include "support/os/descriptor.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

constexpr auto kKeptOutput = os::ChildCommand::Output::kKept;

TEST(Child, GetsItsValuesAsDataAndNoFileOfOurs) {
  const Descriptor ours(::fcntl(STDERR_FILENO, F_DUPFD, 77));
  os::Child child({.line = R"(cat; printf %s "$VALUE" >&2; test -e /dev/fd/77 || exit 3)",
                   .environment = {{"VALUE", "$(exit) ; 'ö'"}},
                   .input = "record\n",
                   .output = kKeptOutput});
  ASSERT_TRUE(child.wait(60s));
  EXPECT_EQ(child.stop().in_words(), "ended with status 3");
  EXPECT_EQ(child.output(), "record\n$(exit) ; 'ö'");
}

TEST(Child, NeedNotReadItsInput) {
  os::Child child({.line = "exit 0", .input = std::string(1 << 20, 'x')});
  ASSERT_TRUE(child.wait(60s));
  EXPECT_TRUE(child.stop().succeeded());
}

TEST(Child, IsStoppedWithItsChildren) {
  os::Child child({.line = "sleep 600 & echo $!; wait", .output = kKeptOutput});
  while (!child.output().ends_with('\n')) ASSERT_FALSE(child.wait(5ms));
  const Path grandchild = "/proc/" + std::to_string(std::stoi(child.output())) + "/cwd";
  EXPECT_EQ(child.stop().in_words(), "was ended by signal 15");
  for (int i = 0; i < 6000 && ::access(grandchild.c_str(), F_OK) == 0; ++i)
    std::this_thread::sleep_for(10ms);
  EXPECT_NE(::access(grandchild.c_str(), F_OK), 0);
}

}  // namespace
}  // namespace edipc::test
