# The browser viewer: the `view` library compiled to WebAssembly, and the files of its pages.
find_program(CLANG clang REQUIRED)
find_program(ESBUILD esbuild REQUIRED)
find_program(ZOPFLI zopfli REQUIRED) # a slower gzip, whose files are smaller
find_path(GLES_HEADERS GLES3/gl3.h REQUIRED)

set(sources ${CMAKE_CURRENT_SOURCE_DIR}/exports.c)
foreach(name asset buffer error gl/gl gl/uniforms log mem portable_maths quad reader)
  list(APPEND sources ${PROJECT_SOURCE_DIR}/common/${name}.c)
endforeach()
file(GLOB headers ${PROJECT_SOURCE_DIR}/common/*.h ${PROJECT_SOURCE_DIR}/common/gl/*.h ../sound/*.h export.h)
foreach(library fields predictor stream notes camera ground render view)
  get_target_property(folder ${library} SOURCE_DIR)
  get_target_property(names ${library} SOURCES)
  file(GLOB own_headers ${folder}/*.h ${folder}/shaders/*/*)
  list(APPEND headers ${own_headers})
  foreach(name IN LISTS names)
    get_filename_component(path ${name} ABSOLUTE BASE_DIR ${folder})
    list(APPEND sources ${path})
  endforeach()
endforeach()

list(FILTER sources EXCLUDE REGEX kernel_avx)
# What runs over every cell in every frame is compiled for speed, and the rest for a small download.
set(busy_files "/(protocol/predictor|protocol/stream)/[^/]*$|/(exports|height_map|quad|shore_fill|spline|surface)\\.c$")
set(busy ${sources})
set(rest ${sources})
list(FILTER busy INCLUDE REGEX ${busy_files})
list(FILTER rest EXCLUDE REGEX ${busy_files})
list(FILTER sources EXCLUDE REGEX /generated/)
set(flags --target=wasm32-wasi -std=c11 -ffp-contract=off -fno-math-errno -fvisibility=hidden -Wall -Wno-unused-function
          -I${PROJECT_SOURCE_DIR} -idirafter ${GLES_HEADERS}
          -DSTBI_ONLY_ZLIB -DSTBI_SUPPORT_ZLIB -DSTBI_NO_STDIO -DSTBI_NO_THREAD_LOCALS)
# The C library's own versions of these have large tables, so the page lends its own. They only shape the picture.
set(lent -Dpow=page_pow -Dexp2=page_exp2 -Dlog2=page_log2)
add_custom_command(
  OUTPUT rest.o
  COMMAND ${CLANG} ${flags} ${lent} $<$<NOT:$<CONFIG:Debug>>:-Oz> -nostdlib -Wl,--relocatable,--no-entry -o rest.o ${rest}
  DEPENDS ${sources} ${headers} view
  VERBATIM COMMAND_EXPAND_LISTS)
# The server puts all three folders at the root of its addresses.
file(GLOB files CONFIGURE_DEPENDS shared/* visitor/* operator/*)
# A phone fetches the visitor's page as one script and one style sheet, but for what few of them need.
add_custom_command(
  OUTPUT page.js page.css
  COMMAND ${CMAKE_COMMAND} -E make_directory joining
  COMMAND ${CMAKE_COMMAND} -E copy ${files} joining
  COMMAND ${ESBUILD} joining/index.js --bundle --minify --format=esm --target=es2020 --charset=utf8 --external:./painter.js
          --external:./shaping.js --external:./speaker.js --log-level=warning --outfile=page.js
  COMMAND ${ESBUILD} joining/index.css --bundle --minify --target=safari15 --loader:.webp=dataurl --log-level=warning
          --outfile=page.css
  DEPENDS ${files}
  VERBATIM)
list(FILTER files EXCLUDE REGEX "poster\\.webp$")
list(APPEND files ${CMAKE_CURRENT_BINARY_DIR}/page.js ${CMAKE_CURRENT_BINARY_DIR}/page.css)
foreach(name viewer viewer-simd)
  if(MILLPOND_WASM_FROM)
    list(APPEND files ${MILLPOND_WASM_FROM}/viewer/web/${name}.wasm)
    continue()
  endif()
  set(wasm ${CMAKE_CURRENT_BINARY_DIR}/${name}.wasm)
  add_custom_command(
    OUTPUT ${wasm}
    COMMAND ${CLANG} ${flags} -mexec-model=reactor $<$<STREQUAL:${name},viewer-simd>:-msimd128>
            "$<$<NOT:$<CONFIG:Debug>>:-O2;-flto>"
            -Wl,--export-dynamic,--import-undefined,--strip-all,--compress-relocations,--stack-first,-z,stack-size=262144 -o ${wasm} ${busy} rest.o
    DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/rest.o
    VERBATIM COMMAND_EXPAND_LISTS)
  list(APPEND files ${wasm})
endforeach()
if(MILLPOND_WASM_FROM)
  list(APPEND files ${MILLPOND_WASM_FROM}/viewer/web/sound.wasm)
else()
  file(GLOB sound_sources ../sound/*.c sound_exports.c)
  add_custom_command(
    OUTPUT sound.wasm
    COMMAND ${CLANG} ${flags} -mexec-model=reactor -O2 -Wl,--export-dynamic,--strip-all -o sound.wasm ${sound_sources}
    DEPENDS ${sound_sources} ${headers}
    VERBATIM)
  list(APPEND files ${CMAKE_CURRENT_BINARY_DIR}/sound.wasm)
endif()
# Never built: it gives the linter the files' flags.
add_library(web_exports OBJECT EXCLUDE_FROM_ALL exports.c sound_exports.c)
target_link_libraries(web_exports PRIVATE view)

foreach(path IN LISTS files)
  get_filename_component(name ${path} NAME)
  add_custom_command(OUTPUT ${name}.gz COMMAND ${ZOPFLI} -c --i5 ${path} > ${name}.gz DEPENDS ${path})
  list(APPEND packed ${CMAKE_CURRENT_BINARY_DIR}/${name}.gz)
endforeach()
add_library(web_files STATIC)
embed(web_files web_files ${files} ${packed})
target_link_libraries(web_files PRIVATE common)
