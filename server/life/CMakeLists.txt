# Fish, floaters, food and visitors' koi: how they behave.
add_library(life STATIC appetite.c clearance.c course.c falling.c fish.c floater.c food.c guests.c legs.c life.c mood.c
  neighbours.c placing.c roster.c route.c spacing.c)
target_link_libraries(life PUBLIC dents)
