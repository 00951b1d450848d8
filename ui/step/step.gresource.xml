<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/step">
    <file>app-step-page.ui</file>
  </gresource>
  <gresource prefix="/app/samscope/SamScope/icons/scalable/actions">
    <file>samscope-step-symbolic.svg</file>
  </gresource>
</gresources>
