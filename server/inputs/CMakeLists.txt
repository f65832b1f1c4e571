# OSC and TUIO.
add_library(inputs STATIC datagrams.c osc.c osc_packet.c tuio.c)
target_link_libraries(inputs PUBLIC peers scene)
link_packages(inputs liblo)
