<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/export">
    <file>app-export-dialog.ui</file>
    <file>app-export-options.ui</file>
    <file>app-export-preview.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
