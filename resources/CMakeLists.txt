include(GNUInstallDirs)

# The programs look for selvage-cad beside themselves.
install(TARGETS selvage selvage-cli selvage-cad)
install(FILES desktop/selvage.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES desktop/selvage.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
install(FILES desktop/selvage.1 desktop/selvage-cli.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES icons/selvage.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/selvage)
install(FILES ../README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/selvage)
install(DIRECTORY ../docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/selvage)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME selvage)
set(CPACK_PACKAGE_CONTACT "The Selvage project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "surface modeller whose trimmed surfaces join exactly")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Draw, loft, trim and fair NURBS surfaces, close holes with curvature continuity,
and exchange STEP, IGES and meshes.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are loaded at run time, so no link names them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "qt6-qpa-plugins, libqt6svg6, libegl1, libegl-mesa0, libgl1, libgl1-mesa-dri, fonts-dejavu-core")
include(CPack)
