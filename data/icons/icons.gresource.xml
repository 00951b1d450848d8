<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/icons/scalable/apps">
    <file>app.samscope.SamScope.svg</file>
  </gresource>
</gresources>
