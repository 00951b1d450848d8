with_display = find_program('with-display')

app_test_deps = [app_dep, dependency('gtk4-x11', include_type: 'system')]
app_test_dep = declare_dependency(
  link_with: static_library('app-test', 'app-test.c', 'files-test.c',
    dependencies: [app_dep.partial_dependency(compile_args: true, includes: true), app_test_deps[1]],
  ),
  dependencies: app_test_deps,
  include_directories: include_directories('.'),
)

foreach name : ['worker', 'session', 'draft']
  exe = executable('test-' + name, 'test-' + name + '.c', dependencies: app_test_dep)
  test('app-' + name, exe, suite: 'app', kwargs: test_defaults)
endforeach

# These open the real window.
foreach name : ['sidebar', 'trajectory', 'accuracy', 'sweep', 'stability']
  exe = executable('test-' + name, 'test-' + name + '.c', dependencies: app_test_dep)
  test('app-' + name, with_display, args: exe, suite: 'app', kwargs: test_defaults)
endforeach

# GTK's file chooser leaks in its own code, so a test that opens it runs without the leak check.
chooser_test_defaults = test_defaults + {
  'env': environment(test_vars + {'ASAN_OPTIONS': 'detect_leaks=0'}),
}
exe = executable('test-export', 'test-export.c', dependencies: app_test_dep)
test('app-export', with_display, args: [exe, '-s', '/export/save-through-chooser'], suite: 'app',
  kwargs: test_defaults,
)
test('app-export-chooser', with_display, args: [exe, '-p', '/export/save-through-chooser'],
  suite: 'app',
  kwargs: chooser_test_defaults,
)

# GtkSourceView's gutter leaks too, so the same goes for tests that open the editor. They still check
# that every window and session is finalized, and test-draft runs with the leak check.
foreach name : ['editor', 'files', 'keyboard', 'launch', 'layout']
  exe = executable('test-' + name, 'test-' + name + '.c', dependencies: app_test_dep)
  test('app-' + name, with_display, args: exe, suite: 'app', kwargs: chooser_test_defaults)
endforeach

exe = executable('test-teaching', 'test-teaching.c', dependencies: app_test_dep)
test('app-teaching', with_display, args: [exe, '-s', '/teaching/presenting'], suite: 'app',
  priority: 1,
  kwargs: test_defaults,
)
test('app-teaching-editor', with_display, args: [exe, '-p', '/teaching/presenting'], suite: 'app',
  kwargs: chooser_test_defaults,
)

exe = executable('bench-window', 'bench-window.c', dependencies: app_test_dep)
benchmark('window', with_display, args: exe, kwargs: benchmark_defaults)
benchmark('stability', with_display, args: [exe, 'stability'], kwargs: benchmark_defaults)

exe = executable('soak', 'soak.c', dependencies: [app_test_dep, tsan_glib_dep])
benchmark('soak', with_display, args: exe, kwargs: benchmark_defaults)
