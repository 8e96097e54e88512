find_package(CLI11 REQUIRED)

add_executable(selvage-cad cad_main.cpp)
target_link_libraries(selvage-cad PRIVATE selvage_cad)

add_executable(selvage main.cpp)
target_link_libraries(selvage PRIVATE selvage_ui)
set_target_properties(selvage-cad selvage PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(selvage-cli ${sources})
target_link_libraries(selvage-cli PRIVATE selvage_picture CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(selvage-cli PRIVATE SELVAGE_VERSION="${PROJECT_VERSION}")
compile_by_folder(selvage-cli)

add_dependencies(selvage selvage-cad)
add_dependencies(selvage-cli selvage-cad)
