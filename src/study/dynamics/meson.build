study_sources += files(
)
