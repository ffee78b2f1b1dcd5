edipc_library(PUBLIC edipc_assets PRIVATE nlohmann_json::nlohmann_json)
