// What most tests use.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "assets/sprite.h"
#include "backends/images/upload.h"
#include "compiler/compile.h"
#include "support/error.h"
#include "tests/helpers/process.h"

#define SKIP_WITHOUT_SHARED() \
  if (!std::filesystem::exists(shared_root() / "corpus")) GTEST_SKIP() << "../shared is absent"

namespace edipc::test {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// "1B 44 'L'": hex bytes and quoted text.
Bytes hex(std::string_view text);

/// The cause and remedy of the Error that `work` throws; "no error" if it throws none.
std::string error_of(const std::function<void()>& work);

/// Rows parted by '/': '#' is 1, and a digit its value.
Frame frame_of(std::string_view rows);
/// Rows parted by '/': R, G, B, Y, W, '.' for black and ' ' for transparent.
Picture picture_of(std::string_view rows);
/// The reverse, with '?' for any other colour.
std::string art_of(const Picture& picture);

/// Compiles text as if it were a file in `folder`.
Compilation compile_text(std::string_view source, const Path& folder = "/no-such-folder",
                         CompileOptions options = {});
/// All diagnostics as they would be printed.
std::string messages_of(const Compilation& compilation);
/// Fails the test if the object is missing.
Bytes bytes_of(const Compilation& compilation, ObjectId id = {ObjectKind::kMacro, 1});

Upload upload_of(Program program, const Layout* layout = nullptr);
/// A program of macro 1 and one font of `bytes` random bytes, which no one draws.
Program filler_program(std::string_view model, std::size_t bytes, unsigned seed = 1);

}  // namespace edipc::test
