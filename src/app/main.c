#include <glib/gi18n.h>
#include <locale.h>

#include "app/app-application.h"

int
main(int argc, char **argv)
{
  const char *translations = g_getenv("SAMSCOPE_LOCALEDIR");
  g_autoptr(AppApplication) application = NULL;

  setlocale(LC_ALL, "");
  bindtextdomain(GETTEXT_PACKAGE, translations != NULL ? translations : LOCALEDIR);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
  g_set_application_name("SamScope");

  application = app_application_new();
  return g_application_run(G_APPLICATION(application), argc, argv);
}
