cmake_minimum_required(VERSION 3.22)
project(Tausmith VERSION 0.1.0 DESCRIPTION "Strong H-infinity analysis and design for systems with delays" LANGUAGES CXX)

option(TAUSMITH_GUI "Build the window" ON)
option(TAUSMITH_TESTS "Build the tests" ON)
option(TAUSMITH_WERROR "Treat warnings as errors" OFF)
option(TAUSMITH_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/packaging/cmake")
include(BuildSettings)

add_subdirectory(engine)
if(TAUSMITH_GUI)
  add_subdirectory(gui)
endif()
if(TAUSMITH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
