find_package(GTest REQUIRED)
find_package(Qt6 REQUIRED COMPONENTS Test)
pkg_check_modules(meshReaders REQUIRED IMPORTED_TARGET assimp)
include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${sources})
target_link_libraries(test_support PUBLIC selvage_core open_cascade)
target_compile_definitions(test_support PUBLIC SELVAGE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
compile_by_folder(test_support)

function(add_tests target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;LIBRARIES")
    list(TRANSFORM arg_FOLDERS APPEND /*.cpp)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${arg_FOLDERS})
    add_executable(${target} ${sources})
    target_link_libraries(${target} PRIVATE test_support GTest::gmock ${arg_LIBRARIES})
    # Tests spend their time in the libraries, so light optimisation is enough.
    target_compile_options(${target} PRIVATE -O1)
    target_precompile_headers(${target} PRIVATE <gmock/gmock.h>)
    compile_by_folder(${target})
    add_dependencies(${target} selvage-cad)
    gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
        PROPERTIES TIMEOUT 180)
endfunction()

add_tests(core-tests FOLDERS core
    LIBRARIES GTest::gtest_main nlohmann_json::nlohmann_json PkgConfig::meshReaders TBB::tbb)

add_tests(app-tests FOLDERS render ui app LIBRARIES selvage_ui Qt6::Test nlohmann_json::nlohmann_json)
add_dependencies(app-tests selvage-cli)

file(GLOB sources CONFIGURE_DEPENDS bench/*.cpp)
add_executable(selvage-bench ${sources})
target_link_libraries(selvage-bench PRIVATE test_support selvage_render)
add_dependencies(selvage-bench selvage-cad selvage-cli)
compile_by_folder(selvage-bench)

add_executable(selvage-start-bench start/main.cpp)
target_link_libraries(selvage-start-bench PRIVATE Qt6::OpenGLWidgets fmt::fmt)
target_include_directories(selvage-start-bench PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(selvage-start-bench PRIVATE SELVAGE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_dependencies(selvage-start-bench selvage)

add_executable(selvage-stress stress/main.cpp)
target_link_libraries(selvage-stress PRIVATE test_support)
set_target_properties(selvage-stress PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)

# Without libFuzzer it is only compiled, so that it keeps up with the parsers.
add_library(parser_fuzzing OBJECT fuzz/parsers.cpp)
target_link_libraries(parser_fuzzing PUBLIC selvage_core)
set_target_properties(parser_fuzzing PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
if(SELVAGE_SANITIZE)
    add_executable(selvage-fuzz)
    target_link_libraries(selvage-fuzz PRIVATE parser_fuzzing)
    target_link_options(selvage-fuzz PRIVATE -fsanitize=fuzzer)
endif()
