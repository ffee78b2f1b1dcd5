#include "backends/images/calibration.h"
#include "backends/images/layout_file.h"
#include "support/checksum.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

using enum ObjectKind;

Bytes part(const Bytes& bytes, std::size_t offset, std::size_t count) {
  return to_bytes(ByteView(bytes).subspan(offset, count));
}

Program program_of(std::string_view model, std::vector<Object> objects) {
  return {&require_device(model), to_bytes("T"), std::move(objects)};
}

TEST(Linker, LaysOutATftImage) {
  const FlashImage image = *upload_of(program_of("eDIPTFT43", {{{kMacro, 2, Page{1}}, hex("A1")},
                                                               {{kFont, 3}, hex("F3 F3")},
                                                               {{kResetMacro}, hex("B1 B2")},
                                                               {{kFont, 1}, hex("F1")}}))
                                .image;
  EXPECT_EQ(image.data, hex("F3 F3 F1"));
  EXPECT_EQ(part(image.system, 2, 8), hex("12 06 00 03 00 00 FF FF"));
  EXPECT_EQ(part(image.system, 0x10, 2), hex("'T' 00"));
  EXPECT_EQ(part(image.system, 0x50, 12), hex("FF FF FF FF FF FF 0F 06 00 02 00 00"));
  EXPECT_EQ(part(image.system, 0x80, 10), hex("01 03 00 06 00 FF 00 FF FF FF"));
  EXPECT_EQ(part(image.system, 0x80 + 8 * 0x50 + 5, 5), hex("02 02 09 06 00"));
  EXPECT_EQ(part(image.system, 0x600, 18),
            hex("02 80 00 FF FF FF 00 80 00  11 06 00 01 00 00  B1 B2 A1"));
  EXPECT_EQ(ByteReader(image.system).u16(),
            crc16(image.data, crc16(ByteView(image.system).subspan(2))));
}

TEST(Linker, PutsMacrosAfterTheAssetsOnceTheSystemAreaIsFull) {
  Program program = program_of("eDIPTFT43", {{{kMacro, 1}, Bytes(30000)},
                                             {{kMacro, 2}, Bytes(2000)},
                                             {{kMacro, 3}, Bytes(1)},
                                             {{kFont, 1}, Bytes(5)}});
  link_program(program, *program.device->layout);
  EXPECT_LT(offset_of(program.objects[0].address), 0x8000);
  EXPECT_EQ(program.objects[3].address, Address{0x8000});
  EXPECT_EQ(program.objects[1].address, Address{0x8005});
  EXPECT_EQ(program.objects[2].address, Address{0x8005 + 2000});
}

TEST(Linker, TheGuessedLayoutGivesTheSystemSizeOfTheVendorsLog) {
  std::vector<Object> objects;
  for (int n = 1; n <= 7; ++n) objects.push_back({{kFont, n}, Bytes(10)});
  for (const int n : {1, 41}) objects.push_back({{kPicture, n}, Bytes(10)});
  for (const ObjectKind kind : {kPowerOnMacro, kResetMacro, kWatchdogMacro, kBrownOutMacro})
    objects.push_back({{kind}, Bytes(4)});
  objects.push_back({{kMacro, 0}, Bytes(10)});
  EXPECT_EQ(upload_of(program_of("eDIP320", objects)).image->size(), 723 + 10 * 10);
}

TEST(Linker, AFullFlashNamesTheOverflowAndTheLargestObjects) {
  const std::vector<Object> objects = {{{kFont, 1}, Bytes(304)},
                                       {{kPicture, 7, Page{2}}, Bytes(4'194'000)}};
  EXPECT_EQ(upload_of(program_of("eDIPTFT43", objects)).image->data.size(), 4096 * 1024);
  Program program = program_of("eDIPTFT43", objects);
  program.objects[0].bytes.resize(1304);
  EXPECT_THAT(error_of([&] { upload_of(program); }),
              testing::ContainsRegex(
                  "1,000 bytes more.*picture 7\\[2\\] \\(4,194,000 bytes\\) and font 1"));
  program.device = &require_device("eDIPTFT70");
  EXPECT_EQ(error_of([&] { upload_of(program); }), "no error");
}

