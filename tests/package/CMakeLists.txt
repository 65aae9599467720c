# A project of its own, which knows Tausmith only as an installed package.
cmake_minimum_required(VERSION 3.22)
project(TausmithUser LANGUAGES CXX)

find_package(Tausmith 0.1 REQUIRED)
find_package(Qt6 REQUIRED COMPONENTS Test)
add_executable(test-library library_test.cpp)
set_target_properties(test-library PROPERTIES AUTOMOC ON)
target_link_libraries(test-library PRIVATE Tausmith::Engine Qt6::Test)
