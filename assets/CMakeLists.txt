find_package(PNG REQUIRED)
find_package(JPEG REQUIRED)
find_package(GIF REQUIRED)
find_package(Freetype REQUIRED)
find_package(Fontconfig REQUIRED)
edipc_library(PUBLIC edipc_support
  PRIVATE PNG::PNG JPEG::JPEG GIF::GIF Freetype::Freetype Fontconfig::Fontconfig)
add_subdirectory(standins)
