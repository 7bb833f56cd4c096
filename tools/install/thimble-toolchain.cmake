# A CMake toolchain for Thimble's own boards. -DTHIMBLE_BOARD=microbit picks one.

set(THIMBLE_BOARD mps2-an385 CACHE STRING "The board to build for")
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES THIMBLE_BOARD)

set(_thimble_board "${CMAKE_CURRENT_LIST_DIR}/../../../share/thimble/board/${THIMBLE_BOARD}/board.mk")
if(NOT EXISTS "${_thimble_board}")
    message(FATAL_ERROR "THIMBLE_BOARD: there is no board '${THIMBLE_BOARD}'")
endif()
foreach(_thimble_setting CPU FPU)
    file(STRINGS "${_thimble_board}" _thimble_line REGEX "^${_thimble_setting}")
    string(REGEX REPLACE "^[^=]*= *([^ #]*).*" "\\1" _thimble_${_thimble_setting} "${_thimble_line}")
endforeach()
if(NOT _thimble_CPU MATCHES "^cortex-m(0|1$|1\\.|23)")
    set(THIMBLE_THUMB2_CORE ON)
endif()
set(_thimble_flags "-mcpu=${_thimble_CPU} -mthumb -ffunction-sections -fdata-sections")
if(_thimble_FPU AND NOT _thimble_FPU STREQUAL "none")
    string(APPEND _thimble_flags " -mfpu=${_thimble_FPU} -mfloat-abi=hard")
endif()

set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR arm)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_CXX_COMPILER arm-none-eabi-g++)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
foreach(_thimble_language C CXX ASM)
    set(CMAKE_${_thimble_language}_FLAGS_INIT "${_thimble_flags}")
endforeach()

# Debian packs the C++ library apart from the compiler. Without it, C++ must not need it.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libstdc++_nano.a
    OUTPUT_VARIABLE _thimble_library)
if(NOT IS_ABSOLUTE "${_thimble_library}")
    set(THIMBLE_LACKS_CXX_LIBRARY ON)
    string(APPEND CMAKE_CXX_FLAGS_INIT " -fno-exceptions -fno-rtti -fno-threadsafe-statics")
endif()
set(CMAKE_BUILD_TYPE_INIT MinSizeRel)

set(Thimble_DIR "${CMAKE_CURRENT_LIST_DIR}" CACHE PATH "The folder of thimble-config.cmake")
