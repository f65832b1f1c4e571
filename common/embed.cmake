# embed(TARGET SYMBOL FILE...) compiles the files into TARGET as `const struct asset SYMBOL[]` (see asset.h), each
# under its bare name. embed_shaders(TARGET SYMBOL) does so for all in the folder shaders/, under their paths there.
# This file is also the script that the build runs to write those tables.
if(NOT CMAKE_SCRIPT_MODE_FILE)
  function(embed target symbol)
    set(output ${PROJECT_BINARY_DIR}/generated/${symbol}.c)
    add_custom_command(
      OUTPUT ${output}
      COMMAND ${CMAKE_COMMAND} -DSYMBOL=${symbol} -DOUTPUT=${output} -DSHADERS=${shader_folder} "-DFILES=${ARGN}"
              -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      DEPENDS ${ARGN} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
      VERBATIM)
    target_sources(${target} PRIVATE ${output})
  endfunction()

  function(embed_shaders target symbol)
    set(shader_folder ${CMAKE_CURRENT_SOURCE_DIR}/shaders)
    file(GLOB_RECURSE shaders CONFIGURE_DEPENDS ${shader_folder}/*)
    embed(${target} ${symbol} ${shaders})
  endfunction()
  return()
endif()

set(text "#include \"common/asset.h\"\nconst struct asset ${SYMBOL}[] = {\n")
foreach(path IN LISTS FILES)
  if(SHADERS)
    file(RELATIVE_PATH name ${SHADERS} ${path})
    # Every visitor's phone downloads the viewer's shaders, so comments and needless spaces are left out.
    file(READ ${path} source)
    string(REGEX REPLACE " *//[^\n]*" "" source "${source}")
    string(REGEX REPLACE "\n[\n ]+" "\n" source "${source}")
    string(REGEX REPLACE " *([,=*/<>?:&|{]) *" "\\1" source "${source}")
    string(REGEX REPLACE " ([-+]) ([^-+])" "\\1\\2" source "${source}")
    string(REGEX REPLACE "([,;{}])\n([^#])" "\\1\\2" source "${source}")
    string(REGEX REPLACE "([0-9]\\.)0([^0-9])" "\\1\\2" source "${source}")
    string(HEX "${source}" hex)
  else()
    get_filename_component(name ${path} NAME)
    file(READ ${path} hex HEX)
  endif()
  string(LENGTH "${hex}" digits)
  math(EXPR size "${digits} / 2")
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  string(APPEND text "{\"${name}\", \"${escaped}\", ${size}},\n")
endforeach()
file(WRITE ${OUTPUT} "${text}{0}};\n")
