<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/trajectory">
    <file>app-axes.ui</file>
    <file>app-methods.ui</file>
    <file>app-notes.ui</file>
    <file>app-plane.ui</file>
    <file>app-hypotheses.ui</file>
    <file>app-stretch.ui</file>
    <file>app-trajectory-page.ui</file>
  </gresource>
</gresources>
