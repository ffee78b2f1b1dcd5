find_path(ASIO_INCLUDE_DIR asio.hpp REQUIRED)
edipc_library(PUBLIC edipc_backends PRIVATE nlohmann_json::nlohmann_json)
target_include_directories(edipc_flasher SYSTEM PRIVATE ${ASIO_INCLUDE_DIR})
