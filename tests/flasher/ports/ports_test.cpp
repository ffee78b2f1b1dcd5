#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>

#include "flasher/ports/bus_ports.h"
#include "flasher/ports/port_list.h"
#include "flasher/ports/telnet.h"
#include "tests/flasher/bench.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

/// The kernel's side of spidev and i2c-dev, with a virtual display on the bus.
class FakeKernel : public SystemCalls {
 public:
  int open_exclusively(const std::string& path, std::optional<int> /*address*/) override {
    opened = path;
    errno = open_error;
    return open_error == 0 ? 3 : -1;
  }
  void close(int /*file*/) override { opened = "closed"; }

  int ioctl(int /*file*/, unsigned long request, void* argument) override {
    display.advance(steady_now() - std::exchange(last_call_, steady_now()));
    if (request == SPI_IOC_WR_MODE) mode = *static_cast<std::uint8_t*>(argument);
    if (request == SPI_IOC_MESSAGE(1)) spi(*static_cast<spi_ioc_transfer*>(argument));
    return request == I2C_RDWR ? i2c(*static_cast<i2c_rdwr_ioctl_data*>(argument)->msgs) : 0;
  }

  sim::Display display{require_device("eDIP240")};
  std::string opened;
  int open_error = 0;
  int mode = -1;
  int address = -1;

 private:
  static std::uint8_t low_bit_first(std::uint8_t byte) {
    int turned = 0;
    for (int bit = 0; bit < 8; ++bit) turned = turned << 1 | (byte >> bit & 1);
    return static_cast<std::uint8_t>(turned);
  }

  std::uint8_t next_byte() {
    append(output_, end_.take_output());
    if (output_.empty()) return 0xFF;
    const std::uint8_t byte = output_[0];
    output_.erase(output_.begin());
    return byte;
  }

