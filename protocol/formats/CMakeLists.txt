# JSON, text, base64, deflate and .npy.
add_library(formats STATIC base64.c compression.c json.c npy.c text.c)
target_link_libraries(formats PUBLIC fields stream)
link_packages(formats libcjson libdeflate zlib)
