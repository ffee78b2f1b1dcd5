# The targets library::*, from the Debian 12 sources that scripts/fetch-libraries has unpacked.
# Each has the options of Debian's own build, as far as they touch a result.
add_compile_options(-w)

# Sources are patterns, and like the include folders are relative to the package.
function(bundle name package)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "EXCEPT" "SOURCES;INCLUDE;DEFINE;USERS_DEFINE;USES")
  list(TRANSFORM arg_SOURCES PREPEND ${EDIPC_BUNDLED}/${package}/)
  list(TRANSFORM arg_INCLUDE PREPEND ${EDIPC_BUNDLED}/${package}/)
  file(GLOB sources ${arg_SOURCES})
  if(arg_EXCEPT)
    list(FILTER sources EXCLUDE REGEX "/(${arg_EXCEPT})[^/]*$")
  endif()
  add_library(${name} STATIC ${sources})
  add_library(library::${name} ALIAS ${name})
  target_include_directories(${name} SYSTEM PUBLIC ${arg_INCLUDE} ${CMAKE_CURRENT_BINARY_DIR}/${name})
  target_compile_definitions(${name} PRIVATE ${arg_DEFINE} PUBLIC ${arg_USERS_DEFINE})
  target_link_libraries(${name} PUBLIC ${arg_USES})
endfunction()

# Only these may come from /usr/include: the rest of it is for the machine that builds.
function(bundle_headers name)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${name})
  foreach(header IN LISTS ARGN)
    cmake_path(GET header FILENAME link)
    file(CREATE_LINK ${header} ${CMAKE_CURRENT_BINARY_DIR}/${name}/${link} SYMBOLIC)
  endforeach()
  add_library(${name} INTERFACE)
  add_library(library::${name} ALIAS ${name})
  target_include_directories(${name} SYSTEM INTERFACE ${CMAKE_CURRENT_BINARY_DIR}/${name})
endfunction()

bundle_headers(asio /usr/include/asio /usr/include/asio.hpp)
bundle_headers(cli11 /usr/include/CLI)
bundle_headers(json /usr/include/nlohmann)
bundle_headers(pegtl /usr/include/tao)
bundle_headers(httplib ${EDIPC_BUNDLED}/cpp-httplib/httplib.h)
# font_finder_bundled.cpp does without it.
bundle_headers(fontconfig)
if(WIN32)
  target_link_libraries(asio INTERFACE ws2_32 mswsock)
  target_link_libraries(httplib INTERFACE ws2_32)
endif()

