icon_dir = get_option('datadir') / 'icons' / 'hicolor'
install_data(app_id + '.svg', install_dir: icon_dir / 'scalable' / 'apps')

# Built in as well, so that the window has its icon before it is installed.
icon_resources = gnome.compile_resources('app-icons', 'icons.gresource.xml', c_name: 'app_icons')
