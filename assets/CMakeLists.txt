edipc_library(EXCEPT standins/ FAST PUBLIC edipc_support
  PRIVATE library::png library::deflate library::jpeg library::gif library::lcms library::json
    library::freetype library::fontconfig library::harfbuzz library::fribidi library::utf8proc)
if(EDIPC_BUNDLED)
  edipc_build_fonts_in(edipc_assets)
endif()
add_subdirectory(standins)
