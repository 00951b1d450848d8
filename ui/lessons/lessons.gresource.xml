<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/lessons">
    <file>app-lesson-view.ui</file>
    <file>style.css</file>
  </gresource>
  <gresource prefix="/app/samscope/SamScope/icons/scalable/actions">
    <file>samscope-lessons-symbolic.svg</file>
  </gresource>
</gresources>
