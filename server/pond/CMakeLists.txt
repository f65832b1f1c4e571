# Where commands take effect.
add_library(pond STATIC apply.c day.c dry_run.c events.c feet.c heights.c history.c input_jobs.c input_log.c
  invitation.c life_report.c pond.c probes.c queries.c releases.c requests.c schedule.c senders.c shows.c slow_work.c
  subscriptions.c timed_commands.c undo.c visitor_limits.c visits.c)
target_link_libraries(pond PUBLIC feeds usage)
file(GLOB scenes CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/scenes/*.json)
embed(pond example_scenes ${scenes})
