cmake_minimum_required(VERSION 3.25)
project(Selvage VERSION 0.1.0 LANGUAGES CXX)

option(SELVAGE_TESTS "Build the tests and benchmarks" ON)
option(SELVAGE_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -fno-math-errno $<$<BOOL:${SELVAGE_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # The evaluation kernels pass AVX vectors between inlined functions only.
    add_compile_options(-Wno-psabi -fno-semantic-interposition)
endif()
# Designated initialisers leave out the members that keep their defaults.
add_compile_options(-Wno-missing-field-initializers)

add_link_options(LINKER:--as-needed)

find_package(PkgConfig REQUIRED)
add_subdirectory(core)
add_subdirectory(render)
add_subdirectory(ui)
add_subdirectory(app)
if(SELVAGE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
