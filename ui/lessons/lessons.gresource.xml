<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/lessons">
    <file>app-lesson-view.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