bundle(fmt fmtlib SOURCES src/format.cc INCLUDE include)
bundle(utf8proc utf8proc SOURCES utf8proc.c INCLUDE . USERS_DEFINE UTF8PROC_STATIC)
bundle(zlib zlib SOURCES *.c EXCEPT gz INCLUDE .)
bundle(deflate libdeflate SOURCES lib/*.c lib/*/*.c INCLUDE .)
bundle(brotli brotli SOURCES c/common/*.c c/dec/*.c INCLUDE c/include)
bundle(gif giflib SOURCES *gif_lib.c gif_err.c gif_hash.c gifalloc.c openbsd-reallocarray.c INCLUDE .)
bundle(lcms lcms2 SOURCES src/*.c INCLUDE include USES Threads::Threads)

# All three systems are little-endian. Windows has a source of random numbers that needs no setting.
file(CONFIGURE OUTPUT expat/expat_config.h CONTENT
  "#define BYTEORDER 1234\n#define XML_CONTEXT_BYTES 1024\n#define XML_GE 1\n#define XML_DEV_URANDOM\n")
bundle(expat expat SOURCES expat/lib/xmlparse.c expat/lib/xmlrole.c expat/lib/xmltok.c INCLUDE expat/lib
  USERS_DEFINE XML_STATIC)

# zlib's source has minizip too.
bundle(minizip zlib SOURCES contrib/minizip/unzip.c contrib/minizip/ioapi.c INCLUDE contrib USES zlib
  DEFINE NOUNCRYPT)
target_compile_options(expat PRIVATE -O1)

file(CONFIGURE OUTPUT md/config.h CONTENT "")
bundle(md libmd SOURCES src/sha2.c INCLUDE include)

configure_file(${EDIPC_BUNDLED}/libpng1.6/scripts/pnglibconf.h.prebuilt png/pnglibconf.h COPYONLY)
bundle(png libpng1.6 SOURCES png*.c arm/*.c intel/*.c EXCEPT pngtest INCLUDE . DEFINE PNG_INTEL_SSE USES zlib)

set(SIZEOF_INT 4)
configure_file(${EDIPC_BUNDLED}/fribidi/lib/fribidi-config.h.in fribidi/fribidi-config.h @ONLY)
bundle(fribidi fribidi SOURCES lib/*.c EXCEPT fribidi-char-sets INCLUDE lib
  DEFINE HAVE_STDLIB_H HAVE_STRING_H HAVE_STRINGIZE STDC_HEADERS USERS_DEFINE FRIBIDI_LIB_STATIC)

set(parts system init debug base bbox bdf bitmap glyph mm synth winfnt)
list(TRANSFORM parts REPLACE ".+" "src/base/ft\\0.c")
set(modules autofit bdf cff pcf pfr psaux pshinter psnames raster sdf sfnt smooth svg truetype type1 type42)
list(TRANSFORM modules REPLACE ".+" "src/\\0/\\0.c")
bundle(freetype freetype INCLUDE include USES png brotli
  SOURCES ${parts} ${modules} src/cid/type1cid.c src/gzip/ftgzip.c src/lzw/ftlzw.c src/winfonts/winfnt.c
  DEFINE FT2_BUILD_LIBRARY FT_CONFIG_OPTION_SYSTEM_ZLIB FT_CONFIG_OPTION_USE_PNG FT_CONFIG_OPTION_USE_BROTLI)

bundle(harfbuzz harfbuzz SOURCES src/harfbuzz.cc INCLUDE src USES freetype
  DEFINE HAVE_FREETYPE HAVE_FT_GET_VAR_BLEND_COORDINATES HAVE_FT_SET_VAR_BLEND_COORDINATES
    HAVE_FT_DONE_MM_VAR HAVE_FT_GET_TRANSFORM HB_NO_GETENV HB_NO_SETLOCALE HB_NO_OPEN)
target_compile_options(harfbuzz PRIVATE -O1 -fno-exceptions -fno-rtti)

# Its own build knows its assembly code, and refuses to be a subdirectory.
include(ExternalProject)
set(jpeg_folder ${CMAKE_CURRENT_BINARY_DIR}/jpeg)
ExternalProject_Add(jpeg_build
  SOURCE_DIR ${EDIPC_BUNDLED}/libjpeg-turbo BINARY_DIR ${jpeg_folder}
  CMAKE_ARGS --toolchain ${CMAKE_TOOLCHAIN_FILE} -DCMAKE_BUILD_TYPE=Release -DCMAKE_C_FLAGS=-ffunction-sections
    -DENABLE_SHARED=OFF -DWITH_TURBOJPEG=OFF -DREQUIRE_SIMD=ON -DCMAKE_INSTALL_PREFIX=${jpeg_folder}
  BUILD_COMMAND ${CMAKE_COMMAND} --build . --target jpeg-static
  INSTALL_COMMAND "" BUILD_BYPRODUCTS ${jpeg_folder}/libjpeg.a
  LOG_CONFIGURE ON LOG_BUILD ON LOG_OUTPUT_ON_FAILURE ON)
bundle_headers(jpeg)
target_include_directories(jpeg SYSTEM INTERFACE ${EDIPC_BUNDLED}/libjpeg-turbo)
target_link_libraries(jpeg INTERFACE ${jpeg_folder}/libjpeg.a)
add_dependencies(jpeg jpeg_build)
