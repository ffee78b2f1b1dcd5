#include <fcntl.h>
#include <fmt/core.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <sys/file.h>
#include <sys/ioctl.h>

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

using BusOptions = std::map<std::string, int>;

class RealSystemCalls final : public SystemCalls {
 public:
  int open_exclusively(const std::string& path) override {
    const int file = ::open(path.c_str(), O_RDWR | O_CLOEXEC);
    if (file < 0 || ::flock(file, LOCK_EX | LOCK_NB) == 0) return file;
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
  BusPort(const std::string& path, SystemCalls& system)
      : system_(system), file_(system.open_exclusively(path)) {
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
      : BusPort(path, system), hertz_(options.at("hz")), lsb_first_(options.at("lsb") != 0) {
    auto mode = static_cast<std::uint8_t>(options.at("mode") & 3);
    if (!try_call(SPI_IOC_WR_MODE, &mode)) fail();
  }

  void write(ByteView bytes) override {
    for (; !bytes.empty(); bytes = bytes.subspan(std::min(bytes.size(), kLongestTransfer))) {
      Bytes data = to_bytes(bytes.first(std::min(bytes.size(), kLongestTransfer)));
      transfer(data);
    }
  }

 private:
  static constexpr std::size_t kLongestTransfer = 4096;

  std::uint8_t read_byte() override {
    Bytes data{kIdle};
    transfer(data);
    return data[0];
  }

  // Bits are turned round here, because many controllers cannot send the low one first.
  void order_bits(Bytes& data) const {
    for (std::uint8_t& byte : data) {
      unsigned turned = 0;
      for (int bit = 0; bit < 8; ++bit) turned |= (byte >> bit & 1U) << (7 - bit);
      if (lsb_first_) byte = static_cast<std::uint8_t>(turned);
    }
  }

  void transfer(Bytes& data) const {
    order_bits(data);
    spi_ioc_transfer message{};
    message.tx_buf = message.rx_buf = reinterpret_cast<std::uintptr_t>(data.data());
    message.len = static_cast<std::uint32_t>(data.size());
    message.speed_hz = hertz_;
    message.bits_per_word = 8;
    message.delay_usecs = kPauseMicroseconds;
    if (!try_call(SPI_IOC_MESSAGE(1), &message)) fail();
    order_bits(data);
  }

  std::uint32_t hertz_;
  bool lsb_first_;
};

class I2cPort final : public BusPort {
 public:
  I2cPort(const std::string& path, int address, SystemCalls& system)
      // The data sheets give addresses with the read bit, as in $DE.
      : BusPort(path, system),
        address_(static_cast<std::uint16_t>(address > 0x7F ? address >> 1 : address)) {}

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
    i2c_msg message{address_, flags, static_cast<std::uint16_t>(data.size()), data.data()};
    i2c_rdwr_ioctl_data messages{&message, 1};
    // A display that does not acknowledge, as while it restarts, is silent and not broken.
    if (!try_call(I2C_RDWR, &messages) && errno != ENXIO && errno != EREMOTEIO && errno != EIO)
      fail();
  }

  std::uint16_t address_;
};

BusOptions read_options(const std::vector<std::string_view>& parts, BusOptions options) {
  for (std::size_t i = 1; i < parts.size(); ++i) {
    const std::vector<std::string_view> sides = split(parts[i], '=');
    const std::optional<int> value = parse_number(sides.back());
    const auto option = options.find(std::string(sides[0]));
    if (sides.size() != 2 || !value || *value < 0 || option == options.end()) {
      throw UsageError(fmt::format("'{}' is no option of this port", parts[i]),
                       "write /dev/spidev0.0,hz=100000,mode=3,lsb=1 or /dev/i2c-1,address=0x6F");
    }
    option->second = *value;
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
  return std::make_unique<I2cPort>(path, read_options(parts, {{"address", 0x6F}}).at("address"),
                                   system);
}

}  // namespace edipc
