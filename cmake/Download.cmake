# The folder that a download unpacks to, with the licence of everything that the program carries.
include(cmake/InstallCommon.cmake)
edipc_install(. . cmake)
install(FILES ${EDIPC_HOST_BUILD}/edipc.vsix DESTINATION editors)

set(contents "edipc ${PROJECT_VERSION} carries code or data from these Debian 12 source packages.\n\n")

file(GLOB changelogs ${EDIPC_BUNDLED}/*/debian/changelog)
foreach(changelog IN LISTS changelogs)
  file(STRINGS ${changelog} heading LIMIT_COUNT 1)
  string(REGEX MATCH "^([^ ]+) \\(([^)]+)\\)" heading "${heading}")
  string(APPEND contents "${CMAKE_MATCH_1} ${CMAKE_MATCH_2}\n")
  install(FILES ${EDIPC_BUNDLED}/${CMAKE_MATCH_1}/debian/copyright RENAME ${CMAKE_MATCH_1}.txt DESTINATION licences)
endforeach()

# The code pages come from libc6 on every system.
set(packages libasio-dev libcli11-dev nlohmann-json3-dev tao-pegtl-dev
  xfonts-base fonts-liberation2 fonts-dejavu-core fonts-wqy-microhei libc6 libunibreak-dev)
if(WIN32)
  list(APPEND packages mingw-w64-common gcc-mingw-w64-base)
elseif(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
  list(APPEND packages libc6-arm64-cross gcc-12-aarch64-linux-gnu-base)
else()
  list(APPEND packages gcc-12-base)
endif()
foreach(package IN LISTS packages)
  execute_process(COMMAND dpkg-query -W -f "\${source:Package};\${source:Version};" ${package}
    OUTPUT_VARIABLE origin COMMAND_ERROR_IS_FATAL ANY)
  list(POP_FRONT origin name version)
  string(APPEND contents "${name} ${version}\n")
  file(REAL_PATH /usr/share/doc/${package}/copyright copyright)
  install(FILES ${copyright} RENAME ${name}.txt DESTINATION licences)
endforeach()

foreach(licence Apache-2.0 GPL-2 GPL-3 LGPL-2 LGPL-2.1 LGPL-3)
  install(FILES /usr/share/common-licenses/${licence} RENAME ${licence}.txt DESTINATION licences/common-licenses)
endforeach()

file(CONFIGURE OUTPUT licences.txt @ONLY CONTENT [[
@contents@
Each has its terms in this folder. Where those name /usr/share/common-licenses, read common-licenses/.
FreeType is used under the FreeType License, and WenQuanYi Micro Hei under the Apache License 2.0.

Portions of this software are copyright The FreeType Project (www.freetype.org). All rights reserved.
This software is based in part on the work of the Independent JPEG Group.

FriBidi and glibc are under the LGPL 2.1 or later. `apt-get source` gives their sources on Debian 12,
and scripts/release in edipc's source links the program again, with any changes to them.
]])
install(FILES ${PROJECT_BINARY_DIR}/licences.txt RENAME README.txt DESTINATION licences)
