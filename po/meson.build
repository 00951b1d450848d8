translations = i18n.gettext(meson.project_name(), preset: 'glib')

# Lets a program that is run through "meson devenv" find them before they are installed.
meson.add_devenv({'SAMSCOPE_LOCALEDIR': meson.current_build_dir()})
