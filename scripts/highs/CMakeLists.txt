# Builds a shared HiGHS from the unmodified source of highspy, in SOURCE.
# That source's own build makes only a Python extension, so this one takes just its lists of files.
cmake_minimum_required(VERSION 3.20)
project(HiGHS VERSION ${HIGHS_VERSION} LANGUAGES C CXX)

find_package(Threads REQUIRED)
find_package(ZLIB)
include(CheckCXXSourceCompiles)
include(${SOURCE}/cmake/sources.cmake)

check_cxx_source_compiles("#include <immintrin.h>\nint main() { _mm_pause(); }" HIGHS_HAVE_MM_PAUSE)
foreach(feature FAST_BUILD CUPDLP_CPU HIPO HIGHS_SHARED_EXTRAS_LIBRARY HIGHS_HAVE_BUILTIN_CLZ)
  set(${feature} ON)
endforeach()
set(GITHASH "n/a")
set(HIGHS_VERSION_MAJOR ${PROJECT_VERSION_MAJOR})
set(HIGHS_VERSION_MINOR ${PROJECT_VERSION_MINOR})
set(HIGHS_VERSION_PATCH ${PROJECT_VERSION_PATCH})
configure_file(${SOURCE}/highs/HConfig.h.in HConfig.h)

# Each result is that of the stock build, to the last bit: with fused multiply-adds the search would
# take other paths. The other flags make up for a compiler that is older than the stock build's.
set(CMAKE_CXX_STANDARD 11)
add_compile_options(-w -ffp-contract=off -fno-math-errno -fno-trapping-math -fno-plt)
if(HIGHS_HAVE_MM_PAUSE)
  add_compile_options(-mpopcnt -msse4.2)
endif()

foreach(part highs cupdlp ipx basiclu hipo factor_highs hipo_util)
  list(APPEND sources ${${part}_sources})
  list(APPEND headers ${${part}_headers})
endforeach()
list(TRANSFORM sources PREPEND ${SOURCE}/highs/)
add_library(highs SHARED ${sources})
string(REPLACE ${PROJECT_SOURCE_DIR} ${SOURCE} include_dirs "${include_dirs}")
target_include_directories(highs PRIVATE ${include_dirs} ${PROJECT_BINARY_DIR} ${SOURCE}/extern/zstr)
target_link_libraries(highs PRIVATE Threads::Threads ${CMAKE_DL_LIBS} $<TARGET_NAME_IF_EXISTS:ZLIB::ZLIB>)

# Calls inside the library are direct and may be inlined, as in a static build. Only those to the
# members in hookable.list go through the dynamic linker, so the files that make them forgo both.
target_compile_options(highs PRIVATE -fno-semantic-interposition $<$<COMPILE_LANGUAGE:CXX>:-fvisibility-inlines-hidden>)
target_link_options(highs PRIVATE -s LINKER:--dynamic-list-data LINKER:--dynamic-list=${PROJECT_SOURCE_DIR}/hookable.list)
set(hookable ${sources})
list(FILTER hookable INCLUDE REGEX "/(highs_c_api|Highs|Highs(MipSolver|MipSolverData|MipWorker|Search|Separation|LpRelaxation|Symmetry))\\.cpp$")
set_source_files_properties(${hookable} PROPERTIES COMPILE_OPTIONS -fsemantic-interposition)
# These define members that only other files call, which is so only while they are compiled apart.
set(apart ${sources})
list(FILTER apart INCLUDE REGEX "/Highs(GFkSolve|LpAggregator)\\.cpp$")
set_source_files_properties(${apart} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Parsing headers is most of the work, and files that are compiled together share it.
set(c_sources ${sources})
list(FILTER c_sources INCLUDE REGEX "\\.c$")
set_source_files_properties(${c_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(highs PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 8 UNITY_BUILD_UNIQUE_ID HIGHS_UNITY_ID
  SOVERSION ${PROJECT_VERSION_MAJOR} INSTALL_RPATH $ORIGIN)

add_executable(program main.cpp)
target_include_directories(program PRIVATE ${include_dirs} ${PROJECT_BINARY_DIR})
target_link_libraries(program PRIVATE highs)
set_target_properties(program PROPERTIES OUTPUT_NAME highs INSTALL_RPATH "$ORIGIN;$ORIGIN/../lib")

install(TARGETS highs program RUNTIME DESTINATION bin LIBRARY DESTINATION lib)
install(FILES ${PROJECT_BINARY_DIR}/HConfig.h DESTINATION include/highs)
file(GLOB extras_headers RELATIVE ${SOURCE}/highs ${SOURCE}/extern/*.h ${SOURCE}/extern/amd/*.h ${SOURCE}/extern/blas/*.h
  ${SOURCE}/extern/metis/metis.h ${SOURCE}/extern/rcm/*.h ${SOURCE}/extern/qdldl/*.h)
foreach(header ${headers} ${extras_headers})
  get_filename_component(folder ${header} DIRECTORY)
  string(REGEX REPLACE "^\\.\\./extern/?" "" folder "${folder}")
  install(FILES ${SOURCE}/highs/${header} DESTINATION include/highs/${folder})
endforeach()
install(FILES ${SOURCE}/LICENSE.txt ${SOURCE}/THIRD_PARTY_NOTICES.md DESTINATION share/doc/HIGHS)
