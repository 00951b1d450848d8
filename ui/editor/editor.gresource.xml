<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/editor">
    <file>app-editor.ui</file>
    <file>app-diagnostics.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
