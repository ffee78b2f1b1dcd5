#include <fcntl.h>
#include <fmt/core.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <sys/file.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <map>

#include "flasher/ports/bus_ports.h"
#include "support/error.h"
#include "support/files.h"
#include "support/os/descriptor.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr std::uint8_t kIdle = 0xFF;
/// The display needs this long to get each byte ready.
constexpr std::uint16_t kPauseMicroseconds = 6;

/// Above the model's rate for unbroken bytes, it needs this long between any two.
constexpr std::uint16_t kFastPauseMicroseconds = 100;
constexpr int kFastestSpi = 3'000'000;
constexpr int kUnset = -1;

using BusOptions = std::map<std::string, int>;

/// An address is locked as the byte of the device file that has its number.
bool lock_bus(int file, std::optional<int> address) {
  if (!address) return ::flock(file, LOCK_EX | LOCK_NB) == 0;
  struct flock byte {};
  byte.l_type = F_WRLCK;
  byte.l_start = *address;
  byte.l_len = 1;
  return ::flock(file, LOCK_SH | LOCK_NB) == 0 && ::fcntl(file, F_OFD_SETLK, &byte) == 0;
}

class RealSystemCalls final : public SystemCalls {
 public:
  int open_exclusively(const std::string& path, std::optional<int> address) override {
    const int file = ::open(path.c_str(), O_RDWR | O_CLOEXEC);
    if (file < 0 || lock_bus(file, address)) return file;
    ::close(file);
    errno = EBUSY;
    return -1;
  }
  int ioctl(int file, unsigned long request, void* argument) override {
    return ::ioctl(file, request, argument);
  }
  void close(int file) override { ::close(file); }
};

class BusPort : public Port {
 public:
  BusPort(const std::string& path, std::optional<int> address, SystemCalls& system)
      : system_(system), file_(system.open_exclusively(path, address)) {
    if (file_ < 0) refuse_port(path, errno);
  }
  ~BusPort() override { system_.close(file_); }

  [[nodiscard]] Kind kind() const override { return Kind::kBus; }

  Bytes read(std::size_t most, Duration /*timeout*/) override {
    Bytes bytes(most);
    for (std::uint8_t& byte : bytes) byte = read_byte();
    return bytes;
  }

 protected:
  virtual std::uint8_t read_byte() = 0;

  [[nodiscard]] bool try_call(unsigned long request, void* argument) const {
    return system_.ioctl(file_, request, argument) >= 0;
  }
  [[noreturn]] static void fail() {
    throw LinkError(fmt::format("the bus failed: {}", system_cause()));
  }

 private:
  SystemCalls& system_;
  int file_;
};

class SpiPort final : public BusPort {
 public:
  SpiPort(const std::string& path, const BusOptions& options, SystemCalls& system)
      : BusPort(path, std::nullopt, system),
        hertz_(options.at("hz")),
        lsb_first_(options.at("lsb") != 0) {
    auto mode = static_cast<std::uint8_t>(options.at("mode"));
    if (!try_call(SPI_IOC_WR_MODE, &mode)) fail();
  }

  void write(ByteView bytes) override {
    for (const std::uint8_t byte : bytes) exchange(byte);
  }

  void set_unpaused_hertz(int hertz) override { unpaused_hertz_ = hertz; }

 private:
  std::uint8_t read_byte() override { return exchange(kIdle); }

  // Bits are turned round here, because many controllers cannot send the low one first.
  [[nodiscard]] std::uint8_t in_bit_order(std::uint8_t byte) const {
    unsigned turned = 0;
    for (int bit = 0; bit < 8; ++bit) turned |= (byte >> bit & 1U) << (7 - bit);
    return lsb_first_ ? static_cast<std::uint8_t>(turned) : byte;
  }

  // A transfer for each byte raises SS between them, as the data sheets' figures do.
  std::uint8_t exchange(std::uint8_t byte) {
    byte = in_bit_order(byte);
    spi_ioc_transfer message{};
    message.tx_buf = message.rx_buf = reinterpret_cast<std::uintptr_t>(&byte);
    message.len = 1;
    message.speed_hz = hertz_;
    message.bits_per_word = 8;
    message.delay_usecs = hertz_ > unpaused_hertz_ ? kFastPauseMicroseconds : kPauseMicroseconds;
    if (!try_call(SPI_IOC_MESSAGE(1), &message)) fail();
    return in_bit_order(byte);
  }

  int hertz_;
  /// What every model takes, until it is known.
  int unpaused_hertz_ = 100'000;
  bool lsb_first_;
};

