cmake_minimum_required(VERSION 3.25)
project(Selvage VERSION 0.1.0 LANGUAGES CXX)

option(SELVAGE_TESTS "Build the tests and benchmarks" ON)
option(SELVAGE_SANITIZE "Build with Clang's sanitizers, and the fuzzer" OFF)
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
if(SELVAGE_SANITIZE)
    # Tracking the lifetimes of Eigen's temporaries would make it many times slower.
    add_compile_options(-gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all
        -fno-sanitize=alignment,object-size -fno-sanitize-address-use-after-scope
        -fsanitize-address-use-after-return=never
        -fsanitize-ignorelist=${PROJECT_SOURCE_DIR}/tests/stress/ignored.txt)
    add_link_options(-fsanitize=address,undefined)
endif()

# Library headers and templates are most of the compiler's work, so each folder of a target is
# compiled as one unit. Names that are private to a file must therefore differ within a folder.
function(compile_by_folder target)
    get_target_property(sources ${target} SOURCES)
    foreach(source ${sources})
        cmake_path(ABSOLUTE_PATH source)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(IS_PREFIX PROJECT_BINARY_DIR ${source} generated)
        if(source MATCHES "\\.cpp$" AND NOT generated)
            cmake_path(GET folder FILENAME group)
            set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
        endif()
    endforeach()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

find_package(PkgConfig REQUIRED)
add_subdirectory(core)
add_subdirectory(render)
add_subdirectory(ui)
add_subdirectory(app)
add_subdirectory(resources)
if(SELVAGE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
