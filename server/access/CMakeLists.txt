# Who may do what, and how much.
add_library(access STATIC access.c accounts.c touch_budget.c)
target_link_libraries(access PUBLIC client commands)
