include(CMakePackageConfigHelpers)

# What both the .deb and a download hold: the program, its manual and samples, the plugin for Neovim,
# and the CMake package.
function(edipc_install program_folder docs_folder package_folder)
  write_basic_package_version_file(edipcConfigVersion.cmake COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
  install(TARGETS edipc EXPORT edipc DESTINATION ${program_folder})
  install(EXPORT edipc NAMESPACE edipc:: FILE edipcTargets.cmake DESTINATION ${package_folder})
  install(FILES cmake/edipcConfig.cmake ${PROJECT_BINARY_DIR}/edipcConfigVersion.cmake DESTINATION ${package_folder})
  install(FILES README.md LICENSE DESTINATION ${docs_folder})
  install(DIRECTORY editors/nvim DESTINATION ${docs_folder}/editors)
  install(DIRECTORY docs samples DESTINATION ${docs_folder} REGEX "\\.(DF|EEP|diff\\.png)$" EXCLUDE)
endfunction()