  void spi(const spi_ioc_transfer& transfer) {
    // This display is an eDIP240, which takes 100 kHz without pauses.
    EXPECT_GE(transfer.delay_usecs, transfer.speed_hz > 100'000 ? 100 : 6);
    EXPECT_EQ(transfer.len, 1);
    const Bytes sent{low_bit_first(*reinterpret_cast<std::uint8_t*>(transfer.tx_buf))};
    *reinterpret_cast<std::uint8_t*>(transfer.rx_buf) = low_bit_first(next_byte());
    end_.receive(sent);
  }

  int i2c(const i2c_msg& message) {
    address = message.addr;
    errno = ENXIO;
    if (message.addr != 0x6F || display.deaf()) return -1;
    if (message.flags == I2C_M_RD) {
      EXPECT_EQ(message.len, 1);
      *message.buf = next_byte();
    } else {
      end_.receive({message.buf, message.len});
    }
    return 1;
  }

  sim::SerialEnd end_{display, {}};
  Bytes output_;
  Duration last_call_ = steady_now();
};

TEST(BusPorts, FlashThroughTheSystemCalls) {
  const Upload upload = upload_of(filler_program("eDIP240", 300));
  for (const char* name :
       {"/dev/spidev0.1", "/dev/spidev0.1,hz=3000000", "/dev/i2c-1", "/dev/i2c-1,address=0xDE"}) {
    FakeKernel kernel;
    {
      const std::unique_ptr<Port> port = open_bus_port(name, kernel);
      EXPECT_THAT(name, testing::StartsWith(kernel.opened));
      Connection connection(*port, {});
      FlashReport report;
      flash(connection, {&upload}, report);
      EXPECT_EQ(report.result, FlashResult::kVerified);
    }
    EXPECT_EQ(kernel.display.flash_image(), upload.image);
    EXPECT_EQ(kernel.opened, "closed");
  }
}

TEST(BusPorts, TakeOptionsAndNameWhyTheyCannotOpen) {
  FakeKernel kernel;
  open_bus_port("/dev/spidev0.0,mode=1", kernel);
  EXPECT_EQ(kernel.mode, 1);
  EXPECT_THAT(error_of([&] { open_bus_port("/dev/spidev0.0,speed=1", kernel); }),
              HasSubstr("'speed=1' is no option"));
  kernel.open_error = EACCES;
  EXPECT_THAT(error_of([&] { open_bus_port("/dev/i2c-1", kernel); }),
              testing::ContainsRegex("no permission to open /dev/i2c-1.*group"));
  kernel.open_error = EBUSY;
  EXPECT_THAT(error_of([&] { open_bus_port("/dev/i2c-1", kernel); }), HasSubstr("port busy"));
}

TEST(BusPorts, RefuseWhatNoDisplayCanDoAndTellTheAddressFormsApart) {
  FakeKernel kernel;
  for (const std::string option : {"hz=3000001", "hz=0", "mode=4", "lsb=2"}) {
    EXPECT_THAT(error_of([&] { open_bus_port("/dev/spidev0.0," + option, kernel); }),
                HasSubstr("takes a number from"));
  }
  EXPECT_THAT(error_of([&] { open_bus_port("/dev/i2c-1,address=0x7E", kernel); }),
              HasSubstr("address8=0x7E"));
  for (const auto& [option, address, doubtful] : {std::tuple("address=0x1E", 0x1E, true),
                                                  {"address8=0x1E", 0x0F, false},
                                                  {"address7=0x1E", 0x1E, false},
                                                  {"address=0x6F", 0x6F, false}}) {
    const std::unique_ptr<Port> port = open_bus_port(std::string("/dev/i2c-1,") + option, kernel);
    port->write(Bytes{0});
    EXPECT_EQ(kernel.address, address);
    EXPECT_EQ(!port->caution().empty(), doubtful) << option;
  }
}

TEST(Telnet, FollowsTheRfcs) {
  Telnet telnet;
  telnet.take_output();
  EXPECT_EQ(telnet.receive(
                hex("41 FF FF FF FD 2C FF FB 01 FF FB 01 FF FA 2C 65 00 00 FF FF 00 FF F0 42")),
            hex("41 FF 42"));
  EXPECT_EQ(telnet.take_output(), hex("FF FE 01"));
  EXPECT_EQ(telnet.controls_port(), true);
  EXPECT_EQ(telnet.confirmed(Telnet::Setting::kBaudRate), hex("00 00 FF 00"));
}

TEST(BusPorts, TwoAddressesShareAnI2cBus) {
  const TempDir dev;
  const std::string bus = dev.write("i2c-1", "").string();
  const auto first = open_bus_port(bus + ",address=0x6E", real_system_calls());
  const auto second = open_bus_port(bus + ",address=0x6F", real_system_calls());
  EXPECT_THAT(error_of([&] { open_bus_port(bus + ",address8=0xDC", real_system_calls()); }),
              HasSubstr("port busy"));
}

/// An RFC 2217 server in front of a bench. `answer_to` gives the rate that it confirms, if any.
class FakeServer final : public Port {
 public:
  FakeServer(Bench& bench, std::function<std::optional<int>(int)> answer_to)
      : bench_(bench), answer_to_(std::move(answer_to)) {}

  [[nodiscard]] Kind kind() const override { return Kind::kNetwork; }
  [[nodiscard]] Duration now() const override { return bench_.now(); }
  void sleep(Duration time) override { bench_.sleep(time); }

  void write(ByteView bytes) override {
    const std::size_t request = as_text(bytes).find("\xFF\xFA\x2C\x01");
    if (request != std::string::npos) set_rate(ByteReader(bytes, request + 4).be(4));
    if (const Bytes data = decoder_.receive(bytes); !data.empty()) bench_.write(data);
  }
  Bytes read(std::size_t most, Duration timeout) override {
    if (!output_.empty()) return std::exchange(output_, {});
    Telnet encoder;
    encoder.take_output();
    encoder.send(bench_.read(most, timeout));
    return encoder.take_output();
  }

 private:
  void set_rate(std::uint32_t rate) {
    bench_.set_baud(static_cast<int>(rate));
    const std::optional<int> answer = answer_to_(static_cast<int>(rate));
    if (!answer) return;
    append(output_, hex("FF FA 2C 65"));
    append_le(output_, __builtin_bswap32(*answer), 4);
    append(output_, hex("FF F0"));
  }

