function(edipc_find_font_folder variable file package)
  find_path(${variable} ${file} NO_DEFAULT_PATH
    PATHS /usr/share/fonts /usr/local/share/fonts
    PATH_SUFFIXES X11/misc truetype/liberation2 truetype/liberation truetype/dejavu truetype/wqy)
  if(NOT ${variable})
    message(FATAL_ERROR "${file} is missing: install ${package}, or set ${variable}")
  endif()
endfunction()

# Defines built_in_fonts() for the target. The files go in as they are, so that they cost no time
# until one is used.
function(edipc_build_fonts_in target)
  edipc_find_font_folder(EDIPC_LIBERATION_FONTS LiberationSans-Bold.ttf fonts-liberation2)
  edipc_find_font_folder(EDIPC_DEJAVU_OBLIQUES DejaVuSans-Oblique.ttf fonts-dejavu-extra)
  edipc_find_font_folder(EDIPC_CHINESE_FONTS wqy-microhei.ttc fonts-wqy-microhei)
  set(count 0)
  macro(add_font family style path)
    cmake_path(SET file ${path})
    cmake_path(GET file FILENAME name)
    file(SIZE ${file} size)
    string(APPEND data "asm(\".section \" SECTION \"\\n.balign 16\\nedipc_font_${count}: .incbin \\\"${file}\\\"\\n.text\");\n"
      "extern \"C\" const std::uint8_t edipc_font_${count}[];\n")
    string(APPEND table "    {\"${family}\", {${style}}, \"${name}\", {edipc_font_${count}, ${size}}},\n")
    math(EXPR count "${count} + 1")
  endmacro()
  macro(add_family family stem regular italic)
    add_font(${family} "" ${stem}${regular}.ttf)
    add_font(${family} ".bold = true" ${stem}-Bold.ttf)
    add_font(${family} ".italic = true" ${stem}-${italic}.ttf)
    add_font(${family} "true, true" ${stem}-Bold${italic}.ttf)
  endmacro()
  add_family("DejaVu Sans" ${EDIPC_DEJAVU_OBLIQUES}/DejaVuSans "" Oblique)
  add_family("DejaVu Sans Mono" ${EDIPC_DEJAVU_OBLIQUES}/DejaVuSansMono "" Oblique)
  foreach(kind Sans Serif Mono)
    add_family("Liberation ${kind}" ${EDIPC_LIBERATION_FONTS}/Liberation${kind} -Regular Italic)
  endforeach()
  add_font("WenQuanYi Micro Hei" "" ${EDIPC_CHINESE_FONTS}/wqy-microhei.ttc)

  file(CONFIGURE OUTPUT built_in_fonts.cpp @ONLY CONTENT [[
#include "assets/fonts/font_catalogue.h"
#ifdef _WIN32
#define SECTION ".rdata,\"dr\""
#else
#define SECTION ".rodata.fonts,\"a\""
#endif
@data@
namespace edipc {
constexpr BuiltInFont kBuiltInFonts[] = {
@table@};
std::span<const BuiltInFont> built_in_fonts() { return kBuiltInFonts; }
}
]])
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/built_in_fonts.cpp)
endfunction()
