<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/stability">
    <file>app-stability-bar.ui</file>
    <file>app-stability-page.ui</file>
    <file>style.css</file>
  </gresource>
  <gresource prefix="/app/samscope/SamScope/icons/scalable/actions">
    <file>samscope-stability-symbolic.svg</file>
  </gresource>
</gresources>
