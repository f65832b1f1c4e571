# What to show, and when: a viewer without its window or connection.
add_library(view STATIC keys.c playout.c spline.c subscriber.c surface.c view.c)
target_link_libraries(view PUBLIC render)
target_compile_options(view PRIVATE -O3)
