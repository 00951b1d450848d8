with_display = find_program('with-display')

app_test_deps = [app_dep, dependency('gtk4-x11', include_type: 'system')]
app_test_dep = declare_dependency(
  link_with: static_library('app-test', 'app-test.c',
    dependencies: [app_dep.partial_dependency(compile_args: true, includes: true), app_test_deps[1]],
  ),
  dependencies: app_test_deps,
  include_directories: include_directories('.'),
)

foreach name : ['worker', 'session']
  exe = executable('test-' + name, 'test-' + name + '.c', dependencies: app_test_dep)
  test('app-' + name, exe, suite: 'app', kwargs: test_defaults)
endforeach

# These open the real window.
foreach name : ['sidebar', 'trajectory', 'export']
  exe = executable('test-' + name, 'test-' + name + '.c', dependencies: app_test_dep)
  test('app-' + name, with_display, args: exe, suite: 'app', kwargs: test_defaults)
endforeach

exe = executable('bench-window', 'bench-window.c', dependencies: app_test_dep)
benchmark('window', with_display, args: exe, kwargs: benchmark_defaults)