  Bench& bench_;
  std::function<std::optional<int>(int)> answer_to_;
  Telnet decoder_;
  Bytes output_ = hex("FF FD 2C");
};

TEST(Rfc2217, NoAnswerAboutARateEndsTheSearch) {
  const std::vector<std::function<std::optional<int>(int)>> servers = {
      [](int rate) { return std::min(rate, 38400); }, [](int rate) { return rate + rate / 625; },
      [](int /*rate*/) { return std::nullopt; }};
  for (const auto& answer_to : servers) {
    for (const Search search : {Search::kThorough, Search::kSweep}) {
      Bench bench;
      bench.display_baud = 2400;
      const auto port = open_rfc2217_port(std::make_unique<FakeServer>(bench, answer_to));
      EXPECT_EQ(Connection(*port, {.search = search}).baud(), 2400);
    }
  }
}

TEST(PortList, NamesAChannelOfAnAdapter) {
  const TempDir sysfs;
  sysfs.write("devices/usb/idVendor", "0403\n");
  sysfs.write("devices/usb/serial", "FT4\n");
  for (const std::string number : {"0", "1"}) {
    const Path interface = "devices/usb/1." + number;
    sysfs.write(interface / "bInterfaceNumber", '0' + number + '\n');
    sysfs.write(interface / "port/port_number", "0\n");
    sysfs.write("class/tty/ttyUSB" + number + "/dev", "");
    std::filesystem::create_symlink(sysfs / interface / "port",
                                    sysfs / ("class/tty/ttyUSB" + number + "/device"));
  }
  EXPECT_EQ(choose_port("usb:FT4,channel=b", sysfs.path()), "/dev/ttyUSB1");
  EXPECT_THAT(error_of([&] { choose_port("usb:FT4", sysfs.path()); }), HasSubstr("channel=A"));
  for (const char* id : {R"(FTDIBUS\VID_0403+PID_6011+FT4C\0000)",
                         R"(USB\VID_10C4&PID_EA71&MI_02\6&1B2C3D&0&0002)"}) {
    PortInfo port;
    read_instance_id(id, port);
    EXPECT_EQ(port.channel, 'C') << id;
  }
}

TEST(PortList, ChoosesByUsbIdSerialNumberOrProduct) {
  const TempDir sysfs;
  for (const std::string unit : {"0", "1"}) {
    const Path usb = "devices/usb" + unit;
    sysfs.write(usb / "idVendor", "0403\n");
    sysfs.write(usb / "idProduct", "600" + unit + '\n');
    sysfs.write(usb / "serial", "A" + unit + '\n');
    sysfs.write(usb / "product", unit == "0" ? "EA eDIP Programmer\n" : "Other Programmer\n");
    sysfs.write(usb / "interface/port/uevent", "");
    sysfs.write("class/tty/ttyUSB" + unit + "/dev", "");
    std::filesystem::create_symlink(sysfs / usb / "interface/port",
                                    sysfs / ("class/tty/ttyUSB" + unit + "/device"));
  }
  sysfs.write("class/tty/tty0/dev", "");
  EXPECT_EQ(list_ports(sysfs.path()).size(), 2);
  EXPECT_EQ(choose_port("usb:0403:6001", sysfs.path()), "/dev/ttyUSB1");
  EXPECT_EQ(choose_port("usb:a1", sysfs.path()), "/dev/ttyUSB1");
  EXPECT_EQ(choose_port("usb:edip programmer", sysfs.path()), "/dev/ttyUSB0");
  EXPECT_EQ(choose_port("COM3", sysfs.path()), "/dev/ttyS2");
  EXPECT_THAT(error_of([&] { choose_port("usb:Programmer", sysfs.path()); }),
              HasSubstr("matches /dev/ttyUSB0 and /dev/ttyUSB1"));
}

TEST(WindowsPorts, AreNamedByTheirInstanceIds) {
  const auto named = [](std::string_view id) {
    PortInfo port;
    read_instance_id(id, port);
    return port.usb_id + ' ' + port.serial;
  };
  EXPECT_EQ(named(R"(FTDIBUS\VID_0403+PID_6001+A50285BIA\0000)"), "0403:6001 A50285BI");
  EXPECT_EQ(named(R"(FTDIBUS\VID_0403+PID_6010+5&2F0C1D&0&2&1\0000)"), "0403:6010 ");
  EXPECT_EQ(named(R"(USB\VID_10C4&PID_EA60\0001)"), "10c4:ea60 0001");
  EXPECT_EQ(named(R"(USB\VID_1A86&PID_7523&MI_00\6&1B2C3D&0&0000)"), "1a86:7523 ");
  EXPECT_EQ(named(R"(ACPI\PNP0501\1)"), " ");
  EXPECT_THAT(latency_hint({.path = "COM12", .latency_milliseconds = 16}), HasSubstr("COM12"));
  EXPECT_EQ(latency_hint({.path = "COM12", .latency_milliseconds = 1}), "");
}

}  // namespace
}  // namespace edipc::test
