# From water to frames.
add_library(feeds STATIC feed.c feed_region.c feed_request.c feeds.c life_tracks.c overview_fit.c visitor_cards.c)
target_link_libraries(feeds PUBLIC jobs life)
