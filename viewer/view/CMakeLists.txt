# What to show, and when: a viewer without its window or connection.
add_library(view STATIC auto_quality.c double_tap.c draw.c hearing.c keys.c maps.c playout.c pointer.c
  shore_fill.c shown_look.c spline.c subscriber.c surface.c update.c view.c)
target_link_libraries(view PUBLIC render sound)
target_compile_options(view PRIVATE -O3)
