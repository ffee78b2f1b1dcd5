#include <fmt/core.h>

#include <algorithm>

#include "flasher/ports/port.h"
#include "flasher/ports/port_list.h"
#include "support/os/fine_waits.h"
#include "support/os/win32.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr std::string_view kDevicePrefix = R"(\\.\)";

DWORD milliseconds_of(Duration time) {
  return static_cast<DWORD>(std::clamp<std::int64_t>(
      std::chrono::ceil<std::chrono::milliseconds>(time).count(), 0, MAXLONG));
}

class ComPort final : public Port {
 public:
  explicit ComPort(const std::string& name) : name_(name) {
    // Without the prefix, COM10 would be a file.
    if (name_.starts_with(kDevicePrefix)) name_.erase(0, kDevicePrefix.size());
    if (name_.ends_with(':')) name_.pop_back();
    file_ = win32::own(CreateFileW(win32::widen(std::string(kDevicePrefix) + name_).c_str(),
                                   GENERIC_READ | GENERIC_WRITE, 0, nullptr, OPEN_EXISTING, 0,
                                   nullptr));
    if (!file_) refuse();
    mode_.DCBlength = sizeof mode_;
    if (GetCommState(file_.get(), &mode_) == 0) refuse_port(name_, ENOTTY);
    constexpr DWORD kQueueBytes = 65536;
    SetupComm(file_.get(), kQueueBytes, kSystemBuffer);
    mode_.ByteSize = 8;
    mode_.Parity = NOPARITY;
    mode_.StopBits = ONESTOPBIT;
    mode_.fBinary = TRUE;
    mode_.fParity = mode_.fOutxCtsFlow = mode_.fOutxDsrFlow = mode_.fDsrSensitivity = FALSE;
    mode_.fOutX = mode_.fInX = mode_.fErrorChar = mode_.fNull = mode_.fAbortOnError = FALSE;
    // Neither is used, but SetCommState refuses equal ones, and some drivers start with two zeros.
    mode_.XonChar = 0x11;
    mode_.XoffChar = 0x13;
    mode_.fDtrControl = DTR_CONTROL_ENABLE;
    mode_.fRtsControl = RTS_CONTROL_ENABLE;
    SetCommState(file_.get(), &mode_);
    PurgeComm(file_.get(), PURGE_RXCLEAR);
  }
  ~ComPort() override {
    // Some drivers drop unsent bytes on closing, but a stalled line never takes them.
    if (stalled_ || !drain()) PurgeComm(file_.get(), PURGE_TXCLEAR);
  }

  [[nodiscard]] Kind kind() const override { return Kind::kSerial; }

  void write(ByteView bytes) override {
    set_timeouts(timeouts_.ReadTotalTimeoutConstant);
    for (DWORD count = 0; !bytes.empty(); bytes = bytes.subspan(count)) {
      const auto piece = static_cast<DWORD>(std::min(bytes.size(), kWritePiece));
      check(WriteFile(file_.get(), bytes.data(), piece, &count, nullptr));
      stalled_ = count < piece;
      if (stalled_) refuse_stalled_port();
    }
  }

  Bytes read(std::size_t most, Duration timeout) override {
    set_timeouts(milliseconds_of(timeout));
    Bytes bytes(std::min<std::size_t>(most, 4096));
    DWORD count = 0;
    check(ReadFile(file_.get(), bytes.data(), static_cast<DWORD>(bytes.size()), &count, nullptr));
    bytes.resize(count);
    return bytes;
  }

  void set_baud(int baud) override {
    DCB mode = mode_;
    mode.BaudRate = baud;
    if (apply(mode)) return;
    // An adapter that was unplugged refuses every call.
    if (GetCommState(file_.get(), &mode) == 0) refuse_lost_port(win32::last_error().message());
    throw UnsupportedRate(fmt::format("the port cannot run at {} baud", baud));
  }

  void set_handshake(bool on) override {
    DCB mode = mode_;
    mode.fOutxCtsFlow = on ? TRUE : FALSE;
    mode.fRtsControl = on ? RTS_CONTROL_HANDSHAKE : RTS_CONTROL_ENABLE;
    if (!apply(mode)) throw LinkError("the port has no RTS/CTS handshake", "give --no-rtscts");
  }

  [[nodiscard]] std::string hint() const override {
    for (const PortInfo& port : list_ports()) {
      if (equals_ignoring_case(port.path, name_)) return latency_hint(port);
    }
    return {};
  }

 private:
  [[noreturn]] void refuse() const {
    const std::error_code cause = win32::last_error();
    // Windows gives a port to one program only, and denies it to the next.
    if (cause.value() == ERROR_ACCESS_DENIED || cause.value() == ERROR_SHARING_VIOLATION)
      refuse_port(name_, EBUSY);
    throw LinkError(fmt::format("cannot open {}: {}", name_, cause.message()),
                    "`edipc ports` lists the ports");
  }

  static void check(BOOL success) {
    if (success == 0 && GetLastError() != ERROR_TIMEOUT && GetLastError() != ERROR_SEM_TIMEOUT)
      refuse_lost_port(win32::last_error().message());
  }

  bool apply(DCB mode) {
    if (SetCommState(file_.get(), &mode) == 0) return false;
    mode_ = mode;
    return true;
  }

  // With the first two at their greatest, a read returns as soon as there is one byte.
  void set_timeouts(DWORD read_milliseconds) {
    const DWORD write_milliseconds =
        milliseconds_of(write_timeout(static_cast<int>(mode_.BaudRate)));
    if (read_milliseconds == timeouts_.ReadTotalTimeoutConstant &&
        write_milliseconds == timeouts_.WriteTotalTimeoutConstant)
      return;
    timeouts_ = {MAXDWORD, read_milliseconds > 0 ? MAXDWORD : 0, read_milliseconds, 0,
                 write_milliseconds};
    check(SetCommTimeouts(file_.get(), &timeouts_));
  }

  // FlushFileBuffers would wait for ever if CTS stays low.
  bool drain() {
    const Duration deadline = now() + write_timeout(static_cast<int>(mode_.BaudRate));
    COMSTAT state{};
    DWORD errors = 0;
    while (ClearCommError(file_.get(), &errors, &state) != 0 && state.cbOutQue > 0 &&
           now() < deadline)
      Sleep(1);
    return state.cbOutQue == 0;
  }

  os::FineWaits fine_waits_;
  std::string name_;
  win32::Handle file_ = win32::own(nullptr);
  DCB mode_{};
  COMMTIMEOUTS timeouts_{};
  bool stalled_ = false;
};

}  // namespace

std::unique_ptr<Port> open_local_port(const std::string& name) {
  if (name.starts_with("/dev/")) {
    throw UnusablePort(
        fmt::format("{} is a Linux name; Windows has COM ports, and no SPI or I2C", name),
        "`edipc ports` lists the ports");
  }
  return std::make_unique<ComPort>(name);
}

}  // namespace edipc
