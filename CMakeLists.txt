cmake_minimum_required(VERSION 3.15)
project(champsim_ts CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_FLAGS_RELEASE "-O2")

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

file(GLOB_RECURSE SOURCES CONFIGURE_DEPENDS native/*.cc)
# The recorder is a separate program under its own licence.
list(FILTER SOURCES EXCLUDE REGEX "/native/recorder/")

find_package(Threads REQUIRED)

add_library(addon SHARED ${SOURCES} ${CMAKE_JS_SRC})
set_target_properties(addon PROPERTIES PREFIX "" SUFFIX ".node")
target_include_directories(addon PRIVATE native champsim-patch)
target_include_directories(addon SYSTEM PRIVATE ${CMAKE_JS_INC})
target_compile_definitions(addon PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_ADDON_API_CPP_EXCEPTIONS_ALL)
target_compile_options(addon PRIVATE -Wall -Wextra)
target_link_libraries(addon PRIVATE ${CMAKE_JS_LIB} Threads::Threads ${CMAKE_DL_LIBS})
