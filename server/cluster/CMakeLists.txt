# The origin and its edges, on NATS.
if(MILLPOND_NATS)
  add_library(cluster STATIC bus.c channel.c cluster.c edge.c mirrors.c nats_connect.c nats_probe.c nats_worker.c
    origin.c picture_cache.c proxy.c remote.c sessions.c uplink.c)
  link_packages(cluster libnats)
else()
  add_library(cluster STATIC without_nats.c)
endif()
target_link_libraries(cluster PUBLIC peers ticker)
