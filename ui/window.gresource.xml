<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope">
    <file>app-equations.ui</file>
    <file>app-model-picker.ui</file>
    <file>app-notice.ui</file>
    <file>app-paces.ui</file>
    <file>app-plot.ui</file>
    <file>app-sidebar.ui</file>
    <file>app-slider.ui</file>
    <file>app-window.ui</file>
    <file>solid.css</file>
    <file>style.css</file>
    <file>icons/scalable/actions/samscope-trajectory-symbolic.svg</file>
  </gresource>
</gresources>
