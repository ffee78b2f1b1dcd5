#include "tests/flasher/faulty_flashes.h"

#include <random>

#include "tests/flasher/bench.h"

namespace edipc::test {
namespace {

Upload noise_upload(const Device& device, std::mt19937& random) {
  Program program{
      &device, to_bytes("noise"), {{{ObjectKind::kFont, 1}, Bytes(500 + random() % 3000)}}};
  for (std::uint8_t& byte : program.objects[0].bytes) byte = static_cast<std::uint8_t>(random());
  return link_upload(program, *device.layout);
}

}  // namespace

FaultTally run_faulty_flashes(unsigned count) {
  constexpr std::array kRates = {0.01, 0.03, 0.1, 0.25};
  std::vector<const Device*> devices;
  for (const Device& device : all_devices()) {
    if (device.layout && device.layout->may_be_written()) devices.push_back(&device);
  }
  FaultTally tally;
  for (unsigned seed = 0; seed < count; ++seed) {
    std::mt19937 random(seed);
    const Device& device = *devices[seed % devices.size()];
    const Upload old = noise_upload(device, random);
    const Upload upload = noise_upload(device, random);
    const auto one_in = [&](unsigned n) { return random() % n == 0; };
    Bench bench(device.name,
                {.protocol = one_in(2),
                 .echo = one_in(4),
                 .fault_rate = kRates[random() % kRates.size()],
                 .seed = seed,
                 .late_answers = one_in(4)},
                {.write_protected = one_in(20),
                 .reports_whole_crc = one_in(4),
                 .write_time = one_in(4) ? 60ms : 5ms});
    bench.display.load(*old.image);
    try {
      const FlashResult result =
          bench.flash({&upload, one_in(4) ? &old : nullptr, one_in(2)}).result;
      const bool claimed = result != FlashResult::kUnverified;
      ++(claimed ? tally.verified : tally.unverified);
      if (claimed && bench.display.flash_image() != upload.image) ++tally.false_successes;
    } catch (const LinkError&) {
      ++tally.failed;
    }
    tally.faults += bench.end.faults();
  }
  return tally;
}

}  // namespace edipc::test
