support_dep = declare_dependency(
  link_with: static_library('support', 'cli-test.c', 'support.c', dependencies: solve_dep),
  include_directories: '.',
  dependencies: solve_dep,
)

tsan_glib = static_library('tsan-glib', 'tsan-glib.c', dependencies: gio_dep, build_by_default: false)
tsan_glib_dep = []
if get_option('b_sanitize') == 'thread'
  wraps = []
  foreach name : ['mutex_lock', 'mutex_unlock', 'cond_wait', 'cond_wait_until', 'once_init_enter',
                  'once_init_leave', 'async_queue_push', 'async_queue_timeout_pop',
                  'atomic_rc_box_release', 'atomic_rc_box_release_full', 'idle_add_full']
    wraps += '-Wl,--wrap=g_' + name
  endforeach
  tsan_glib_dep = declare_dependency(link_whole: tsan_glib, link_args: wraps)
endif