/// The pins choose one of eight base addresses, and add 0 to 7.
bool pins_can_give(int seven_bits) {
  constexpr std::array kBases = {0x10, 0x20, 0x30, 0x40, 0x70, 0x90, 0xB0, 0xD0};
  return std::ranges::count(kBases, seven_bits << 1 & ~0xF) > 0;
}

struct I2cAddress {
  int seven_bits;
  std::string caution{};
};

// The data sheets give addresses with the read bit, as in $DE, and most of those are below $80.
I2cAddress choose_address(const BusOptions& options) {
  const int plain = options.at("address");
  if (std::ranges::count(options, kUnset, &BusOptions::value_type::second) < 2)
    throw UsageError("give the I2C address once");
  if (options.at("address7") != kUnset) return {options.at("address7")};
  if (options.at("address8") != kUnset) return {options.at("address8") >> 1};
  if (plain == kUnset) return {0x6F};
  if (plain > 0x7F) return {plain >> 1};
  if (!pins_can_give(plain >> 1)) return {plain};
  const std::string remedy = fmt::format(
      "for the data sheet's ${0:02X} write address8=0x{0:02X}, and for the 7-bit address "
      "address7=0x{0:02X}",
      plain);
  if (!pins_can_give(plain)) {
    throw UsageError(
        fmt::format(
            "no display has the 7-bit I2C address 0x{:02X}, so another chip would get the bytes",
            plain),
        remedy);
  }
  return {plain, fmt::format("taking 0x{:02X} as a 7-bit I2C address; {}", plain, remedy)};
}

class I2cPort final : public BusPort {
 public:
  I2cPort(const std::string& path, I2cAddress address, SystemCalls& system)
      : BusPort(path, address.seven_bits, system), address_(std::move(address)) {}

  [[nodiscard]] std::string caution() const override { return address_.caution; }

  void write(ByteView bytes) override {
    Bytes data = to_bytes(bytes);
    transfer(data, 0);
  }

 private:
  // A transfer for each byte gives the display its pause.
  std::uint8_t read_byte() override {
    Bytes data{kIdle};
    transfer(data, I2C_M_RD);
    return data[0];
  }

  void transfer(Bytes& data, std::uint16_t flags) const {
    i2c_msg message{static_cast<std::uint16_t>(address_.seven_bits), flags,
                    static_cast<std::uint16_t>(data.size()), data.data()};
    i2c_rdwr_ioctl_data messages{&message, 1};
    // A display that does not acknowledge, as while it restarts, is silent and not broken.
    if (!try_call(I2C_RDWR, &messages) && errno != ENXIO && errno != EREMOTEIO && errno != EIO)
      fail();
  }

  I2cAddress address_;
};

Range range_of_option(std::string_view name) {
  if (name == "hz") return {1, kFastestSpi};
  if (name == "mode") return {0, 3};
  if (name == "lsb") return {0, 1};
  // The addresses below these and above them are reserved on the bus.
  if (name == "address7") return {0x08, 0x77};
  if (name == "address8") return {0x10, 0xEF};
  return {0x08, 0xEF};
}

BusOptions read_options(const std::vector<std::string_view>& parts, BusOptions options) {
  for (std::size_t i = 1; i < parts.size(); ++i) {
    const std::vector<std::string_view> sides = split(parts[i], '=');
    const std::optional<int> value = parse_number(sides.back());
    const auto option = options.find(std::string(sides[0]));
    if (sides.size() != 2 || !value || *value < 0 || option == options.end()) {
      throw UsageError(fmt::format("'{}' is no option of this port", parts[i]),
                       "write /dev/spidev0.0,hz=100000,mode=3,lsb=1 or /dev/i2c-1,address=0x6F");
    }
    option->second = read_number(option->first, sides[1], range_of_option(option->first));
  }
  return options;
}

}  // namespace

SystemCalls& real_system_calls() {
  static RealSystemCalls calls;
  return calls;
}

std::unique_ptr<Port> open_bus_port(const std::string& name, SystemCalls& system) {
  const std::vector<std::string_view> parts = split(name, ',');
  const std::string path(parts[0]);
  const std::string file = Path(path).filename().string();
  // The defaults are what a display has with its pins left open, at a rate that all can take.
  if (file.starts_with("spidev")) {
    return std::make_unique<SpiPort>(
        path, read_options(parts, {{"hz", 100'000}, {"mode", 3}, {"lsb", 1}}), system);
  }
  if (!file.starts_with("i2c-")) return nullptr;
  const BusOptions options =
      read_options(parts, {{"address", kUnset}, {"address7", kUnset}, {"address8", kUnset}});
  return std::make_unique<I2cPort>(path, choose_address(options), system);
}

}  // namespace edipc
