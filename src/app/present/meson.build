app_sources += files(
  'app-deck.c',
  'app-ghosts.c',
  'app-player.c',
  'app-present.c',
)
