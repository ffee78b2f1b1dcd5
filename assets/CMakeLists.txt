find_package(PNG REQUIRED)
find_package(JPEG REQUIRED)
find_package(GIF REQUIRED)
find_package(Freetype REQUIRED)
find_package(Fontconfig REQUIRED)
pkg_check_modules(DEFLATE REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(SHAPING REQUIRED IMPORTED_TARGET harfbuzz fribidi libutf8proc)
pkg_check_modules(LCMS REQUIRED IMPORTED_TARGET lcms2)
edipc_library(EXCEPT standins/ FAST PUBLIC edipc_support
  PRIVATE PNG::PNG PkgConfig::DEFLATE JPEG::JPEG GIF::GIF Freetype::Freetype Fontconfig::Fontconfig
    PkgConfig::SHAPING PkgConfig::LCMS nlohmann_json::nlohmann_json)
add_subdirectory(standins)
