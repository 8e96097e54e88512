find_package(Qt6 6.4 REQUIRED COMPONENTS Gui Widgets OpenGLWidgets GLOBAL)

# Pictures need fonts but no widgets, and the command line uses them too.
set(pictureSources legend.cpp picture.cpp)
add_library(selvage_picture STATIC ${pictureSources})
target_link_libraries(selvage_picture PUBLIC selvage_render Qt6::Gui)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp *.h)
list(REMOVE_ITEM sources ${pictureSources})
add_library(selvage_ui STATIC ${sources})
set_target_properties(selvage_ui PROPERTIES AUTOMOC ON)
target_link_libraries(selvage_ui PUBLIC selvage_picture Qt6::Widgets Qt6::OpenGLWidgets)
# libepoxy must come before any header that brings in OpenGL.
target_precompile_headers(selvage_ui PRIVATE <epoxy/gl.h> <QWidget> <QObject> <QTimer>)
target_compile_definitions(selvage_ui PRIVATE SELVAGE_VERSION="${PROJECT_VERSION}")
compile_by_folder(selvage_ui)

set(resources ${PROJECT_SOURCE_DIR}/resources)
file(GLOB embedded CONFIGURE_DEPENDS ${resources}/examples/*.slv ${resources}/thumbnails/*.png
    ${resources}/icons/*.svg)
qt_add_resources(selvage_ui resources PREFIX / BASE ${resources} FILES ${embedded})
