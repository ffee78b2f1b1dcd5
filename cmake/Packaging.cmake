# The installed program, and the .deb.
include(cmake/InstallCommon.cmake)

foreach(topic_and_file man:edipc.1 bash:edipc.bash zsh:_edipc)
  string(REPLACE ":" ";" pair ${topic_and_file})
  list(GET pair 0 topic)
  list(GET pair 1 file)
  add_custom_command(OUTPUT manual/${file} COMMAND edipc manual ${topic} -o manual/${file} DEPENDS edipc)
  list(APPEND manual_files manual/${file})
endforeach()
add_custom_target(manual ALL DEPENDS ${manual_files})

edipc_install(${CMAKE_INSTALL_BINDIR} ${CMAKE_INSTALL_DOCDIR} lib/cmake/edipc)
install(TARGETS edipc_web DESTINATION ${EDIPC_INSTALL_MODULEDIR})
install(FILES ${PROJECT_BINARY_DIR}/manual/edipc.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/manual/edipc.bash RENAME edipc
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${PROJECT_BINARY_DIR}/manual/_edipc DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
# It is there if scripts/package-vscode has run, which needs npm.
install(FILES ${PROJECT_BINARY_DIR}/edipc.vsix DESTINATION ${CMAKE_INSTALL_DOCDIR}/editors OPTIONAL)
# The stand-in fonts are derived from these packages, whose licences must go with them.
foreach(package xfonts-base fonts-liberation2 fonts-dejavu-core)
  install(FILES /usr/share/doc/${package}/copyright RENAME ${package}.txt OPTIONAL
    DESTINATION ${CMAKE_INSTALL_DOCDIR}/font-licences)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The edipc authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Liberation has the metrics of Arial, Times New Roman and Courier New, which old projects name.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-liberation2, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Builds .KMC projects into .DF and .EEP files, converts their fonts and pictures,\npreviews their screens and flashes them.")
include(CPack)
