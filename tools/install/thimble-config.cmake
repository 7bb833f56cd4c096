# find_package(Thimble). docs/install.md describes the targets and the functions.

if(TARGET Thimble::tool)
    return()
endif()
if(CMAKE_VERSION VERSION_LESS 3.18)
    message(FATAL_ERROR "Thimble needs CMake 3.18 or later")
endif()
enable_language(C)

get_filename_component(_thimble_prefix "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
get_filename_component(_thimble_prefix "${_thimble_prefix}/../../.." ABSOLUTE)
set(THIMBLE_HOME "${_thimble_prefix}/share/thimble" CACHE INTERNAL "")

add_executable(Thimble::tool IMPORTED GLOBAL)
set_target_properties(Thimble::tool PROPERTIES IMPORTED_LOCATION "${_thimble_prefix}/bin/thimble")

# Tables name the code that they need, and --gc-sections drops the rest.
function(_thimble_add_library target)
    add_library(${target} STATIC EXCLUDE_FROM_ALL ${ARGN})
    target_compile_features(${target} PUBLIC c_std_11)
    target_compile_options(${target} PRIVATE
        "$<$<C_COMPILER_ID:GNU,Clang,AppleClang>:-ffunction-sections;-fdata-sections>")
endfunction()

function(_thimble_list_sources result)
    list(TRANSFORM ARGN PREPEND "${THIMBLE_HOME}/")
    file(GLOB_RECURSE found ${ARGN})
    set(${result} ${found} PARENT_SCOPE)
endfunction()

function(thimble_add_grammar target grammar)
    cmake_parse_arguments(PARSE_ARGV 2 given "STANDALONE" "NAME;METHOD;OPTIMIZE" "OPTIONS")
    if(given_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "thimble_add_grammar does not know: ${given_UNPARSED_ARGUMENTS}")
    endif()
    if(NOT DEFINED given_NAME)
        set(given_NAME ${target})
    endif()
    if(given_METHOD)
        list(APPEND given_OPTIONS --method ${given_METHOD})
    endif()
    if(given_OPTIMIZE)
        list(APPEND given_OPTIONS --optimize ${given_OPTIMIZE})
    endif()
    if(given_STANDALONE)
        list(APPEND given_OPTIONS --standalone)
    endif()
    get_filename_component(grammar "${grammar}" ABSOLUTE)
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}-generated")
    set(base "${folder}/${given_NAME}")
    add_custom_command(OUTPUT "${base}.c" "${base}.h"
        COMMAND "${CMAKE_COMMAND}" -E make_directory "${folder}"
        COMMAND Thimble::tool gen ${given_OPTIONS} -o "${base}" -- "${grammar}"
        DEPENDS "${grammar}" "$<TARGET_FILE:Thimble::tool>"
        VERBATIM)
    _thimble_add_library(${target} "${base}.c" "${base}.h")
    target_include_directories(${target} PUBLIC "${folder}")
    if(NOT given_STANDALONE)
        target_link_libraries(${target} PUBLIC Thimble::core)
    endif()
endfunction()

# For a build with thimble-toolchain.cmake.
function(thimble_add_firmware target)
    if(NOT THIMBLE_BOARD)
        message(FATAL_ERROR "thimble_add_firmware needs a board: configure with "
            "--toolchain \"${CMAKE_CURRENT_FUNCTION_LIST_DIR}/thimble-toolchain.cmake\"")
    endif()
    _thimble_list_sources(runtime startup/vectors.c startup/reset.c startup/fault.c
        board/cortex_m/*.c board/${THIMBLE_BOARD}/*.c)
    add_executable(${target} ${ARGN} ${runtime})
    set_target_properties(${target} PROPERTIES SUFFIX .elf)
    if(THIMBLE_LACKS_CXX_LIBRARY)
        set_target_properties(${target} PROPERTIES LINKER_LANGUAGE C)
    endif()
    target_include_directories(${target} PRIVATE "${THIMBLE_HOME}/board" "${THIMBLE_HOME}/startup")
    target_link_libraries(${target} PRIVATE Thimble::core)
    target_link_directories(${target} PRIVATE "${THIMBLE_HOME}/linker")
    target_link_options(${target} PRIVATE -nostartfiles --specs=nano.specs -Wl,--gc-sections
        "-Wl,-T,${THIMBLE_HOME}/linker/${THIMBLE_BOARD}.ld")
endfunction()

_thimble_list_sources(_thimble_sources core/base/*.c core/scan/*.c core/parse/*.c)
_thimble_add_library(thimble_core ${_thimble_sources})
target_include_directories(thimble_core PUBLIC "${THIMBLE_HOME}/core")
add_library(Thimble::core ALIAS thimble_core)

# Adds what runs modules.
function(_thimble_add_runtime target)
    _thimble_list_sources(sources core/module/*.c core/runtime/*.c core/library/*.c core/vm/*.c
        core/thumb/*.c)
    target_sources(${target} PRIVATE ${sources})
    if(THIMBLE_THUMB2_CORE)
        _thimble_list_sources(sources core/*.S)
        target_sources(${target} PRIVATE ${sources})
        target_compile_definitions(${target} PUBLIC TH_THUMB2_CORE)
    endif()
endfunction()

if(THIMBLE_THUMB2_CORE)
    enable_language(ASM)
endif()

_thimble_add_library(thimble_player)
_thimble_add_runtime(thimble_player)
target_link_libraries(thimble_player PUBLIC Thimble::core)
add_library(Thimble::player ALIAS thimble_player)

# The core looks for Prog's tables under the name th_lang.
set(THIMBLE_PROG_OPTIMIZE size CACHE STRING "The layout of Prog's own tables: size or speed")
thimble_add_grammar(thimble_prog "${THIMBLE_HOME}/core/lang/prog.grammar"
    NAME th_lang OPTIMIZE ${THIMBLE_PROG_OPTIMIZE})
_thimble_add_runtime(thimble_prog)
_thimble_list_sources(_thimble_sources core/lang/*.c core/console/*.c)
target_sources(thimble_prog PRIVATE ${_thimble_sources})
add_library(Thimble::prog ALIAS thimble_prog)
