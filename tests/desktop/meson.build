test('desktop', executable('test-desktop', 'test-desktop.c', dependencies: gio_dep),
  depends: [desktop_file, metainfo_file, mime_file],
  kwargs: test_defaults,
)
