# Controllers and trackers: OSC, TUIO and Augmenta.
add_library(inputs STATIC augmenta.c contacts.c framing.c input_sender.c inputs.c osc_answers.c osc_output.c pads.c
  tcp_port.c tracking.c tuio1.c tuio2.c udp_port.c)
target_link_libraries(inputs PUBLIC peers scene)
