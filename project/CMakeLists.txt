edipc_library(PUBLIC edipc_compiler nlohmann_json::nlohmann_json)
