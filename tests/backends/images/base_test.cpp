#include <random>

#include "backends/images/trailers.h"
#include "flasher/transfer.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

Bytes noise_bytes(std::mt19937& random, std::size_t most) {
  Bytes bytes(1 + random() % most);
  for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random());
  return bytes;
}

TEST(Base, ThroughManyEditsUnchangedObjectsStayAndAllReadBack) {
  for (const char* model : {"eDIPTFT43", "eDIP240"}) {
    std::mt19937 random(1);
    const Device& device = require_device(model);
    std::map<ObjectId, Bytes> wanted;
    std::optional<Upload> base;
    std::map<ObjectId, Address> addresses;
    for (int edit = 0; edit < 200; ++edit) {
      const ObjectId id{edit % 3 == 0 ? ObjectKind::kMacro : ObjectKind::kFont,
                        static_cast<int>(1 + random() % 8)};
      wanted[id] = noise_bytes(random, 900);
      if (random() % 5 == 0) wanted.erase(id);
      Program program{&device};
      for (const auto& [number, bytes] : wanted) program.objects.push_back({number, bytes});
      base = link_upload(program, *device.layout, base ? &*base->image : nullptr);
      std::map<ObjectId, Bytes> found;
      for (const Object& object : read_contents(*base).program.objects) {
        found[object.id] = object.bytes;
        // A TFT's tables may grow over a macro.
        if (object.id != id && is_asset(object.id.kind)) {
          EXPECT_EQ(object.address, addresses[object.id]);
        }
        addresses[object.id] = object.address;
      }
      ASSERT_EQ(found, wanted) << model << edit;
    }
    // Gaps are used again: 16 objects of 450 bytes on average, and the tables.
    EXPECT_LT(base->image->size(), 18'000);
  }
}

TEST(Base, InAFullFlashTheSmallestNeighbourMoves) {
  const Device& device = require_device("eDIP240");
  Program program{&device,
                  {},
                  {{{ObjectKind::kFont, 1}, Bytes(100, 1)},
                   {{ObjectKind::kFont, 2}, Bytes(14'000, 2)},
                   {{ObjectKind::kFont, 3}, Bytes(2000, 3)}}};
  const Upload base = link_upload(program, *device.layout);
  const Address last = program.objects[2].address;
  program.objects[1].bytes.resize(14'050);
  link_upload(program, *device.layout, &*base.image);
  EXPECT_EQ(program.objects[2].address, last);
  program.objects[1].bytes.resize(0x8000 - 0xE30 - 2102);
  EXPECT_THAT(
      read_gap_list(*link_upload(program, *device.layout, &*base.image).image, *device.layout),
      IsEmpty());
}

TEST(Base, AnyOneAssetOfALargeProjectCostsItsSizeAndOnePercent) {
  SKIP_WITHOUT_SHARED();
  const Program original = *compile({.source = shared_root() / "corpus/hsi/hsi.kmc"}).program;
  const Upload base = upload_of(original);
  double worst = 0;
  for (std::size_t i = 0; i < original.objects.size(); ++i) {
    const ObjectKind kind = original.objects[i].id.kind;
    if (kind == ObjectKind::kPattern || kind == ObjectKind::kBorder) continue;
    for (const int growth : {-1, 40}) {
      Program program = original;
      Bytes& bytes = program.objects[i].bytes;
      for (std::uint8_t& byte : bytes) byte ^= 0x55;
      bytes.resize(bytes.size() + growth);
      const Upload edited = link_upload(program, *program.device->layout, &*base.image);
      const double extra = static_cast<double>(Transfer(edited, &*base.image).size()) -
                           static_cast<double>(bytes.size());
      worst = std::max(worst, extra / static_cast<double>(base.bytes.size()));
    }
  }
  EXPECT_LE(worst, 0.01);
  std::printf("at most %.2f %% of the file beyond the object\n", 100 * worst);
}

}  // namespace
}  // namespace edipc::test
