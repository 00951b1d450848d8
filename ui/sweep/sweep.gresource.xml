<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/sweep">
    <file>app-sweep-choice.ui</file>
    <file>app-sweep-family.ui</file>
    <file>app-sweep-page.ui</file>
    <file>app-sweep-progress.ui</file>
    <file>app-sweep-ranges.ui</file>
    <file>style.css</file>
  </gresource>
  <gresource prefix="/app/samscope/SamScope/icons/scalable/actions">
    <file>samscope-sweep-symbolic.svg</file>
  </gresource>
</gresources>
