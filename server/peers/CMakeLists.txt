# Clients' connections: their roles, limits and queues.
add_library(peers STATIC admission.c downloads.c incoming.c outbox.c peer.c rate_limits.c viewer_list.c wall_step.c)
target_link_libraries(peers PUBLIC http)
