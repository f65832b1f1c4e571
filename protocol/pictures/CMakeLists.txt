# Users' pictures: PNG, JPEG and WebP files, and masks.
add_library(pictures STATIC colour_profile.c jpeg_file.c mask.c picture.c picture_file.c picture_path.c pixels.c png_file.c
  thin_lines.c webp_file.c)
target_link_libraries(pictures PUBLIC formats)
target_compile_options(pictures PRIVATE -O2)
link_packages(pictures lcms2 libexif libjpeg libpng libwebp libwebpdemux)