TEST(Upload, FramesATftImageAndKeepsTheTitleText) {
  Program program = program_of("eDIPTFT32", {{{kFont, 1}, Bytes(1030)}});
  program.title = to_bytes("a#TP1#");
  const Upload upload = upload_of(program);
  const std::string text(as_text(upload.bytes));
  EXPECT_THAT(text, testing::StartsWith("#MS0;#AA0;#YA0;#VA0;#TC0;#FT8,1;#TE#TW2,1,1,40,15;program "
                                        "eDIPTFT32-A\r\n\na##TP1###TP1539,$8000;#TP2569,$"));
  EXPECT_THAT(text, HasSubstr(as_text(hex("';#FB4,3,8;#BM0;#BR1,0,64,319,90,0,2,1;#BR2,0,64,319,90,"
                                          "0,2,1;' 1B 'BA' 1 1 1B '&D' 0 0 0 03 06 00 'W'"))));
  EXPECT_TRUE(text.ends_with(as_text(hex(
      "1B 'BA' 1 3 1B '&X' 00 84 00 06 00 00 'W' 0 0 0 0 0 0 1B 'X' 2 1B '&D' 0 0 0 0 0 0 'J'"))));
  EXPECT_EQ(upload.title, program.title);
}

TEST(Upload, EveryCutAndEveryChangedPayloadByteIsAnErrorWithAnOffset) {
  for (const char* model : {"eDIPTFT43", "eDIP240", "eDIP320"}) {
    const Upload upload = upload_of(filler_program(model, 1500));
    for (std::size_t at = upload.blocks[0].begin; at < upload.bytes.size(); at += 7) {
      EXPECT_THAT(error_of([&] { read_upload(part(upload.bytes, 0, at)); }), HasSubstr("offset"))
          << model << at;
    }
    for (const UploadBlock& block : upload.blocks) {
      for (const std::size_t at :
           {block.payload - 1, block.payload - 3, block.payload, block.end - 1}) {
        Bytes damaged = upload.bytes;
        damaged[at] ^= 0x10;
        EXPECT_THAT(error_of([&] { read_upload(damaged); }), HasSubstr("offset")) << model << at;
      }
    }
  }
}

TEST(LayoutFile, MovesDirectoriesAndRefusesNonsense) {
  const Device& device = require_device("eDIPTFT43");
  const auto parse = [&](const std::string& numbers) {
    return parse_layout(as_bytes(R"({"format":1,"confirmed":)" + numbers + "}"), device);
  };
  const Layout layout = parse(R"({"string":15,"Macro":7})");
  const Program program =
      program_of("eDIPTFT43", {{{kMacro, 1}, hex("A1")}, {{kTouchMacro, 1}, hex("A2")}});
  EXPECT_EQ(part(upload_of(program, &layout).image->system, 0x80 + 7 * 0x50, 2), hex("01 01"));
  EXPECT_THAT(assumed_kinds(program, layout), ElementsAre(kTouchMacro));
  EXPECT_EQ(parse_layout(as_bytes(format_layout(layout)), device).entries.at(kString).directory,
            15);
  EXPECT_THAT(error_of([&] { parse(R"({"Macro":7})"); }), HasSubstr("both have directory 7"));
  EXPECT_THAT(error_of([&] { parse(R"({"Font":15})"); }), HasSubstr("proved to be 0"));
  EXPECT_THAT(error_of([&] { parse(R"({"Macro":16})"); }), HasSubstr("0 to 15"));
  EXPECT_THAT(error_of([&] { parse("{"); }), HasSubstr("line 1"));
}

TEST(Calibration, DoesNotGuessBetweenDirectoriesThatHoldTheSame) {
  const Program program = program_of(
      "eDIPTFT43",
      {{{kMacro, 1}, hex("A1")}, {{kTouchMacro, 1}, hex("A1")}, {{kPortMacro, 1}, hex("A2")}});
  const Findings findings = find_directories(program, *upload_of(program).image);
  EXPECT_EQ(findings.at(kMacro).directory, std::nullopt);
  EXPECT_EQ(findings.at(kPortMacro).directory, 10);
  EXPECT_EQ(findings.at(kPicture).reason, "the project has none");
}

}  // namespace
}  // namespace edipc::test
