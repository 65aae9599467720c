find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(LAPACK REQUIRED)
pkg_check_modules(Lapacke REQUIRED IMPORTED_TARGET lapacke)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/engine/cli/")
add_library(tausmith_engine STATIC ${sources})
target_include_directories(tausmith_engine PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>")
target_link_libraries(tausmith_engine
  PUBLIC Eigen3::Eigen fmt::fmt Threads::Threads
  PRIVATE nlohmann_json::nlohmann_json PkgConfig::Lapacke LAPACK::LAPACK ${CMAKE_DL_LIBS})
tausmith_warnings(tausmith_engine)
