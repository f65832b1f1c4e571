# What `cmake --install` installs, and the Debian packages that `cpack` makes of it.
include(GNUInstallDirs)

function(install_program program component)
  add_custom_command(
    OUTPUT ${program}.1 ${program}.bash
    COMMAND ${program} --help=man > ${program}.1
    COMMAND ${program} --help=bash > ${program}.bash
    DEPENDS ${program})
  add_custom_target(${program}-manual ALL DEPENDS ${program}.1)
  install(TARGETS ${program} COMPONENT ${component})
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${program}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT ${component})
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${program}.bash RENAME ${program}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT ${component})
endfunction()

install_program(pond-server server)
install_program(pond-viewer viewer)
install_program(pondctl tools)
install(FILES millpond-server.service DESTINATION lib/systemd/system COMPONENT server)
install(FILES millpond-viewer@.service DESTINATION lib/systemd/user COMPONENT viewer)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/scenes DESTINATION ${CMAKE_INSTALL_DATADIR}/millpond COMPONENT server)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT tools)

configure_file(millpond.pc.in millpond.pc @ONLY)
install(TARGETS millpond LIBRARY DESTINATION lib COMPONENT library)
install(FILES ${PROJECT_SOURCE_DIR}/protocol/millpond.h TYPE INCLUDE COMPONENT library)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/millpond.pc DESTINATION lib/pkgconfig COMPONENT library)

set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Millpond project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "A shared pond: simulated water, streamed to many screens")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Opened at run time, so that no tool can find them. An edge server needs no EGL.
set(CPACK_DEBIAN_PACKAGE_DEPENDS libwebsockets-evlib-uv)
set(CPACK_DEBIAN_SERVER_PACKAGE_RECOMMENDS "libegl1, libegl-mesa0, libgl1-mesa-dri")
set(CPACK_DEBIAN_VIEWER_PACKAGE_RECOMMENDS "libgl1, libgl1-mesa-dri")
set(CPACK_DEBIAN_SERVER_DESCRIPTION "pond-server, with the browser viewer inside it.")
set(CPACK_DEBIAN_VIEWER_DESCRIPTION "pond-viewer, for desktops, kiosks and display walls.")
set(CPACK_DEBIAN_TOOLS_DESCRIPTION "pondctl, and the manual.")
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "libmillpond, the client library, with its header.")
set(CPACK_COMPONENTS_ALL server viewer tools library)
include(CPack)
