# The same image as the Makefile's, from an installed Thimble. docs/install.md has the commands.
cmake_minimum_required(VERSION 3.18)
project(player C)
find_package(Thimble 0.1 REQUIRED)

set(script "${CMAKE_CURRENT_SOURCE_DIR}/handlers.prog")
set(imports "${CMAKE_CURRENT_SOURCE_DIR}/firmware.imports")
add_custom_command(OUTPUT handlers_module.c
    COMMAND Thimble::tool build "${script}" --imports "${imports}" --format c -o handlers_module.c
    DEPENDS "${script}" "${imports}" "$<TARGET_FILE:Thimble::tool>"
    VERBATIM)

# The linker keeps only what main.c uses, so the compiler stays out of the image.
thimble_add_firmware(player main.c handlers_module.c)
target_link_libraries(player PRIVATE Thimble::prog)
target_compile_definitions(thimble_prog PUBLIC TH_REALS=0)
