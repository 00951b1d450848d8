# G_TEST_SRCDIR is this folder for every test, so g_test_build_filename(G_TEST_DIST, "data", ...)
# finds the shared reference values.
test_vars = {
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'SAMSCOPE_CLI': samscope_cli.full_path(),
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': '',
  'ASAN_OPTIONS': 'fast_unwind_on_malloc=1',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'lsan.supp',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
}
test_env = environment(test_vars)
test_defaults = {'env': test_env, 'protocol': 'tap', 'timeout': 240}
benchmark_defaults = {'env': test_env, 'timeout': 600, 'verbose': true}

subdir('support')
subdir('base')
subdir('model')
subdir('solve')
subdir('study')
subdir('plot')
subdir('figure')
subdir('cli')
subdir('app')
subdir('desktop')
