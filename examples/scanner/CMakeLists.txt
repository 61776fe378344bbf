# Builds a scanner from an .ep file, with episc installed.
cmake_minimum_required(VERSION 3.18)
project(outage-scanner C)

find_package(PkgConfig REQUIRED)
pkg_check_modules(EPISC_RUNTIME REQUIRED IMPORTED_TARGET episc)
find_program(EPISC episc REQUIRED)

add_custom_command(
  OUTPUT scanner.c
  COMMAND ${EPISC} ${CMAKE_CURRENT_SOURCE_DIR}/outage.ep -o scanner.c
  DEPENDS outage.ep
)
add_executable(scanner scanner.c)
target_link_libraries(scanner PkgConfig::EPISC_RUNTIME)
