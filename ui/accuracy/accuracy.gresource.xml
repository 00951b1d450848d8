<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/accuracy">
    <file>app-accuracy-page.ui</file>
    <file>app-error-table.ui</file>
    <file>app-plan-controls.ui</file>
    <file>style.css</file>
  </gresource>
  <gresource prefix="/app/samscope/SamScope/icons/scalable/actions">
    <file>samscope-accuracy-symbolic.svg</file>
  </gresource>
</gresources>
