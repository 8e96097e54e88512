find_package(Eigen3 3.4 REQUIRED NO_MODULE GLOBAL)
find_package(fmt REQUIRED GLOBAL)
find_package(nlohmann_json REQUIRED GLOBAL)
find_package(TBB REQUIRED GLOBAL)
set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE ON)
find_package(CGAL REQUIRED)
pkg_check_modules(meshFormats REQUIRED IMPORTED_TARGET GLOBAL libzip tinygltf)

# CGAL brings compiler flags of its own, which stay with the one file that uses it.
add_library(selvage_delaunay STATIC mesh/constrained_delaunay.cpp)
target_include_directories(selvage_delaunay PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(selvage_delaunay PRIVATE CGAL::CGAL)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER sources EXCLUDE REGEX constrained_delaunay)
add_library(selvage_core STATIC ${sources})
target_include_directories(selvage_core PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(selvage_core
    PUBLIC Eigen3::Eigen fmt::fmt
    PRIVATE selvage_delaunay TBB::tbb nlohmann_json::nlohmann_json PkgConfig::meshFormats)
compile_by_folder(selvage_core)
if(SELVAGE_SANITIZE)
    # The fuzzer steers by the branches of the parsers; counting in the geometry would only slow it.
    set(unity ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/selvage_core.dir/Unity)
    set_source_files_properties(${unity}/unity_io_cxx.cxx ${unity}/unity_base_cxx.cxx
        ${unity}/unity_command_cxx.cxx
        PROPERTIES COMPILE_OPTIONS -fsanitize-coverage=inline-8bit-counters,pc-table,trace-cmp)
endif()
target_precompile_headers(selvage_core PUBLIC
    <Eigen/Core> <Eigen/Geometry> <fmt/core.h> <filesystem> <map> <set> <span> <unordered_map>)

# Open CASCADE's own CMake files in Debian 12 name libraries that are not installed with it.
find_path(OCC_INCLUDE_DIR Standard.hxx PATH_SUFFIXES opencascade REQUIRED)
add_library(open_cascade INTERFACE)
target_include_directories(open_cascade SYSTEM INTERFACE ${OCC_INCLUDE_DIR})
foreach(toolkit TKernel TKMath TKG2d TKG3d TKGeomBase TKGeomAlgo TKBRep TKTopAlgo TKShHealing
        TKXSBase TKSTEPBase TKSTEP TKIGES TKCDF TKLCAF TKXCAF TKXDESTEP TKXDEIGES
        TKPrim TKBO TKFillet TKOffset TKMesh)
    find_library(OCC_${toolkit} ${toolkit} REQUIRED)
    target_link_libraries(open_cascade INTERFACE ${OCC_${toolkit}})
endforeach()

file(GLOB sources CONFIGURE_DEPENDS io/cad/*.cpp)
add_library(selvage_cad STATIC ${sources})
target_link_libraries(selvage_cad PUBLIC selvage_core PRIVATE open_cascade)
compile_by_folder(selvage_cad)
