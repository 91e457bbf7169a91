# What `cmake --install` puts in place, and the .deb that `cpack` makes of it.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(made "${PROJECT_BINARY_DIR}/package")
set(here "${CMAKE_CURRENT_LIST_DIR}")

install(TARGETS kerato kerato-tools keratod)
install(TARGETS libkerato EXPORT KeratoConfig)
install(DIRECTORY solver/include/kerato TYPE INCLUDE)
install(EXPORT KeratoConfig NAMESPACE Kerato:: DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/Kerato)
write_basic_package_version_file("${made}/KeratoConfigVersion.cmake" COMPATIBILITY AnyNewerVersion)
install(FILES "${made}/KeratoConfigVersion.cmake" DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/Kerato)

# The prefix may be chosen as late as the installation, so no file holds it.
file(RELATIVE_PATH up_to_prefix "/${CMAKE_INSTALL_LIBDIR}/pkgconfig" "/")
configure_file("${here}/kerato.pc.in" "${made}/kerato.pc" @ONLY)
install(FILES "${made}/kerato.pc" DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES docs/man/kerato.1 docs/man/keratod.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
foreach(program kerato keratod)
  install(FILES "${here}/completion.bash" RENAME ${program}
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()
install(FILES "${here}/keratod.service" DESTINATION lib/systemd/system)
install(FILES "${here}/kerato.sysusers" RENAME kerato.conf DESTINATION lib/sysusers.d)

install(DIRECTORY python/kerato DESTINATION lib/python3/dist-packages PATTERN __pycache__ EXCLUDE)

set(manual ${CMAKE_INSTALL_DATADIR}/doc/kerato)
install(FILES README.md CITATION.cff "${here}/keratod.conf" DESTINATION ${manual})
install(DIRECTORY docs DESTINATION ${manual} PATTERN make EXCLUDE PATTERN man EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME kerato)
set(CPACK_PACKAGE_CONTACT "The Kerato project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Simulation service for crawling cells that feel their substrate")
set(CPACK_PACKAGE_DESCRIPTION "The solver kerato, the daemon keratod with its dashboard, libkerato and the Python package.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
string(REPLACE ".so." "" cholmod_package "${CHOLMOD_SONAME}") # loaded by name, so no scan finds it
set(CPACK_DEBIAN_PACKAGE_DEPENDS "${cholmod_package}, libmuparser2v5, fonts-dejavu-core, libopenblas0, adduser")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, python3-numpy, python3-pandas, python3-scipy, python3-xarray")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS slurm-client)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${here}/postinst;${here}/prerm")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
